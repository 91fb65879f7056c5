"""A pattern card: points in a window anywhere in the plane."""

from matplotlib.axes import Axes
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path

from ..picture import look
from ..protocol.cards import Pattern, Ring, Sides
from .canvas import Canvas, round_ticks, write_in_full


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
    axes.scatter(card.x, card.y, s=diameter**2, color=look.MARKS[card.mark]["fill"], linewidths=0, zorder=3)
    axes.set(xlim=card.box[:2], ylim=card.box[2:], aspect="equal")
    for axis, length in ((axes.xaxis, across), (axes.yaxis, up)):
        axis.set_major_locator(round_ticks(1.4 * length))
        write_in_full(axis)
        if length < 0.5:  # room for one number
            low, high = axis.get_view_interval()
            axis.set_ticks([tick for tick in axis.get_majorticklocs() if low <= tick <= high][-1:])


def _window(sides: Sides, rings: list[Ring]) -> Patch:
    x0, x1, y0, y1 = sides
    rings = rings or [[(x0, y0), (x1, y0), (x1, y1), (x0, y1)]]
    return PathPatch(Path.make_compound_path(*(Path([*ring, ring[0]], closed=True) for ring in rings)))
