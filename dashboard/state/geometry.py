"""Where in the plane a model's points lie."""

import math

from ginibre_core import Model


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
