"""Incomplete gamma functions of whole order as logarithms, so that far tails keep their relative accuracy."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..arrays import Reals
from . import gammainc, gammaincc, gammaln, xlogy

_UNDERFLOW = 1e-280
_TERMS_AT_ONCE = 8


def log_poisson(k: ArrayLike, x: ArrayLike) -> Reals:
    """log(e^{−x} x^k / k!), which is log π|φ_k|² at |z|² = x."""
    x = np.minimum(x, 1e300)
    return xlogy(k, x) - x - gammaln(np.add(k, 1))


def log_p(a: ArrayLike, x: ArrayLike) -> Reals:
    """log P(a, x)."""
    a, x = np.broadcast_arrays(a, x)
    logs, lost = _plain_log(gammainc(a, x))
    logs[lost] = log_poisson(a[lost], x[lost]) + np.log(upper_series(a[lost], x[lost]))
    return logs


def log_q(a: ArrayLike, x: ArrayLike) -> Reals:
    """log Q(a, x)."""
    a, x = np.broadcast_arrays(a, x)
    logs, lost = _plain_log(gammaincc(a, x))
    lost &= np.isfinite(x)
    logs[lost] = log_poisson(a[lost] - 1, x[lost]) + np.log(lower_series(a[lost], x[lost]))
    return logs


def upper_series(a: ArrayLike, x: NDArray[Any]) -> NDArray[Any]:
    """Σ_{k≥a} x^k/k! over its first term. The terms fall when |x| ≤ a."""
    return _series(a, x, lambda a, x, j: x / (a + j))


def lower_series(a: ArrayLike, x: NDArray[Any]) -> NDArray[Any]:
    """Σ_{k<a} x^k/k! over its last term. The terms fall when |x| ≥ a."""
    return _series(a, x, lambda a, x, j: (a - j) / x)


def log_difference(larger: Reals, smaller: Reals) -> Reals:
    """log(e^larger − e^smaller)."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(smaller < larger, larger + np.log(-np.expm1(smaller - larger)), -np.inf)


def log_complement(log_chance: Reals, log_rest: Reals) -> Reals:
    """log(1 − chance), from whichever of the chance and its complement is known better."""
    return np.where(log_chance < -1, np.log1p(-np.exp(np.minimum(log_chance, -1))), log_rest)


def _plain_log(values: Reals) -> tuple[Reals, NDArray[np.bool_]]:
    with np.errstate(divide="ignore"):
        return np.array(np.log(values)), np.array(values < _UNDERFLOW)


def _series(a: ArrayLike, x: NDArray[Any], ratio: Callable[[Any, Any, int], NDArray[Any]]) -> NDArray[Any]:
    """1 + r₁ + r₁r₂ + …, for 1-D `x`. A few sums need hundreds of terms, so the finished ones are set aside."""
    totals, live, a = np.ones_like(x), np.arange(len(x)), np.broadcast_to(a, x.shape)
    term, start = np.ones_like(x), 1
    while len(live):
        total = totals[live]
        for index in range(start, start + _TERMS_AT_ONCE):
            term *= ratio(a, x, index)
            total += term
        totals[live], going = total, np.abs(term) > 1e-18
        live, a, x, term, start = live[going], a[going], x[going], term[going], start + _TERMS_AT_ONCE
    return totals
