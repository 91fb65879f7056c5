"""A process's kernel and what follows from it, as sums over its modes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Generic, TypeVar

import numpy as np

from .arrays import Complexes, Integers, Points, Reals
from .basis import CHUNK
from .special.volume import LogDeterminant, log_volume

if TYPE_CHECKING:
    from .process import Process

P = TypeVar("P", bound="Process", covariant=True)


class Formulas(Generic[P]):
    """These hold for any `model`. One that has closed forms offers a subclass."""

    def __init__(self, model: P) -> None:
        self.model = model

    def drop_chances(self) -> Reals:
        """1 − λ_k for each mode."""
        return 1 - self.model.keep_chances()

    def mode_densities(self, modes: Integers, z: Points) -> Reals:
        """|ψ_k(z)|², with the shape of `z` for each k of `modes`."""
        return (np.abs(self.model.basis(modes).values(z.ravel())) ** 2).reshape(-1, *z.shape)

    def intensity(self, z: Points) -> Reals:
        """K(z, z)."""
        return self.kernel(z, z).real

    def kernel(self, z: Points, w: Points) -> Complexes:
        """K(z, w) for arrays of one shape."""
        basis, chances = self.model.basis(np.arange(self.model.mode_count)), self.model.keep_chances()
        total, size = np.empty(z.size, complex), max(CHUNK // len(basis), 1)
        for part in (slice(start, start + size) for start in range(0, z.size, size)):
            first = basis.values(z.flat[part])
            total[part] = chances @ (first * (first if w is z else basis.values(w.flat[part])).conj())
        return np.where(np.isnan(z + w), np.nan, total.reshape(z.shape))[()]

    def log_correlation(self, z: Points) -> LogDeterminant:
        """log det[K(z_a, z_b)] for one pattern that lies in the space."""
        chances = self.model.keep_chances()
        basis = self.model.basis(np.flatnonzero(chances))
        return log_volume(np.sqrt(chances[basis.modes, None]) * basis.values(z), basis.rounding)
