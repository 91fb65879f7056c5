"""The plane, whose points are complex numbers."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Complexes, Flags, Reals, as_places, as_points
from .base import Space


class Planar(Space):
    """Any part of the plane. A caller may also give its points as a table of x and y."""

    dtype = complex
    columns = ("x", "y")

    def as_places(self, value: Any, name: str = "z") -> Complexes:
        return as_places(value, name)

    def as_points(self, value: Any, name: str = "points") -> Complexes:
        return as_points(value, name)

    def grid(self, x: Reals, y: Reals) -> Complexes:
        return x + 1j * y[:, None]

    def coordinates(self, point: complex) -> tuple[float, float]:
        return point.real, point.imag


@dataclass(frozen=True)
class CentredDisc(Planar):
    """The points within `radius` of 0. With an infinite radius it is the whole plane."""

    radius: float

    def __str__(self) -> str:
        return f"the disc of radius {self.radius:g}" if self.is_bounded else "the plane"

    @property
    def is_bounded(self) -> bool:  # type: ignore[override]
        return math.isfinite(self.radius)

    def contains(self, z: ArrayLike) -> Flags:
        distance = np.abs(as_places(z))
        # A point computed to be on the rim counts as inside.
        return np.isfinite(distance) & (distance <= self.radius * (1 + 1e-15))


PLANE = CentredDisc(math.inf)
