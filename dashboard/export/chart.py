"""A chart card, drawn with Matplotlib in the colours of `look.SERIES`."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from ..picture import look
from ..protocol.cards import Chart, LogChart, Series
from .canvas import TICK_SIZE, Canvas, text_width
from .paragraph import one_line

# In inches: the room around the axes, and the parts of a legend.
_LEFT, _BELOW, _RIGHT, _ABOVE = 0.8, 0.6, 0.15, 0.18
_KEY, _KEY_GAP, _LINE = 0.34, 0.2, 0.2


def known_series(card: Chart) -> dict[str, Series]:
    """The series that the page would draw, in its order."""
    return {role: card.series[role] for role in look.SERIES if role in card.series and len(card.series[role].x)}


def draw(canvas: Canvas, card: Chart, left: float, bottom: float, width: float, height: float) -> None:
    across, up = width - _LEFT - _RIGHT, height - _BELOW - _ABOVE
    axes = canvas.axes(left + _LEFT, bottom + _BELOW, across, up)
    for role, series in known_series(card).items():
        _draw_series(axes, role, series.x, series.y, canvas.scale)
    if isinstance(card, LogChart):
        axes.set_yscale("log")
        axes.yaxis.set(major_locator=LogLocator(numticks=6), minor_locator=NullLocator())
    else:
        axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_locator(MaxNLocator(3 if card.x.range[1] < 0.1 else 6, steps=[1, 2, 5, 10]))
    axes.set(xlim=card.x.range, ylim=card.y.range, axisbelow=True)
    if card.empty:
        axes.set(xticks=[], yticks=[])
        canvas.text(left + _LEFT + across / 2, bottom + _BELOW + up / 2, card.empty, TICK_SIZE, ha="center")
    axes.grid(color=canvas.colours.line, alpha=0.35, linewidth=0.8 * canvas.scale)
    style: dict[str, Any] = {"size": TICK_SIZE, "ha": "center", "color": canvas.colours.muted}
    canvas.text(left + _LEFT + across / 2, bottom + 0.14, one_line(card.x.label, across, TICK_SIZE), **style)
    upright: dict[str, Any] = style | {"rotation": 90, "rotation_mode": "anchor"}
    canvas.text(left + 0.12, bottom + _BELOW + up / 2, one_line(card.y.label, up + 0.5, TICK_SIZE), **upright)


class Legend:
    """The labelled series, running on like words."""

    def __init__(self, card: Chart, width: float) -> None:
        self._keys: list[tuple[str, str, float, int]] = []
        x, line = 0.0, 0
        for role, series in reversed(known_series(card).items()):
            if label := one_line(series.label, width - _KEY, TICK_SIZE):
                length = _KEY + text_width(label, TICK_SIZE)
                if x and x + length > width:
                    x, line = 0, line + 1
                self._keys.append((role, label, x, line))
                x += length + _KEY_GAP
        self.height = (line + 1) * _LINE if self._keys else 0

    def draw(self, canvas: Canvas, left: float, top: float) -> None:
        for role, label, x, line in self._keys:
            bottom = top - (line + 1) * _LINE
            key = canvas.axes(left + x, bottom, _KEY - 0.06, _LINE - 0.04)
            shapes = {"line": ([-1, 1], [0.5, 0.5]), "band": ([-1, 1, 1, -1], [0, 0, 1, 1]), "bars": ([0], [1])}
            _draw_series(key, role, *shapes.get(look.SERIES[role]["kind"], ([0], [0.5])), canvas.scale)
            key.set(xlim=(-1, 1), ylim=(0, 1))
            key.set_axis_off()
            canvas.text(left + x + _KEY, bottom + 0.03, label, TICK_SIZE, color=canvas.colours.muted)


def _draw_series(axes: Axes, role: str, x: Any, y: Any, scale: float) -> None:
    style, x, y = look.SERIES[role], np.asarray(x, float), np.asarray(y, float)
    colour = style["colour"]
    match style["kind"]:
        case "bars":
            axes.bar(x, y, look.BAR_WIDTH, color=colour, alpha=style["alpha"], linewidth=0)
        case "band":
            axes.fill(x, y, color=colour, alpha=style["alpha"], linewidth=0)
        case "line":
            axes.plot(x, y, color=colour, linestyle=style["dash"], linewidth=1.8 * scale)
        case "dots":
            axes.plot(x, y, "o", color=colour, markersize=4.5 * scale, markeredgewidth=0)
        case _:
            axes.plot(x, y, "o", color=colour, markersize=8 * scale, markeredgewidth=2 * scale, fillstyle="none")
