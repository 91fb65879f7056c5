"""A chart card, drawn with Matplotlib in the colours of `look.SERIES`."""

import math
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullLocator

from ..picture import look
from ..protocol.cards import Chart, LogChart, Series
from .canvas import TICK_SIZE, Canvas, power_of_ten, round_ticks, text_width, wrapped, write_in_full

_KEY, _LINE = 0.45, 0.2  # inches: a legend's key with its gaps, and one line of it


def draw(canvas: Canvas, axes: Axes, card: Chart, across: float, up: float) -> None:
    """Draw `card` on `axes` of `canvas`, which will be about `across` by `up` inches."""
    drawn = {role: _draw_series(axes, role, series, canvas.scale) for role, series in _known_series(card).items()}
    if isinstance(card, LogChart):
        axes.set_yscale("log")
        axes.yaxis.set(major_locator=LogLocator(numticks=min(2 + int(2 * up), 6)), minor_locator=NullLocator())
        if not canvas.exponents:
            axes.yaxis.set_major_formatter(lambda value, _: power_of_ten(round(math.log10(value))))
    else:
        axes.yaxis.set_major_locator(round_ticks(min(3 * up, 5)))
    axes.xaxis.set_major_locator(round_ticks(min(across, 3) if card.x.range[1] < 0.1 else min(2 * across, 6)))
    axes.set(xlim=card.x.range, ylim=card.y.range, axisbelow=True)
    if not isinstance(card, LogChart):
        write_in_full(axes.yaxis)
    if card.empty:
        axes.set(xticks=[], yticks=[])
        canvas.beside(axes, (0.5, 0.5), (0, 0), wrapped(card.empty, across, TICK_SIZE), TICK_SIZE, ha="center")
    axes.grid(color=canvas.colours.line, alpha=0.35, linewidth=0.8 * canvas.scale)
    style: dict[str, Any] = canvas.lettering(TICK_SIZE, muted=True) | {"labelpad": 4 * canvas.scale}
    axes.set_xlabel(wrapped(card.x.label, across, TICK_SIZE, lines=2), **style)
    axes.set_ylabel(wrapped(card.y.label, up + 0.3, TICK_SIZE, lines=2), **style)
    labels, columns = _legend(card, across)
    if labels:
        legend = axes.legend(
            [drawn[role] for role in labels], labels.values(), loc="lower left", bbox_to_anchor=(0, 1), ncols=columns,
            frameon=False, borderpad=0, borderaxespad=0.4, handlelength=1.7, handletextpad=0.5, columnspacing=1,
            labelspacing=0.3, fontsize=style["size"], labelcolor=style["color"],
        )  # fmt: skip
        for text in legend.get_texts():
            text.set_parse_math(False)


def legend_height(card: Chart, width: float) -> float:
    """The inches that the legend of `card` takes over axes `width` inches wide."""
    labels, columns = _legend(card, width)
    return _LINE * math.ceil(len(labels) / columns) + _LINE * sum(label.count("\n") for label in labels.values())


def _legend(card: Chart, width: float) -> tuple[dict[str, str], int]:
    """The labels by role, and how many columns of them fit."""
    labelled = [(role, series.label) for role, series in reversed(_known_series(card).items()) if series.label]
    labels = {role: wrapped(label, width - _KEY, TICK_SIZE, lines=2) for role, label in labelled}
    widths = sorted((_KEY + text_width(label, TICK_SIZE) for label in labels.values()), reverse=True)
    return labels, max(1, sum(sum(widths[: count + 1]) <= width + 0.14 for count in range(len(widths))))


def _known_series(card: Chart) -> dict[str, Series]:
    """The series that the page would draw, in its order."""
    return {role: card.series[role] for role in look.SERIES if role in card.series and len(card.series[role].x)}


def _draw_series(axes: Axes, role: str, series: Series, scale: float) -> Any:
    style, x, y = look.SERIES[role], series.x, series.y
    colour = style["colour"]
    match style["kind"]:
        case "bars":
            return axes.bar(x, y, look.BAR_WIDTH, color=colour, alpha=style["alpha"], linewidth=0)
        case "band":
            return axes.fill(x, y, color=colour, alpha=style["alpha"], linewidth=0)[0]
        case "line":
            return axes.plot(
                x, y, color=colour, linestyle=style["dash"], linewidth=0.72 * style.get("width", 2.5) * scale
            )[0]
        case "dots":
            return axes.plot(x, y, "o", color=colour, markersize=4.5 * scale, markeredgewidth=0)[0]
    return axes.plot(x, y, "o", color=colour, markersize=8 * scale, markeredgewidth=2 * scale, fillstyle="none")[0]
