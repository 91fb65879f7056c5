"""The kernel and the determinants built from it.

Functions of a configuration take `points` with shape (..., m) and return shape (...).
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln

from .. import limits
from ..arrays import Complexes, Integers, Reals, as_places, as_points, is_real_table
from ..density.basis import phases
from ..models import Model, checked_model
from ..sampling.modes import mean_count
from .special import log_poisson, log_q, lower_series, upper_series
from .spectrum import common_weight, has_equal_weights, in_pieces, log_dropped, log_weights

# A determinant of m points holds several arrays of modes × m entries, and takes modes × m² operations.
# Only models that need the sweep are held to these; for the others a long wait is the caller's choice.
_MOST_ENTRIES = 20_000_000
_MOST_OPERATIONS = 20_000_000_000


def kernel(model: Model, z: ArrayLike, w: ArrayLike) -> Complexes:
    """K(z, w) = Σ_k λ_k ψ_k(z) ψ̄_k(w), and 0 unless both points lie in the support."""
    z, w = np.broadcast_arrays(as_places(z), as_places(w, "w"))
    inside = checked_model(model).contains(z) & model.contains(w)
    first, second = model.scale * z[inside], model.scale * w[inside]
    product = first * second.conj()
    # Both sums below are scaled by e^{−|product|}; this is the rest of the Gaussian factor.
    apart = np.exp(-((np.abs(first) - np.abs(second)) ** 2) / 2)
    if model.has_own_chances:
        total = _weighted_sum(model, log_weights(model, np.arange(model.mode_count)), product)
    else:
        total = _exponential(product) if model.stationary else _partial_sum(model.mode_count, product)
        total = common_weight(model) * total
        if not has_equal_weights(model):  # the weights are 1/P = 1 + Q/P, and the partial sum holds the 1
            modes = np.arange(model.mode_count)
            total = total + _weighted_sum(model, log_q(modes + 1, model.cut) + log_weights(model, modes), product)
    values = np.where(np.isnan(z) | np.isnan(w), np.nan, 0j)
    values[inside] = total * apart * (model.scale**2 / math.pi)
    return values[()]


def log_correlation(model: Model, points: ArrayLike) -> Reals:
    """log ρ_m = log det[K(z_a, z_b)]; −∞ where ρ_m is 0."""

    def one(z: Complexes) -> float:
        modes = _modes_for(model, len(z))
        if has_equal_weights(model) and model.contains(z).all():
            # Modes whose rings lie far beyond the furthest point add less than 1e-20, as they do beyond a disc.
            reach = min(model.scale * float(np.abs(z).max(initial=0)), len(modes))
            modes = modes[: math.ceil(reach**2 + 10 * reach + 40) + 2 * len(z)]
        return _log_gram(model, log_weights(model, modes), z)

    return _per_configuration(model, as_places(points, "points"), one)


def correlation(model: Model, points: ArrayLike) -> Reals:
    """The m-point correlation function ρ_m."""
    return np.exp(log_correlation(model, as_places(points, "points")))


def log_joint_density(model: Model, points: ArrayLike) -> Reals:
    """The log density of the N ordered points of `Truncated` or `Conditioned`: log(ρ_N / N!)."""
    if checked_model(model).random_count:
        raise ValueError(f"{model!r} has a random count and so no joint density; use log_janossy_density")
    count, array = model.mode_count, np.asarray(points)
    # With the count known, a last axis of 2 can only be x and y.
    is_table = count != 2 and array.ndim == 2 and is_real_table(array)
    z = as_points(points) if is_table else as_places(points, "points")
    if z.shape[-1:] != (count,):
        raise ValueError(f"points must have {count} along its last axis, got shape {z.shape}")
    return log_correlation(model, z) - gammaln(count + 1)


def log_janossy_density(model: Model, points: ArrayLike) -> Reals:
    """log j_m, the density that these points and no others make the sample: ∫ j_m / m! = P(m points).

    j_m = Π_k (1 − λ_k) · det[Σ_k λ_k/(1 − λ_k) ψ_k(z_a) ψ̄_k(z_b)].
    """

    def one(z: Complexes) -> float:
        modes = _modes_for(model, len(z))
        if not model.random_count:
            return _log_gram(model, log_weights(model, modes), z) if len(z) == len(modes) else -math.inf
        dropped = log_dropped(model, modes)
        if len(z) == len(modes):  # every mode is kept, and the factors 1 − λ_k cancel
            return _log_gram(model, log_weights(model, modes), z)
        return dropped.sum() + _log_gram(model, log_weights(model, modes) - dropped, z)

    return _per_configuration(model, as_places(points, "points"), one)


def _exponential(product: Complexes) -> Complexes:
    return np.exp(product - np.abs(product))


def _term(k: Integers | int, product: Complexes, log_weight: Reals | float = 0.0) -> Complexes:
    return np.exp(log_weight + log_poisson(k, np.abs(product)) + 1j * k * np.angle(product))


def _partial_sum(n: int, product: Complexes) -> Complexes:
    """Σ_{k<n} ζ^k/k!, summed from the end where the terms fall, since the middle ones cancel."""
    total = np.empty_like(product)
    near = np.abs(product) < n
    total[near] = _exponential(product[near]) - _term(n, product[near]) * upper_series(n, product[near])
    total[~near] = _term(n - 1, product[~near]) * lower_series(n, product[~near])
    return total


def _weighted_sum(model: Model, weights: Reals, product: Complexes) -> Complexes:
    """Σ_k e^{weights_k} ζ^k/k!, scaled by e^{−|ζ|}."""
    modes = np.arange(len(weights))
    return in_pieces(model, product, lambda piece: _term(modes, piece[:, None], weights).sum(axis=1))


def _modes_for(model: Model, count: int) -> Integers:
    return np.arange(model.mode_count + (count if model.stationary else 0))


def _per_configuration(model: Model, z: Complexes, function: Callable[[Complexes], float]) -> Reals:
    checked_model(model)
    if z.ndim == 0 or np.isnan(z).any():
        raise ValueError(f"points must be a list of complex numbers with no NaN, got {np.array2string(z, threshold=6)}")
    return np.array([function(z[index]) for index in np.ndindex(z.shape[:-1])]).reshape(z.shape[:-1])[()]


def _log_gram(model: Model, weights: Reals, z: Complexes) -> float:
    """log det[scale² Σ_k e^{weights_k} φ_k(w_a) φ̄_k(w_b)]."""
    count, modes = len(z), np.arange(len(weights))
    if count == 0:
        return 0.0
    if count > len(modes) or len(np.unique(z)) < count or not model.contains(z).all():
        return -math.inf
    w = model.scale * z
    units = count * (2 * math.log(model.scale) - math.log(math.pi))
    if count == len(modes):  # a Vandermonde determinant
        gaps = sum(np.log(np.abs(w[index] - w[:index])).sum() for index in range(count))
        return float(units + (weights - gammaln(modes + 1) - np.abs(w) ** 2).sum() + 2 * gaps)
    most = min(_MOST_ENTRIES // len(modes), math.isqrt(_MOST_OPERATIONS // len(modes)))
    if count > most and mean_count(model) > limits.MAX_DENSE_POINTS:
        raise ValueError(
            f"points must number at most {most:,} for a determinant over the {len(modes):,} modes that "
            f"{model!r} needs here, got {count:,}; use fewer points or a smaller model"
        )
    logs = (weights[:, None] + log_poisson(modes[:, None], np.abs(w) ** 2)) / 2
    return units + _log_volume(logs, phases(modes, np.angle(w)))


def _log_volume(logs: Reals, turns: Complexes) -> float:
    """log det(A*A) for A = e^logs · turns, whose rows may differ in size by far more than a float can hold.

    Elimination with complete pivoting acts on columns only, so each row keeps its own scale as a logarithm.
    It leaves a factor with entries of at most 1, whose Gram matrix is harmless.
    """
    column_scales = logs.max(axis=0)
    logs = logs - column_scales
    row_scales = np.maximum(logs.max(axis=1), -1e300)
    rest = np.exp(logs - row_scales[:, None]) * turns
    factor, total = np.empty_like(rest), column_scales.sum()
    for index in range(factor.shape[1]):
        with np.errstate(divide="ignore"):
            sizes = row_scales + np.log(np.abs(rest).max(axis=1))
        row = int(sizes.argmax())
        if np.isinf(sizes[row]):
            return -math.inf
        column = int(np.abs(rest[row]).argmax())
        rest[:, [0, column]] = rest[:, [column, 0]]
        pivots = rest[:, 0]
        with np.errstate(divide="ignore"):
            relative = np.log(np.abs(pivots)) + row_scales - sizes[row]
        factor[:, index] = np.exp(relative + 1j * np.angle(pivots))
        total += sizes[row]
        rest = rest[:, 1:] - np.outer(pivots, rest[row, 1:] / pivots[row])
        rest[row] = 0
    return float(2 * (total + np.log(np.abs(np.diagonal(np.linalg.qr(factor, mode="r")))).sum()))
