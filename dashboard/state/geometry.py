"""Where in the plane a model's points lie, and which part of it is in view."""

import math
from typing import NamedTuple

from ginibre_core import Model

Box = tuple[float, float, float, float]
"""The left, right, bottom and top of a rectangle."""


class Zoom(NamedTuple):
    """A picture enlarged so many `times` about (x, y). Those are shares of half its side, and so suit any radius."""

    times: float
    x: float
    y: float

    def box(self, extent: float) -> Box:
        """What is in view in a square with half the side `extent`."""
        x, y, half = extent * self.x, extent * self.y, extent / self.times
        return x - half, x + half, y - half, y + half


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
