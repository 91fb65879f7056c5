"""The modes, the kernel and its determinants for the modes that one run has kept."""

import numpy as np
from numpy.typing import ArrayLike

from ..any_modes.base import InWindow, Kept
from ..arrays import Complexes, Integers
from ..models import Process, ginibre_only
from .basis import Basis
from .determinant import AIM, ROUNDING, LogDeterminant, log_gram, log_volume, long_directions, magnification
from .vectors import KeptModes

_EFFORT = 0.05  # someone is waiting for these, so long arithmetic gets about a second


def mode_values(model: Process, modes: Integers, points: ArrayLike) -> Complexes:
    """ψ_k(z), one row a mode and one column a point, so that a column is v(z). It is 0 outside the support."""
    z = np.asarray(points, complex)
    return model.scale * _basis(model, modes).values(model.scale * z) * model.contains(z)


def kernel_matrix(model: Process, modes: Integers, points: ArrayLike) -> Complexes:
    """The matrix K(z_a, z_b) = Σ_k ψ_k(z_a) ψ̄_k(z_b) of `points`, over these `modes` of `model`."""
    values = mode_values(model, modes, points)
    return values.T @ values.conj()


def determinant(model: Process, modes: Integers, points: ArrayLike) -> LogDeterminant:
    """log det[K(z_a, z_b)] for the kept `modes` of `model` at `points`, with whether digits were `lost`."""
    z = np.asarray(points, complex)
    if not model.contains(z).all():
        return LogDeterminant(-np.inf)
    if not isinstance(basis := _basis(model, modes), Basis):
        return log_volume(basis.values(z))
    return log_gram(modes, -np.log(basis.masses), z, model.scale, effort=_EFFORT)


def log_determinant(model: Process, modes: Integers, points: ArrayLike) -> float:
    """The value alone of `determinant` for the same arguments."""
    return determinant(model, modes, points).value


def newest_direction(model: Process, modes: Integers, points: ArrayLike) -> Complexes:
    """e_j for the last of `points`: its v over the kept `modes` of `model`, made orthonormal to those before it."""
    basis, w = _basis(model, modes), model.scale * np.asarray(points, complex)
    directions, triangle = np.linalg.qr(basis.directions(w))
    if ROUNDING * magnification(triangle)[-1] > AIM and (better := long_directions(basis, w, _EFFORT)) is not None:
        # A divided difference is v over the product of the gaps, which fixes its phase.
        return better[:, -1] * np.exp(1j * (np.angle(w[-1] - w[:-1]).sum() + modes[0] * np.angle(w[-1])))
    return directions[:, -1] * np.sign(triangle[-1, -1])


def _basis(model: Process, modes: Integers) -> KeptModes:
    return Kept(model, modes) if isinstance(model, InWindow) else Basis(modes, ginibre_only(model).cut)
