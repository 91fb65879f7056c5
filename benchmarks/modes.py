"""`Modes` on Legendre polynomials, written as a user would, against DPPy's sampler of the same process."""

import math
from functools import partial

import numpy as np
from dppy.multivariate_jacobi_ope import MultivariateJacobiOPE
from numpy.polynomial.legendre import legvander

from ginibre_core import Modes, Rectangle, sample

from .report import HEADER, duration, faster, noted, seconds, side_by_side, verdict


def legendre(side):
    def functions(z):
        return (legvander(z.real, side - 1).T[:, None] * legvander(z.imag, side - 1).T).reshape(side**2, -1)

    return Modes(functions, Rectangle(-1, 1, -1, 1))


def measure():
    yield HEADER
    rng, theirs = np.random.default_rng(0), partial(MultivariateJacobiOPE, 100, np.zeros((2, 2)))
    times = side_by_side(partial(sample, legendre(10), rng), theirs().sample, 25)
    yield faster("100 Legendre points, against DPPy", *times, 5)
    yield noted("building that model, once", *map(duration, side_by_side(partial(legendre, 10), theirs, 3)))
    small, large = side_by_side(partial(sample, legendre(22), rng), partial(sample, legendre(32), rng), 5)
    power = math.log(large / small) / math.log(32**2 / 22**2)
    yield "1,024 points, against 484", duration(large), duration(small), f"n^{power:.2f}", "≤ n³", verdict(power <= 3)
    yield noted("building the larger", duration(seconds(partial(legendre, 32))))
