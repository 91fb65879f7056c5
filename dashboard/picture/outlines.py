"""The edge of a window, as closed lines to draw."""

import numpy as np

from ginibre_core import Circle, Rectangle, Window
from ginibre_core.arrays import Complexes


def lines_of(window: Window) -> list[Complexes]:
    """Its outline, anticlockwise, and then any holes, clockwise. Each ends where it starts."""
    if isinstance(window, Circle):
        return [window.centre + window.radius * np.exp(2j * np.pi * np.linspace(0, 1, 361))]
    if isinstance(window, Rectangle):
        return [window.from_square(np.array([0.0, 1, 1, 0, 0]), np.array([0.0, 0, 1, 1, 0]))]
    return [np.array([*ring, ring[0]]) for ring in (window.vertices, *window.holes)]  # type: ignore[attr-defined]
