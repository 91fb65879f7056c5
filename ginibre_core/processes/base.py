"""A process on any orthonormal modes in a window, and the modes that one run of it has kept."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..arrays import Complexes, Flags, Integers, Reals, column_norms
from ..ginibre.models import Process
from ..spaces.windows import Window

Table = NDArray[Any]
"""Real or complex values, one row a function and one column a point."""

CHUNK = 2**19  # how many values are worked out at once


class InWindow(Process):
    """A subclass gives the values of its modes, and a way to draw from their starting mass."""

    window: Window

    @abstractmethod
    def values(self, kept: Integers, z: Complexes) -> Table:
        """ψ_k(z) for k in `kept`, at a flat array of points in the window."""

    @abstractmethod
    def draw(self, kept: Integers, tries: int, rng: np.random.Generator) -> Complexes:
        """Up to `tries` independent points of the density ‖v‖²/n, where v holds the `kept` modes."""

    @property
    def support_in_words(self) -> str:
        """The window, in words."""
        return str(self.window)

    def keep_chances(self) -> Reals:
        """1 for each mode."""
        return np.ones(self.mode_count)

    def contains(self, z: ArrayLike) -> Flags:
        """Whether each place of `z`, complex numbers or a table of x and y, lies in the window."""
        return self.window.contains(z)

    def at_once(self, kept: Integers) -> int:
        """How many points to evaluate at a time."""
        return max(CHUNK // max(len(kept), 1), 1)


class Kept:
    """The `modes` that a run of `model` has kept, as `KeptModes`."""

    def __init__(self, model: InWindow, modes: Integers) -> None:
        self.model = model
        self.modes = modes

    def __len__(self) -> int:
        return len(self.modes)

    def blocks(self, w: Complexes, size: int) -> Iterator[tuple[slice, slice, Complexes]]:
        """Every mode matters everywhere, so nothing is gained by blocks as small as `size`."""
        size = self.model.at_once(self.modes)
        for which in (slice(start, start + size) for start in range(0, len(w), size)):
            yield which, slice(None), self.model.values(self.modes, w[which]).astype(complex, copy=False)

    def values(self, w: Complexes) -> Complexes:
        """v(w), one column a point. It is 0 outside the window."""
        values, inside = np.zeros((len(self), len(w)), complex), np.flatnonzero(self.model.contains(w))
        for which, _band, block in self.blocks(w[inside], len(w)):
            values[:, inside[which]] = block
        return values

    def directions(self, w: Complexes) -> Complexes:
        """v(w) / ‖v(w)‖, or zero where v vanishes."""
        values = self.values(w)
        return values / np.maximum(np.sqrt(column_norms(values)), 1e-300)
