"""The modes, the kernel and its determinants for the modes that one run has kept."""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Complexes, Integers
from ..basis import KeptModes
from ..ginibre.basis import Basis
from ..ginibre.determinant import LogDeterminant, log_gram, log_volume
from ..ginibre.models import Process, ginibre_only
from ..processes.base import InWindow, Kept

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
        return log_volume(basis.values(z), model.rounding)
    return log_gram(modes, -np.log(basis.masses), z, model.scale, effort=_EFFORT)


def _basis(model: Process, modes: Integers) -> KeptModes:
    return Kept(model, modes) if isinstance(model, InWindow) else Basis(modes, ginibre_only(model).cut)
