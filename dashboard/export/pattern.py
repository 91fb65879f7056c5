"""A pattern card: points in a rectangle anywhere in the plane."""

from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from ..picture import look
from ..protocol.cards import Pattern
from .canvas import Canvas

_LEFT, _BELOW, _RIGHT, _ABOVE = 0.6, 0.5, 0.15, 0.2  # inches around the axes


def size(card: Pattern, most: float) -> tuple[float, float]:
    """The width and the height that it takes, with its ticks, in a column `most` inches wide."""
    x0, x1, y0, y1 = card.box
    scale = (most - _LEFT - _RIGHT) / max(x1 - x0, y1 - y0)
    return scale * (x1 - x0) + _LEFT + _RIGHT, scale * (y1 - y0) + _BELOW + _ABOVE


def draw(canvas: Canvas, card: Pattern, left: float, bottom: float, width: float, height: float) -> None:
    across, up = width - _LEFT - _RIGHT, height - _BELOW - _ABOVE
    axes = canvas.axes(left + _LEFT, bottom + _BELOW, across, up)
    if card.window:
        x0, x1, y0, y1 = card.window
        outline = (x0, y0), x1 - x0, y1 - y0
        axes.add_patch(Rectangle(*outline, facecolor=canvas.colours.panel, linewidth=0))
        axes.add_patch(Rectangle(*outline, fill=False, ec=canvas.colours.muted, lw=canvas.scale, zorder=4))
    diameter = card.marker * 72 * max(across, up) * canvas.scale
    axes.scatter(card.x, card.y, s=diameter**2, color=look.MARKS[card.mark]["fill"], linewidths=0, zorder=3)
    axes.set(xlim=card.box[:2], ylim=card.box[2:])
    for axis, length in ((axes.xaxis, across), (axes.yaxis, up)):
        axis.set_major_locator(MaxNLocator(max(round(1.4 * length), 2), steps=[1, 2, 5, 10]))
