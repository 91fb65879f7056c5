"""The models written out again in mpmath, sharing no code with the package."""

import mpmath as mp

from ginibre_core import Conditioned, Disc, Truncated, TruncatedDisc

mp.mp.dps = 60

MODELS = [Truncated(7), Disc(2.5), Disc(2.0, beta=0.4), TruncatedDisc(8, 2.4), Conditioned(9, 2.0)]


def lower(a, x):
    return mp.mpf(1) if x == mp.inf else mp.gammainc(a, 0, x, regularized=True)


def upper(a, x):
    return mp.mpf(0) if x == mp.inf else mp.gammainc(a, x, mp.inf, regularized=True)


def describe(model):
    """(scale, squared rim in natural units, number of modes, β or None when every mode is kept)."""
    match model:
        case Truncated(n):
            return mp.mpf(1), mp.inf, n, None
        case Conditioned(n, radius):
            return mp.sqrt(n) / radius, mp.mpf(n), n, None
        case TruncatedDisc(n, radius):
            return mp.mpf(1), mp.mpf(radius) ** 2, n, mp.mpf(1)
        case Disc(radius, beta):
            cut = mp.mpf(radius) ** 2 / beta
            return 1 / mp.sqrt(beta), cut, int(cut + 14 * mp.sqrt(cut) + 60), mp.mpf(beta)


def eigenvalues(model):
    _, cut, count, beta = describe(model)
    return [beta * lower(k + 1, cut) if beta else mp.mpf(1) for k in range(count)]


def psi(model, modes, points):
    """Element [a, j] is ψ_{modes[j]}(points[a])."""
    scale, cut, _, _ = describe(model)
    norms = [scale / mp.sqrt(mp.pi * mp.factorial(int(k)) * lower(int(k) + 1, cut)) for k in modes]
    natural = [scale * mp.mpc(z) for z in points]
    return mp.matrix(
        [[w ** int(k) * mp.exp(-(abs(w) ** 2) / 2) * c for k, c in zip(modes, norms, strict=True)] for w in natural]
    )


def gram(values, weights=None):
    weighted = values.copy()
    for column, weight in enumerate(weights or []):
        for row in range(values.rows):
            weighted[row, column] *= weight
    return weighted * values.H


def kernel_matrix(model, points, weigh=lambda chance: chance):
    chances = eigenvalues(model)
    return gram(psi(model, range(len(chances)), points), [weigh(chance) for chance in chances])


def inside_chances(model, r):
    scale, cut, count, beta = describe(model)
    x = min((scale * r) ** 2, cut)
    return [lower(k + 1, x) * (beta or 1 / lower(k + 1, cut)) for k in range(count)]
