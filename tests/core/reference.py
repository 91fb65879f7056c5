"""The models written out again in mpmath, sharing no code with the package."""

from functools import lru_cache
from itertools import accumulate, combinations_with_replacement
from operator import mul

import mpmath as mp

from ginibre_core import Conditioned, Disc, Truncated, TruncatedDisc

mp.mp.dps = 60

MODELS = [Truncated(7), Disc(2.5), Disc(2.0, beta=0.4), TruncatedDisc(8, 2.4), Conditioned(9, 2.0)]


@lru_cache(maxsize=32)
def _tails(x, size, precision):
    """P(a, x) and Q(a, x) for a up to `size`, each as a sum of Poisson terms, so that nothing cancels."""
    terms = list(accumulate(range(1, size), lambda term, k: term * x / k, initial=mp.exp(-x)))
    beyond = mp.gammainc(size, 0, x, regularized=True)
    return list(accumulate(terms[::-1], initial=beyond))[::-1], list(accumulate(terms, initial=mp.mpf(0)))


def lower(a, x):
    return mp.mpf(1) if x == mp.inf else _tails(mp.mpf(x), 2 ** int(a).bit_length(), mp.mp.prec)[0][a]


def upper(a, x):
    return mp.mpf(0) if x == mp.inf else _tails(mp.mpf(x), 2 ** int(a).bit_length(), mp.mp.prec)[1][a]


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
    powers = [list(accumulate([w] * int(max(modes)), mul, initial=mp.exp(-(abs(w) ** 2) / 2))) for w in natural]
    return mp.matrix([[row[k] * c for k, c in zip(modes, norms, strict=True)] for row in powers])


def gram(values, weights=None):
    rows = values.tolist()
    weighted = [list(map(mul, row, weights)) for row in rows] if weights else rows
    matrix = mp.matrix(len(rows))
    for a, b in combinations_with_replacement(range(len(rows)), 2):
        matrix[a, b] = mp.fdot(weighted[a], rows[b], conjugate=True)
        matrix[b, a] = mp.conj(matrix[a, b])
    return matrix


def kernel_matrix(model, points, weigh=lambda chance: chance):
    chances = eigenvalues(model)
    return gram(psi(model, range(len(chances)), points), [weigh(chance) for chance in chances])


def inside_chances(model, r):
    scale, cut, count, beta = describe(model)
    x = min((scale * r) ** 2, cut)
    return [lower(k + 1, x) * (beta or 1 / lower(k + 1, cut)) for k in range(count)]


def log_det(matrix):
    """Of a positive definite matrix. `mp.det` calls one singular if its rows differ much in size."""
    rows, total = matrix.tolist(), 0
    while rows:
        (pivot, *top), *rest = rows
        total += mp.log(abs(pivot))
        rows = [[value - row[0] / pivot * above for value, above in zip(row[1:], top, strict=True)] for row in rest]
    return float(total)
