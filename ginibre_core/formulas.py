"""Sums over the modes of a process that has no closed forms."""

import numpy as np

from .arrays import Complexes
from .processes.base import InWindow, Kept


def weighted_values(model: InWindow, z: Complexes) -> Complexes:
    """√λ_k ψ_k(z), one row a mode and one column for each of the flat `z`, so that K is their inner product."""
    return np.sqrt(model.keep_chances())[:, None] * Kept(model, np.arange(model.mode_count)).values(z)


def summed_kernel(model: InWindow, z: Complexes, w: Complexes | None = None) -> Complexes:
    """K(z, w) for arrays of one shape, or K(z, z)."""
    total, size = np.empty(z.size, complex), model.at_once(np.arange(model.mode_count))
    for part in (slice(start, start + size) for start in range(0, z.size, size)):
        first = weighted_values(model, z.flat[part])
        second = first if w is None else weighted_values(model, w.flat[part])
        total[part] = np.einsum("ij,ij->j", first, second.conj())
    return np.where(np.isnan(z if w is None else z + w), np.nan, total.reshape(z.shape))[()]
