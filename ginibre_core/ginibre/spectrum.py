"""What becomes of each mode: it is dropped, or gives a point inside a circle, or gives one outside."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Integers, Reals, distances
from ..process import chances_of
from ..special.logarithms import log_complement, log_difference, log_p, log_q

if TYPE_CHECKING:
    from .models import Model


class Fates(NamedTuple):
    """Logarithms of the three chances, one column a mode. Modes are independent (Kostlan)."""

    inside: Reals
    outside: Reals
    dropped: Reals

    @property
    def not_inside(self) -> Reals:
        """log P(the mode gives no point inside)."""
        return log_complement(self.inside, np.logaddexp(self.outside, self.dropped))

    @property
    def not_outside(self) -> Reals:
        """log P(the mode gives no point outside)."""
        return log_complement(self.outside, np.logaddexp(self.inside, self.dropped))


def log_weights(model: Model, modes: Integers) -> Reals:
    """log c_k, where the kernel is scale² Σ_k c_k φ_k(w) φ̄_k(w′) on the support."""
    if model.has_own_chances:
        with np.errstate(divide="ignore"):
            return np.log(chances_of(model)[modes]) - log_p(modes + 1, model.cut)
    if model.random_count:
        return np.full(len(modes), math.log(model.thinning))
    return -log_p(modes + 1, model.cut)


def has_equal_weights(model: Model) -> bool:
    """Whether every c_k is `common_weight`, so that sums over the modes have closed forms."""
    return not model.has_own_chances and (model.random_count or math.isinf(model.cut))


def common_weight(model: Model) -> float:
    """The c_k that all the modes of `model` share, if they do."""
    return model.thinning if model.random_count else 1.0


def log_dropped(model: Model, modes: Integers) -> Reals:
    """log(1 − λ_k) for these `modes` of `model`."""
    if not model.random_count:
        return np.full(len(modes), -np.inf)
    if model.has_own_chances:
        with np.errstate(divide="ignore"):
            return np.log1p(-chances_of(model)[modes])
    log_beta = math.log(model.thinning)
    thinned = math.log1p(-model.thinning) if model.thinning < 1 else -np.inf
    rest = np.logaddexp(thinned, log_beta + log_q(modes + 1, model.cut))
    return log_complement(log_beta + log_p(modes + 1, model.cut), rest)


def fates(model: Model, radii: Reals) -> Fates:
    """The fates of all the modes of `model`, one row for each of `radii`."""
    modes = np.arange(model.mode_count)
    with np.errstate(over="ignore"):
        x = np.where(radii >= model.rim, model.cut, (model.scale * radii) ** 2)[:, None]
    weights = log_weights(model, modes)
    below, beyond_rim = log_p(modes + 1, x), log_q(modes + 1, model.cut)
    # Subtract the two tails that are small, so that nothing cancels.
    ring = np.where(
        beyond_rim < math.log(0.5),
        log_difference(log_q(modes + 1, x), beyond_rim),
        log_difference(log_p(modes + 1, model.cut), below),
    )
    return Fates(weights + below, weights + ring, log_dropped(model, modes))


def summed_over_modes(model: Model, r: ArrayLike, term: Callable[[Fates], Reals]) -> Reals:
    """Σ_k term_k at each radius, in the shape of `r`."""
    radii = distances("r", r)
    return in_pieces(model, radii, lambda piece: term(fates(model, piece)).sum(axis=1))


def in_pieces(model: Model, values: np.ndarray, function: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
    """Apply an elementwise function that builds a values × modes table, with bounded memory."""
    pieces = np.array_split(values.ravel(), 1 + values.size // max(1, 2**20 // model.mode_count))
    return np.concatenate([function(piece) for piece in pieces]).reshape(values.shape)[()]
