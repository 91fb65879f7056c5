"""A pattern card: points in a window anywhere in the plane."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path

from ginibre_core.arrays import Flags

from ..picture import look
from ..protocol.cards import Pattern, Ring, Sides
from .canvas import Canvas, round_ticks, write_in_full

_VEILED = 0.35  # the opacity of a point outside the window, as on the page
_EDGE = 1e-3  # of the window's longer side; `rings` stray from its edge by less


def shape(card: Pattern) -> float:
    """The height of the box of `card`, over its width."""
    x0, x1, y0, y1 = card.box
    return (y1 - y0) / (x1 - x0)


def draw(canvas: Canvas, axes: Axes, card: Pattern, across: float) -> None:
    """Draw `card` on `axes` of `canvas`, which will be about `across` inches wide."""
    up = across * shape(card)
    if card.window:
        axes.add_patch(_window(card.window, card.rings)).set(facecolor=canvas.colours.panel, linewidth=0)
        axes.add_patch(_window(card.window, card.rings)).set(
            fill=False, ec=canvas.colours.muted, lw=canvas.scale, zorder=4
        )
    diameter = card.marker * 72 * max(across, up) * canvas.scale
    colours = [to_rgba(look.MARKS[card.mark]["fill"], 1 if inside else _VEILED) for inside in _inside(card)]
    axes.scatter(card.x, card.y, s=diameter**2, color=colours, linewidths=0, zorder=3)
    axes.set(xlim=card.box[:2], ylim=card.box[2:], aspect="equal")
    for axis, length in ((axes.xaxis, across), (axes.yaxis, up)):
        axis.set_major_locator(round_ticks(1.4 * length))
        write_in_full(axis)
        if length < 0.5:  # room for one number
            low, high = axis.get_view_interval()
            axis.set_ticks([tick for tick in axis.get_majorticklocs() if low <= tick <= high][-1:])


def _paths(sides: Sides, rings: list[Ring]) -> list[Path]:
    x0, x1, y0, y1 = sides
    return [Path([*ring, ring[0]], closed=True) for ring in rings or [[(x0, y0), (x1, y0), (x1, y1), (x0, y1)]]]


def _window(sides: Sides, rings: list[Ring]) -> Patch:
    return PathPatch(Path.make_compound_path(*_paths(sides, rings)))


def _inside(card: Pattern) -> Flags:
    """Which points are in the window, or on its edge."""
    if not card.window:
        return np.ones(len(card.x), bool)
    # A radius widens an anticlockwise path and narrows a clockwise one.
    points, slack = np.column_stack([card.x, card.y]), _EDGE * np.diff(card.window)[::2].max()
    outline, *holes = (path.contains_points(points, radius=slack) for path in _paths(card.window, card.rings))
    return outline & ~np.any(holes, axis=0)
