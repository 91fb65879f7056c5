"""A solution to exercise.ipynb with N = 8. The notebook needs this file for nothing else.

To see the notebook pass, keep this file beside it and add a cell at the end of part 1:

    from exercise_solution import draw, left, v
"""

import numpy as np
from scipy.special import factorial

N = 8
k = np.arange(N)
norms = np.sqrt(np.pi * factorial(k))


def v(z):
    """The vector of the N modes at the complex number z."""
    return z**k * np.exp(-(abs(z) ** 2) / 2) / norms


def left(z, directions):
    """What is left of v(z) once its parts along the orthonormal vectors in the list `directions` are taken away."""
    rest = v(z)
    for e in directions:
        rest = rest - np.vdot(e, rest) * e
    return rest


def draw(rng):
    """One sample: a list of N complex numbers."""
    points, directions = [], []
    while len(points) < N:
        z = np.sqrt(rng.gamma(rng.integers(N) + 1)) * np.exp(2j * np.pi * rng.random())
        rest = left(z, directions)
        height = np.linalg.norm(rest)
        if rng.random() * np.linalg.norm(v(z)) ** 2 < height**2:
            points.append(z)
            directions.append(rest / height)
    return points
