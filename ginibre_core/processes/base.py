"""The least that a process can give: the values of its modes, and a way to draw from their starting mass."""

from __future__ import annotations

import sys
from abc import abstractmethod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Integers, Points, Reals
from ..basis import CHUNK, Basis, Blocks
from ..process import Process
from ..proposer import Proposer

Table = NDArray[Any]
"""Real or complex values, one row a function and one column a point."""


class ExplicitProcess(Process):
    """A subclass gives its `space`, `mode_count`, `values` and `draw`, and with coins its `keep_chances`."""

    rounding = sys.float_info.epsilon
    """The relative error in `values`."""

    @abstractmethod
    def values(self, kept: Integers, z: Points) -> Table:
        """ψ_k(z) for k in `kept`, at a flat array of points in the space."""

    @abstractmethod
    def draw(self, kept: Integers, tries: int, rng: np.random.Generator) -> Points:
        """Up to `tries` independent points of the density ‖v‖²/n, where v holds the `kept` modes."""

    def at_once(self, kept: Integers) -> int:
        """At how many points to evaluate the `kept` modes at a time."""
        return max(CHUNK // max(len(kept), 1), 1)

    def basis(self, kept: Integers) -> Basis:
        """The `kept` modes, from `values`."""
        return _Evaluated(self, kept)

    def proposer(self, basis: _Evaluated, rng: np.random.Generator) -> Proposer[Basis]:
        """Candidates for `basis` from `draw`, with `rng`."""
        return _Drawn(basis, rng)


class _Evaluated(Basis):
    def __init__(self, model: ExplicitProcess, modes: Integers) -> None:
        super().__init__(model.space, modes)
        self.model, self.rounding = model, model.rounding

    def blocks(self, z: Points, size: int) -> Blocks:
        """Every mode matters everywhere, so nothing is gained by blocks as small as `size`."""
        size = self.model.at_once(self.modes)
        for which in (slice(start, start + size) for start in range(0, len(z), size)):
            yield which, slice(None), self.model.values(self.modes, z[which]).astype(complex, copy=False)


class _Drawn(Proposer[_Evaluated]):
    def _more(self, wanted: int) -> tuple[Points, Reals]:
        tries = min(64 + 8 * len(self.basis), 4096)  # not `wanted`, which goes by the batch
        points = self.basis.model.draw(self.basis.modes, tries, self._rng)
        return points, self._rng.random(len(points))
