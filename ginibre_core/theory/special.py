"""Incomplete gamma functions of whole order as logarithms, so that far tails keep their relative accuracy."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import gammainc, gammaincc, gammaln, xlogy

from ..arrays import Reals

_UNDERFLOW = 1e-280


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
    return _series(x, lambda j: x / np.add(a, j))


def lower_series(a: ArrayLike, x: NDArray[Any]) -> NDArray[Any]:
    """Σ_{k<a} x^k/k! over its last term. The terms fall when |x| ≥ a."""
    return _series(x, lambda j: np.subtract(a, j) / x)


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


def _series(like: NDArray[Any], ratio: Callable[[int], NDArray[Any]]) -> NDArray[Any]:
    term, total, index = np.ones_like(like), np.ones_like(like), 1
    while np.any(np.abs(term) > 1e-18):
        term = term * ratio(index)
        total, index = total + term, index + 1
    return total
