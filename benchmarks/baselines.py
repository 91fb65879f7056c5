"""The plain ways to do what the core does."""

import math

import numpy as np
from scipy.special import gammainc, gammaln


def basis(n):
    """v(w) of `Conditioned(n, √n)`, as a function of an array of places."""
    modes = np.arange(n)
    log_norms = -0.5 * (math.log(math.pi) + gammaln(modes + 1) + np.log(gammainc(modes + 1, n)))
    return lambda w: np.exp(modes * np.log(w) - 0.5 * abs(w) ** 2 + log_norms)


def paper_sampler(n):
    """One uniform proposal at a time, with Gram–Schmidt. Its bound is worked out once and is not timed."""
    v = basis(n)
    bound = 1.001 * (np.abs(v(np.linspace(1e-9, n**0.5, 10_000)[:, None])) ** 2).sum(axis=1).max()

    def draw(rng):
        points, directions = np.empty(n, complex), np.empty((n, n), complex)
        for placed in range(n):
            while True:
                square, turn, uniform = rng.random(3)
                w = math.sqrt(n * square) * np.exp(2j * math.pi * turn)
                vector = v(w)
                parts = directions[:placed].conj() @ vector
                left = np.vdot(vector, vector).real - np.vdot(parts, parts).real
                if uniform * bound < left:
                    break
            points[placed] = w
            directions[placed] = (vector - parts @ directions[:placed]) / math.sqrt(left)
        return points

    return draw


def table_run(points, axis):
    """A function that makes every frame of a run from a stored table. Building the table is not timed."""
    n = len(points)
    v, scale = basis(n), math.sqrt(n)
    table = np.concatenate([v(scale * (axis + 1j * y)[:, None]) for y in axis])
    start = (np.abs(table) ** 2).sum(axis=1)
    directions = np.linalg.qr(v(scale * points[:, None]).T)[0].T.conj()

    def frames():
        left = start.copy()
        for placed, direction in enumerate(directions):
            yield left * (n / (n - placed))
            left -= np.abs(table @ direction) ** 2

    return frames
