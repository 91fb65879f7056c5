"""Where in the plane a model's points lie, and which part of it is in view."""

import math
from typing import NamedTuple

from ginibre_core import Model
from ginibre_core.arrays import Complexes

Vertices = list[tuple[float, float]]
"""Those of an outline or of a hole, in order and not closed."""


class Box(NamedTuple):
    """A rectangle in the plane."""

    left: float
    right: float
    bottom: float
    top: float

    @classmethod
    def square(cls, half: float, centre: complex = 0) -> "Box":
        """The square that reaches `half` to each side of `centre`."""
        return cls(centre.real - half, centre.real + half, centre.imag - half, centre.imag + half)

    @property
    def half(self) -> float:
        """Half its width."""
        return (self.right - self.left) / 2

    @property
    def shape(self) -> float:
        """Its height over its width."""
        return (self.top - self.bottom) / (self.right - self.left)

    def at(self, shares: complex) -> complex:
        """The place that lies these `shares` of half its width from its centre."""
        return complex(self.left + self.right, self.bottom + self.top) / 2 + shares * self.half


class Zoom(NamedTuple):
    """A picture enlarged so many `times` about (x, y). Those are shares of half its side, and so suit any radius."""

    times: float
    x: float
    y: float

    def box(self, whole: Box) -> Box:
        """What is in view of the square `whole`."""
        return Box.square(whole.half / self.times, whole.at(complex(self.x, self.y)))


def vertices(z: Complexes) -> Vertices:
    """The complex numbers `z` as pairs."""
    return list(zip(z.real.tolist(), z.imag.tolist(), strict=True))


def spread(model: Model) -> float:
    """The radius that holds all but the rarest points."""
    return min(model.rim, (math.sqrt(model.mode_count) + 2) / model.scale)
