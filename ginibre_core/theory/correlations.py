"""The kernel, and the densities of whole patterns, which are its determinants."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Complexes, Points, Reals, as_places
from ..ginibre.correlations import log_janossy
from ..ginibre.models import Model
from ..process import Process, needs
from ..special import gammaln
from ..special.volume import LogDeterminant


@needs(Process)
def kernel(model: Process, z: ArrayLike, w: ArrayLike) -> Complexes:
    """K(z, w) = Σ_k λ_k ψ_k(z) ψ̄_k(w), and 0 unless both points lie in the support.

    Args:
        model: the process.
        z: complex numbers of any shape, or a table of x and y.
        w: the same, broadcast against `z`.

    Returns:
        A complex array in the broadcast shape.
    """
    z, w = np.broadcast_arrays(model.space.as_places(z), model.space.as_places(w, "w"))
    return model.formulas().kernel(z, w)


@needs(Process)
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
    return _per_pattern(model, model.space.as_places(points, "points"), model.formulas().log_correlation)


@needs(Process)
def correlation(model: Process, points: ArrayLike) -> Reals:
    """The m-point correlation function ρ_m: the density of finding a point at each of m places.

    Args:
        model: the process.
        points: complex numbers of shape (..., m), or a table of x and y.

    Returns:
        An array of shape (...). Use `log_correlation` where it underflows.
    """
    return np.exp(log_correlation(model, points))


@needs(Process)
def log_joint_density(model: Process, points: ArrayLike) -> Reals:
    """The log density of the N ordered points of a model with a fixed count: log(ρ_N / N!).

    Args:
        model: a process with exactly N points, such as `Truncated` or `Conditioned`.
        points: complex numbers of shape (..., N), or a table of x and y.

    Returns:
        An array of shape (...), which is −∞ where the density is 0.
    """
    if model.random_count:
        raise ValueError(
            f"{model!r} has a random count and so no joint density; use log_janossy_density on Ginibre's modes, "
            "or use log_correlation"
        )
    count, z = model.mode_count, model.space.as_places(points, "points")
    if z.shape[-1:] != (count,):
        raise ValueError(f"points must hold {count} points a pattern, got the shape {z.shape}")
    return log_correlation(model, z) - gammaln(count + 1)


@needs(Model)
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
    return _per_pattern(model, as_places(points, "points"), partial(log_janossy, model))


def _per_pattern(model: Process, z: Points, function: Callable[[Points], LogDeterminant]) -> Reals:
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
