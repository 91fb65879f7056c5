"""What the algorithm needs of the modes that a run has kept, whichever they are."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Complexes, Integers, Points, Reals, column_norms
from .spaces.base import Space
from .special.volume import LogDeterminant, log_volume

CHUNK = 2**19  # how many values are worked out at once

Blocks = Iterator[tuple[Integers | slice, slice, Complexes]]


class Vectors(Protocol):
    """The vector v(z) of the values of some orthonormal functions. It is all that drawing points takes."""

    def __len__(self) -> int: ...

    def blocks(self, z: Points, size: int, /) -> Blocks:
        """v(z) for about `size` points at a time: (which points, which modes, their values). The rest is negligible."""


class Grid(Protocol):
    """A way to the densities on a whole grid, of shape (len(y), len(x)), that is quicker than point by point."""

    def left_on_grid(self, rows: Complexes, x: Reals, y: Reals) -> Reals:
        """‖v‖² − Σ |row · v|², where `rows` are the first e_j* of the run."""

    def terms_on_grid(self, rows: Complexes, x: Reals, y: Reals) -> Reals:
        """Σ |row · v|² over any `rows`."""


class Basis(ABC):
    """The `modes` that a run has kept, which are orthonormal on `space`. A subclass needs only `blocks`."""

    factor = 1.0
    """What `blocks` leaves out of every value, so that the products of very large or small ones fit a float."""
    rounding = sys.float_info.epsilon
    """The relative error in the values."""
    grid: Grid | None = None

    def __init__(self, space: Space, modes: Integers) -> None:
        self.space = space
        self.modes = modes

    def __len__(self) -> int:
        return len(self.modes)

    @abstractmethod
    def blocks(self, z: Points, size: int) -> Blocks:
        """As in `Vectors`, at points that lie in the space."""

    def values(self, points: ArrayLike) -> Complexes:
        """ψ_k(z), one row a mode and one column a point, so that a column is v(z). It is 0 outside the space."""
        z = self.space.as_places(points)
        values, inside = np.zeros((len(self), len(z)), complex), np.flatnonzero(self.space.contains(z))
        for which, band, block in self.blocks(z[inside], len(z)):
            values[band, inside[which]] = self.factor * block
        return values

    def directions(self, z: Points) -> Complexes:
        """v(z) / ‖v(z)‖, or zero where v vanishes."""
        values = self.values(z)
        return values / np.maximum(np.sqrt(column_norms(values)), 1e-300)

    def exact_directions(self, z: Points) -> Complexes | None:
        """The Gram–Schmidt vectors of v at these points, however close they are; or None if there is no way to them."""
        return None

    def kernel_matrix(self, points: ArrayLike) -> Complexes:
        """The matrix K(z_a, z_b) = Σ_k ψ_k(z_a) ψ̄_k(z_b) of `points`."""
        values = self.values(points)
        return values.T @ values.conj()

    def log_determinant(self, points: ArrayLike) -> LogDeterminant:
        """The logarithm of that matrix's determinant, with whether digits were `lost`."""
        return log_volume(self.values(points), self.rounding)
