"""What the algorithm needs of the kept modes, whichever they are."""

from collections.abc import Iterator
from typing import Protocol

from .arrays import Complexes, Integers


class Vectors(Protocol):
    """The vector v(w) of the values of some orthonormal functions. It is all that drawing points takes."""

    def __len__(self) -> int: ...

    def blocks(self, w: Complexes, size: int) -> Iterator[tuple[Integers | slice, slice, Complexes]]:
        """v(w) for about `size` points at a time: (which points, which modes, their values). The rest is negligible."""


class KeptModes(Vectors, Protocol):
    """What placing a caller's points takes as well, and so do the densities."""

    def values(self, w: Complexes) -> Complexes:
        """v(w), one column a point."""

    def directions(self, w: Complexes) -> Complexes:
        """v(w) / ‖v(w)‖, or zero where v vanishes."""
