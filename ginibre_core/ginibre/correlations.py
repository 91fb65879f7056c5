"""The determinants of a model's kernel at one pattern that lies in its support."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from .. import limits
from ..arrays import Complexes, Integers, Reals
from ..process import chances_of
from ..special.volume import LogDeterminant
from .determinant import log_gram
from .spectrum import has_equal_weights, log_dropped, log_weights

if TYPE_CHECKING:
    from .models import Model

# A determinant of m points holds several arrays of modes × m entries, and takes modes × m² operations.
# Only models that need the sweep are held to these; for the others a long wait is the caller's choice.
_MOST_ENTRIES = 20_000_000
_MOST_OPERATIONS = 20_000_000_000
_LOG_ODDS = (40.0, 80.0, 160.0, 320.0, 640.0, 1280.0)  # ever closer stand-ins for a chance of 1


def log_correlation(model: Model, z: Complexes) -> LogDeterminant:
    """log det[K(z_a, z_b)]."""
    # A shift changes no correlation of the stationary process, and points about 0 need the fewest modes.
    centre = complex(z.mean()) if _is_endless(model) and len(z) else 0
    count = _modes_reached(model, z - centre) if has_equal_weights(model) else model.mode_count
    modes = _checked_modes(model, count, len(z))
    return log_gram(modes, log_weights(model, modes), z, model.scale, centre=centre)


def log_janossy(model: Model, z: Complexes) -> LogDeterminant:
    """The log density that these points and no others make the sample."""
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
