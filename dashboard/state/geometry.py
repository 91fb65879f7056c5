"""Where in the plane a model's points lie, and which part of it is in view."""

import math
from typing import NamedTuple

from ginibre_core import Model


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


def has_rim(model: Model) -> bool:
    """Whether the points keep to a disc. If not, the page's radius only draws a circle."""
    return math.isfinite(model.rim)


def usual_radius(model: Model) -> float:
    """The rim, or for a model with none, the radius at which its points thin out."""
    return model.rim if has_rim(model) else math.sqrt(model.mode_count) / model.scale


def spread(model: Model) -> float:
    """The radius that holds all but the rarest points."""
    return min(model.rim, (math.sqrt(model.mode_count) + 2) / model.scale)


def circle_in_view(model: Model, radius: float) -> bool:
    """False for a circle so large that drawing it would shrink the points to a speck."""
    return radius <= 3 * spread(model)
