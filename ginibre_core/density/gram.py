"""The modes, the kernel and its determinants for the modes that one run has kept."""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Complexes, Integers
from ..models import Model
from .basis import Basis
from .determinant import AIM, ROUNDING, LogDeterminant, log_gram, long_directions, magnification

_EFFORT = 0.05  # someone is waiting for these, so long arithmetic gets about a second


def mode_values(model: Model, modes: Integers, points: ArrayLike) -> Complexes:
    """ψ_k(z), one row a mode and one column a point, so that a column is v(z). It is 0 outside the support."""
    z = np.asarray(points, complex)
    return model.scale * Basis(modes, model.cut).values(model.scale * z) * model.contains(z)


def kernel_matrix(model: Model, modes: Integers, points: ArrayLike) -> Complexes:
    """The matrix K(z_a, z_b) = Σ_k ψ_k(z_a) ψ̄_k(z_b) of `points`, over these `modes` of `model`."""
    values = mode_values(model, modes, points)
    return values.T @ values.conj()


def determinant(model: Model, modes: Integers, points: ArrayLike) -> LogDeterminant:
    """log det[K(z_a, z_b)] for the kept `modes` of `model` at `points`, with whether digits were `lost`."""
    z = np.asarray(points, complex)
    if not model.contains(z).all():
        return LogDeterminant(-np.inf)
    return log_gram(modes, -np.log(Basis(modes, model.cut).masses), z, model.scale, effort=_EFFORT)


def log_determinant(model: Model, modes: Integers, points: ArrayLike) -> float:
    """The value alone of `determinant` for the same arguments."""
    return determinant(model, modes, points).value


def newest_direction(model: Model, modes: Integers, points: ArrayLike) -> Complexes:
    """e_j for the last of `points`: its v over the kept `modes` of `model`, made orthonormal to those before it."""
    basis, w = Basis(modes, model.cut), model.scale * np.asarray(points, complex)
    directions, triangle = np.linalg.qr(basis.directions(w))
    if ROUNDING * magnification(triangle)[-1] > AIM and (better := long_directions(basis, w, _EFFORT)) is not None:
        # A divided difference is v over the product of the gaps, which fixes its phase.
        return better[:, -1] * np.exp(1j * (np.angle(w[-1] - w[:-1]).sum() + modes[0] * np.angle(w[-1])))
    return directions[:, -1] * np.sign(triangle[-1, -1])
