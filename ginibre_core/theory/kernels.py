"""The kernel K(z, w)."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Complexes, Integers, Reals, as_places
from ..formulas import summed_kernel
from ..ginibre.models import Model, Process, checked_process, ginibre_only
from ..ginibre.spectrum import common_weight, has_equal_weights, in_pieces, log_weights
from ..processes.base import InWindow
from ..special.logarithms import log_poisson, log_q, lower_series, upper_series


def kernel(model: Process, z: ArrayLike, w: ArrayLike) -> Complexes:
    """K(z, w) = Σ_k λ_k ψ_k(z) ψ̄_k(w), and 0 unless both points lie in the support.

    Args:
        model: the process.
        z: complex numbers of any shape, or a table of x and y.
        w: the same, broadcast against `z`.

    Returns:
        A complex array in the broadcast shape.
    """
    z, w = np.broadcast_arrays(as_places(z), as_places(w, "w"))
    if isinstance(model := checked_process(model), InWindow):
        return summed_kernel(model, z, w)
    model = ginibre_only(model)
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
