"""The densities of whole patterns, which are determinants of the kernel."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..arrays import Complexes, Integers, Reals, as_places
from ..formulas import weighted_values
from ..ginibre.determinant import LogDeterminant, log_gram, log_volume
from ..ginibre.models import Model, Process, chances_of, checked_model, checked_process, ginibre_only
from ..ginibre.spectrum import has_equal_weights, log_dropped, log_weights
from ..processes.base import InWindow
from ..special import gammaln

# A determinant of m points holds several arrays of modes × m entries, and takes modes × m² operations.
# Only models that need the sweep are held to these; for the others a long wait is the caller's choice.
_MOST_ENTRIES = 20_000_000
_MOST_OPERATIONS = 20_000_000_000
_LOG_ODDS = (40.0, 80.0, 160.0, 320.0, 640.0, 1280.0)  # ever closer stand-ins for a chance of 1


def log_correlation(model: Process, points: ArrayLike) -> Reals:
    """log ρ_m = log det[K(z_a, z_b)], the logarithm of the m-point correlation function.

    Args:
        model: the process.
        points: complex numbers of shape (..., m), or a table of x and y.

    Returns:
        An array of shape (...), which is −∞ where ρ_m is 0.

    Raises:
        ValueError: if rounding may have moved it by over 1e-6.
    """
    z = as_places(points, "points")
    if isinstance(process := checked_process(model), InWindow):
        possible = chances_of(model) > 0
        return _per_pattern(model, z, lambda one: log_volume(weighted_values(process, one)[possible], model.rounding))
    return _per_pattern(model, z, partial(_log_correlation, ginibre_only(model)))


def correlation(model: Process, points: ArrayLike) -> Reals:
    """The m-point correlation function ρ_m: the density of finding a point at each of m places.

    Args:
        model: the process.
        points: complex numbers of shape (..., m), or a table of x and y.

    Returns:
        An array of shape (...). Use `log_correlation` where it underflows.
    """
    return np.exp(log_correlation(model, points))


def log_joint_density(model: Process, points: ArrayLike) -> Reals:
    """The log density of the N ordered points of a model with a fixed count: log(ρ_N / N!).

    Args:
        model: a process with exactly N points, such as `Truncated` or `Conditioned`.
        points: complex numbers of shape (..., N), or a table of x and y.

    Returns:
        An array of shape (...), which is −∞ where the density is 0.
    """
    if checked_process(model).random_count:
        other = "log_janossy_density" if isinstance(model, Model) else "log_correlation"
        raise ValueError(f"{model!r} has a random count and so no joint density; use {other}")
    count, z = model.mode_count, as_places(points, "points")
    if z.shape[-1:] != (count,):
        raise ValueError(f"points must hold {count} points a pattern, got the shape {z.shape}")
    return log_correlation(model, z) - gammaln(count + 1)


def log_janossy_density(model: Model, points: ArrayLike) -> Reals:
    """log j_m, the density that these points and no others make the sample: ∫ j_m / m! = P(m points).

    j_m = Π_k (1 − λ_k) · det[Σ_k λ_k/(1 − λ_k) ψ_k(z_a) ψ̄_k(z_b)], or its limit where some λ_k is 1.

    Args:
        model: the process.
        points: complex numbers of shape (..., m), or a table of x and y.

    Returns:
        An array of shape (...), which is −∞ where j_m is 0.

    Raises:
        ValueError: if rounding may have moved it by over 1e-6.
    """
    return _per_pattern(model, as_places(points, "points"), partial(_log_janossy, checked_model(model)))


def _per_pattern(model: Process, z: Complexes, function: Callable[[Complexes], LogDeterminant]) -> Reals:
    if z.ndim == 0 or np.isnan(z).any():
        raise ValueError(f"points must be a list of complex numbers with no NaN, got {np.array2string(z, threshold=6)}")
    found = [
        function(z[index]) if model.contains(z[index]).all() else LogDeterminant(-math.inf)
        for index in np.ndindex(z.shape[:-1])
    ]
    if lost := [at for at, each in enumerate(found) if each.lost]:
        which = f" in {len(lost):,} of the {len(found):,} patterns, first in number {lost[0]}" * (len(found) > 1)
        raise ValueError(
            f"the determinant lost its digits to rounding{which}: these {z.shape[-1]:,} points are so packed, or "
            f"otherwise so unlikely under {model!r}, that it cannot be found; use fewer points, or spread them out"
        )
    return np.array([each.value for each in found]).reshape(z.shape[:-1])[()]


def _log_correlation(model: Model, z: Complexes) -> LogDeterminant:
    # A shift changes no correlation of the stationary process, and points about 0 need the fewest modes.
    centre = complex(z.mean()) if _is_endless(model) and len(z) else 0
    count = _modes_reached(model, z - centre) if has_equal_weights(model) else model.mode_count
    modes = _checked_modes(model, count, len(z))
    return log_gram(modes, log_weights(model, modes), z, model.scale, centre=centre)


def _log_janossy(model: Model, z: Complexes) -> LogDeterminant:
    count = max(model.mode_count, _modes_reached(model, z))
    modes = _checked_modes(model, count, len(z))
    weights, dropped = log_weights(model, modes), log_dropped(model, modes)
    certain = dropped == -np.inf

    def with_odds(logs: Reals) -> LogDeterminant:
        found = log_gram(modes, weights + logs, z, model.scale)
        return LogDeterminant(found.value + dropped[~certain].sum(), found.error)

    if len(z) < certain.sum():
        return LogDeterminant(-math.inf)
    if len(z) == certain.sum():
        return with_odds(np.where(certain, 0, -np.inf))
    if not certain.any():
        return with_odds(-dropped)
    # The density falls to its limit as the odds of the certain modes grow, and its logarithm is convex in theirs.
    previous = math.inf
    for log_odds in _LOG_ODDS:
        found = with_odds(np.where(certain, log_odds, -dropped))
        value = found.value - log_odds * certain.sum()
        if found.lost or value > previous - 1e-7:
            return LogDeterminant(value, found.error)
        previous = value
    return LogDeterminant(value, 0.0 if value == -math.inf else math.inf)


def _is_endless(model: Model) -> bool:
    return model.stationary and has_equal_weights(model)


def _modes_reached(model: Model, z: Complexes) -> int:
    """How many modes matter to these points. Any j of them use a disc of radius √j, however close they are."""
    radii = np.sort(np.minimum(np.abs(z), 1e9 / model.scale))[::-1] * model.scale
    reach = float((radii + np.sqrt(np.arange(1, len(z) + 1))).max(initial=0))
    count = math.ceil(reach**2 + 10 * reach + 40)
    return count if _is_endless(model) else min(count, model.mode_count)


def _checked_modes(model: Model, modes: int, points: int) -> Integers:
    most = min(_MOST_ENTRIES // modes, math.isqrt(_MOST_OPERATIONS // modes))
    if modes > points > most and round(chances_of(model).sum()) > limits.MAX_DENSE_POINTS:
        raise ValueError(
            f"points must number at most {most:,} for a determinant over the {modes:,} modes that "
            f"{model!r} needs here, got {points:,}; use fewer points or a smaller model"
        )
    return np.arange(modes)
