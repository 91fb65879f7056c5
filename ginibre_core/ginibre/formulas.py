"""The kernel, the intensity and the modes' masses in closed form."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Complexes, Integers, Reals
from ..formulas import Formulas
from ..special import gammaincc
from ..special.logarithms import log_p, log_poisson, log_q, lower_series, upper_series
from ..special.volume import LogDeterminant
from .correlations import log_correlation
from .spectrum import common_weight, has_equal_weights, in_pieces, log_dropped, log_weights

if TYPE_CHECKING:
    from .models import Model


class ClosedForms(Formulas["Model"]):
    """They keep their digits in the tails, and seldom sum over the modes."""

    def drop_chances(self) -> Reals:
        return np.exp(log_dropped(self.model, np.arange(self.model.mode_count)))

    def mode_densities(self, modes: Integers, z: Complexes) -> Reals:
        return mode_mass(self.model, modes.reshape(-1, *[1] * z.ndim), z)

    def intensity(self, z: Complexes) -> Reals:
        model = self.model
        x = natural_squares(model, z)
        if not has_equal_weights(model):
            modes = np.arange(model.mode_count)
            weights = log_weights(model, modes)
            level = in_pieces(model, x, lambda piece: np.exp(log_poisson(modes, piece[:, None]) + weights).sum(1))
        else:
            level = common_weight(model) * (np.ones_like(x) if model.stationary else gammaincc(model.mode_count, x))
        return _on_support(model, z, level * model.scale**2 / math.pi)

    def kernel(self, z: Complexes, w: Complexes) -> Complexes:
        model = self.model
        inside = model.contains(z) & model.contains(w)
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

    def log_correlation(self, z: Complexes) -> LogDeterminant:
        return log_correlation(self.model, z)


def mode_mass(model: Model, modes: Integers, z: Complexes) -> Reals:
    """|ψ_k(z)|², with `modes` broadcast against `z`."""
    logs = log_poisson(modes, natural_squares(model, z)) - log_p(modes + 1, model.cut)
    return _on_support(model, z, np.exp(logs) * model.scale**2 / math.pi)


def natural_squares(model: Model, z: ArrayLike) -> Reals:
    """|w|², held at the rim."""
    with np.errstate(over="ignore"):
        return np.minimum((model.scale * np.abs(z)) ** 2, model.cut)


def _on_support(model: Model, z: ArrayLike, values: Reals) -> Reals:
    return np.where(model.contains(z), values, np.where(np.isnan(z), np.nan, 0.0))[()]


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
