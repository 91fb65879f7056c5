"""The modes, the kernel and its determinants for the modes that one run has kept."""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Complexes, Integers
from ..models import Model
from .basis import Basis


def mode_values(model: Model, modes: Integers, points: ArrayLike) -> Complexes:
    """ψ_k(z), one row a mode and one column a point, so that a column is v(z). It is 0 outside the support."""
    z = np.asarray(points, complex)
    return model.scale * Basis(modes, model.cut).values(model.scale * z) * model.contains(z)


def kernel_matrix(model: Model, modes: Integers, points: ArrayLike) -> Complexes:
    """K(z_a, z_b) = Σ_k ψ_k(z_a) ψ̄_k(z_b)."""
    values = mode_values(model, modes, points)
    return values.T @ values.conj()


def log_determinant(model: Model, modes: Integers, points: ArrayLike) -> float:
    """log det[K(z_a, z_b)], or −∞. It comes from v itself, since forming K first would lose half the digits."""
    z = np.asarray(points, complex)
    if len(z) > len(modes) or len(np.unique(z)) < len(z):
        return -np.inf
    with np.errstate(divide="ignore"):
        lengths = np.abs(np.diagonal(np.linalg.qr(mode_values(model, modes, z), mode="r"))) if len(z) else np.ones(1)
        return float(2 * np.log(lengths).sum())


def newest_direction(model: Model, modes: Integers, points: ArrayLike) -> Complexes:
    """e_j for the last of `points`: its v, made orthonormal to those before it."""
    basis, triangle = np.linalg.qr(mode_values(model, modes, points))
    return basis[:, -1] * np.sign(triangle[-1, -1])
