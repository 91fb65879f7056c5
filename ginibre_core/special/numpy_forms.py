"""SciPy's functions of the same names, in NumPy alone and for whole orders only.

P(a, x) is the chance that a Poisson count of mean x is a or more, and Q(a, x) that it is less. The smaller of the two
is summed from its largest term, so that far tails keep their relative accuracy.
"""

import math
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Flags, Integers, Reals

_TERMS_AT_ONCE = 2**16  # over all the sums that are still going
_STIRLING_FROM = 32
_MOST_STEPS = 100


def xlogy(k: ArrayLike, x: ArrayLike) -> Reals:
    """k·log x, which is 0 where k is."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(np.equal(k, 0), 0.0, k * np.log(x))[()]


def gammaln(a: ArrayLike) -> Reals:
    """log (a − 1)!."""
    orders = _whole(a)
    return _log_gammas(int(orders.max(initial=1)).bit_length())[orders]


def gammainc(a: ArrayLike, x: ArrayLike) -> Reals:
    """P(a, x), the regularised lower incomplete gamma function."""
    return _tail(a, x, lower=True)


def gammaincc(a: ArrayLike, x: ArrayLike) -> Reals:
    """Q(a, x) = 1 − P(a, x)."""
    return _tail(a, x, lower=False)


def gammaincinv(a: ArrayLike, p: ArrayLike) -> Reals:
    """The x at which P(a, x) = p."""
    return _inverse(a, p, lower=True)


def gammainccinv(a: ArrayLike, q: ArrayLike) -> Reals:
    """The x at which Q(a, x) = q."""
    return _inverse(a, q, lower=False)


def stdtrit(freedom: int, p: float) -> float:
    """The quantile at `p`, from 1/2 up, of Student's law with so many degrees of `freedom`."""
    if freedom < 1:
        return math.nan
    # With t = √freedom·tan θ, the chance of |T| < t is a finite sum in powers of cos θ, and is concave in θ.
    powers = np.arange(freedom % 2, freedom + 1, 2)
    weights = np.cumprod(np.append(1, (powers[:-1] + 1) / powers[1:])) * (2 / math.pi if freedom % 2 else 1)
    angle = 0.0
    for _ in range(_MOST_STEPS):
        terms = weights * np.exp(powers * math.log1p(-(math.sin(angle) ** 2)) / 2)
        chance = math.sin(angle) * terms[:-1].sum() + freedom % 2 * 2 * angle / math.pi
        step = (2 * p - 1 - chance) * math.cos(angle) / (freedom * terms[-1])
        angle += step
        if step <= 1e-14 * angle:
            break
    return math.sqrt(freedom) * math.tan(angle)


def _whole(a: ArrayLike) -> Integers:
    orders = np.asarray(a).astype(np.intp)
    if (wrong := (orders != a) | (orders < 1)).any():
        raise ValueError(f"without SciPy an order must be a whole number from 1, not {np.asarray(a)[wrong].flat[0]}")
    return orders


@cache
def _log_gammas(bits: int) -> Reals:
    return np.array([math.inf, *map(math.lgamma, range(1, 2**bits))])


@cache
def _stirling_rests(bits: int) -> Reals:
    """log k! − (k·log k − k), from its series where the difference would cancel."""
    k = np.arange(_STIRLING_FROM, max(2**bits, _STIRLING_FROM), dtype=float)
    series = (1 / 12 - (1 / 360 - (1 / 1260 - 1 / (1680 * k**2)) / k**2) / k**2) / k
    first = [math.log(math.factorial(j) / j**j) + j for j in range(_STIRLING_FROM)]
    return np.append(first, np.log(2 * math.pi * k) / 2 + series)


def _log_tails(a: Integers, x: Reals, lower: Flags | bool) -> tuple[Reals, Reals]:
    """log P where `lower` and log Q elsewhere, and the log of the Poisson term at a, for 1-D arrays with 0 < x < ∞."""
    gap = x - a
    log_ratio = np.where(2 * x > a, np.log1p(np.maximum(gap / a, -0.5)), np.log(x) - np.log(a))
    log_term = a * log_ratio - gap - _stirling_rests(int(a.max(initial=1)).bit_length())[a]
    upwards = gap < 0
    sums = _summed(a, x, upwards)
    smaller = log_term + np.log(sums)
    return np.where(upwards == lower, smaller, np.log1p(-np.exp(smaller))), log_term


def _summed(a: Integers, x: Reals, upwards: Flags) -> Reals:
    """The Poisson terms from a upwards, or else those below a, as multiples of the term at a."""
    totals, last, live, start = upwards.astype(float), np.ones(len(x)), np.arange(len(x)), 0
    while len(live):
        enough = 16 + int(9 * math.sqrt(a.max()))
        j = np.arange(start, start + min(max(_TERMS_AT_ONCE // len(live), 4), enough), dtype=float)
        ratios = np.empty((len(live), len(j)))
        ratios[upwards] = x[upwards, None] / (a[upwards, None] + (j + 1))
        ratios[~upwards] = (a[~upwards, None] - j) / x[~upwards, None]
        terms = np.cumprod(ratios, axis=1, out=ratios)
        totals[live] += last * terms.sum(axis=1)
        last = last * terms[:, -1]
        going = last > 1e-18 * totals[live]
        live, a, x, upwards, last, start = live[going], a[going], x[going], upwards[going], last[going], start + len(j)
    return totals


def _tail(a: ArrayLike, x: ArrayLike, *, lower: bool) -> Reals:
    orders, places = np.broadcast_arrays(_whole(a), np.asarray(x, float))
    tails = np.where(places >= 0, (places > 0) == lower, math.nan)
    inside = (places > 0) & (places < math.inf)
    tails[inside] = np.exp(_log_tails(orders[inside], places[inside], lower)[0])
    return tails[()]


def _inverse(a: ArrayLike, chance: ArrayLike, *, lower: bool) -> Reals:
    orders, chances = np.broadcast_arrays(_whole(a), np.asarray(chance, float))
    places = np.where((chances >= 0) & (chances <= 1), np.where((chances > 0) == lower, math.inf, 0), math.nan)
    inside = (chances > 0) & (chances < 1)
    chances = chances[inside]
    places[inside] = _solved(orders[inside], np.log(np.minimum(chances, 1 - chances)), (chances < 0.5) == lower)
    return places[()]


def _solved(a: Integers, goal: Reals, lower: Flags) -> Reals:
    """Halley's method on the log of a tail against log x. That curve is concave, so it converges from any start."""
    sign, t = np.where(lower, 1, -1), np.sqrt(-2 * goal)
    normal = t - (2.30753 + 0.27061 * t) / (1 + t * (0.99229 + 0.04481 * t))  # Hastings's rough quantile
    cube_root = 1 - 1 / (9 * a) - sign * normal / (3 * np.sqrt(a))  # of x/a, by Wilson and Hilferty
    x = np.maximum(a * cube_root**3, lower * np.exp((goal + gammaln(a + 1)) / a))  # since P ≤ x^a / a!
    for _ in range(_MOST_STEPS):
        log_tail, log_term = _log_tails(a, x, lower)
        slope = sign * a * np.exp(log_term - log_tail)
        step = (goal - log_tail) / slope
        step /= np.maximum(1 + step * (a - x - slope) / 2, 0.5)
        x = x * np.exp(step)
        if (step**2 * a).max(initial=0) < 1e-11:
            break
    return x
