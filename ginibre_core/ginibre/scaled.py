"""Ginibre's kept modes as the sampler sees them: in the caller's coordinate z, where w = scale·z."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Complexes, Flags, Reals
from ..basis import Basis, Blocks
from ..spaces.base import Space
from ..special.volume import LogDeterminant
from .basis import NaturalBasis
from .determinant import log_gram, long_directions
from .grid import GridFactors, GridTransform

_CHECKPOINT = 16  # neighbouring steps share the sum up to the last multiple of this
_EFFORT = 0.05  # someone is waiting for a run's determinants, so long arithmetic gets about a second


class ScaledBasis(Basis):
    """The functions scale·ψ_k(scale·z), for the ψ_k of `natural`. Its `factor` is the scale."""

    def __init__(self, space: Space, natural: NaturalBasis, scale: float) -> None:
        super().__init__(space, natural.modes)
        self.natural, self.factor = natural, scale

    def blocks(self, z: Complexes, size: int) -> Blocks:
        return self.natural.blocks(self.factor * z, size)

    def values(self, points: ArrayLike) -> Complexes:
        z = np.asarray(points, complex)
        return self.factor * self.natural.values(self.factor * z) * self.space.contains(z)

    def directions(self, z: Complexes) -> Complexes:
        return self.natural.directions(self.factor * z)

    def exact_directions(self, z: Complexes) -> Complexes | None:
        return long_directions(self.natural, self.factor * z)

    def log_determinant(self, points: ArrayLike) -> LogDeterminant:
        if not self.space.contains(z := np.asarray(points, complex)).all():
            return LogDeterminant(-math.inf)
        return log_gram(self.modes, -np.log(self.natural.masses), z, self.factor, effort=_EFFORT)

    @cached_property
    def grid(self) -> "_FastGrid | None":  # type: ignore[override]
        return _FastGrid(self.space, self.natural, self.factor) if GridTransform.suits(self.natural) else None


class _Axes(NamedTuple):
    x: Reals
    y: Reals
    factors: GridFactors
    outside: Flags


class _FastGrid:
    """A `Grid` for one run. It keeps what neighbouring steps, and frames on the same axes, can share."""

    def __init__(self, space: Space, natural: NaturalBasis, scale: float) -> None:
        self._space, self._scale, self._transform = space, scale, GridTransform(natural)
        self._checkpoint: tuple[int, Complexes] | None = None
        self._last_axes: _Axes | None = None

    def left_on_grid(self, rows: Complexes, x: Reals, y: Reals) -> Reals:
        transform, checkpoint, start = self._transform, self._checkpoint, len(rows) - len(rows) % _CHECKPOINT
        if checkpoint is None or checkpoint[0] != start:
            checkpoint = self._checkpoint = start, transform.whole - transform.band(rows[:start])
        return self._values(checkpoint[1] - transform.band(rows[start:]), x, y)

    def terms_on_grid(self, rows: Complexes, x: Reals, y: Reals) -> Reals:
        return self._values(self._transform.band(rows), x, y)

    def _values(self, band: Complexes, x: Reals, y: Reals) -> Reals:
        axes = self._last_axes
        if axes is None or not (np.array_equal(axes.x, x) and np.array_equal(axes.y, y)):
            factors = GridFactors(self._transform, self._scale * x, self._scale * y)
            axes = self._last_axes = _Axes(x, y, factors, ~self._space.contains(self._space.grid(x, y)))
        values = axes.factors.values(band)
        np.maximum(values, 0, out=values)
        values *= self._scale**2
        values[axes.outside] = 0
        return values
