"""One card on its axes, with its title above and its notes below."""

import numpy as np
from matplotlib.axes import Axes

from ..picture import frames
from ..protocol.cards import Card, Chart, Notes, Picture
from . import chart
from .canvas import TICK_SIZE, Canvas, text_height, wrapped
from .selection import Entries
from .square import BAR_ROOM, Square, density_label

_TICKS_LEFT, _TICKS_BELOW, _LABEL = 0.42, 0.26, 0.22  # inches
_LEAST_SIDE = 0.95


class Cell:
    """A `card` in a column `width` inches wide. It needs `above` and `below` for words, and `body` for its axes."""

    def __init__(self, card: Card, width: float, title_size: float) -> None:
        self.card, self.stretches, self._title_size = card, isinstance(card, Chart), title_size
        self.across, self._ticks, self._legend, self._text = width - _TICKS_LEFT, _TICKS_BELOW, 0.0, ""
        notes, self._centred = [card.note], isinstance(card, Picture | Entries)
        self._shape = card.plane.box.shape if isinstance(card, Picture) else 1
        if isinstance(card, Chart):
            self.across, self._ticks = self.across - _LABEL, _TICKS_BELOW + _LABEL + 0.05
            self._legend, self.body = chart.legend_height(card, self.across), min(0.55 * self.across + 0.2, 2.6)
        elif isinstance(card, Picture):
            self.across -= BAR_ROOM if card.frame else 0
            self.body = self.across * min(self._shape, 1)
            self._legend = 0.1 if card.frame else 0  # for the colour bar's power of ten
            notes += [f"{name}: {fact}" for name, fact in card.facts.items()]
        elif isinstance(card, Entries):
            self.body = self.across
        else:
            lines, notes = [*notes, *(f"• {line}" for line in (card.lines if isinstance(card, Notes) else ()))], []
            self._text = "\n".join(wrapped(line, self.across, TICK_SIZE) for line in lines if line)
            self._ticks, self.body = 0, text_height(self._text, TICK_SIZE)
        room = width - 0.15 if self.stretches else self.across + 0.15 * self._centred
        room += 2 * _TICKS_LEFT if isinstance(card, Picture) and card.frame else 0  # over the colour bar
        self._title = wrapped(card.title, room, title_size, bold=True)
        self._notes = wrapped("\n".join(notes), room, TICK_SIZE)
        self.above = text_height(self._title, title_size) + self._legend + 0.08
        self.below = self._ticks + text_height(self._notes, TICK_SIZE)

    def ease(self, height: float) -> float:
        """How many times the least readable size the card has, on axes of this `height`. Under 1, it does not fit."""
        if self.stretches:
            return min(self.across / 1.5, height) / _LEAST_SIDE
        if not self._centred:
            return self.across / _LEAST_SIDE if height >= self.body else 0
        return self._longer_side(height) / _LEAST_SIDE

    def _longer_side(self, height: float) -> float:
        return min(self.across, height / self._shape) * max(self._shape, 1)

    def draw(self, canvas: Canvas, axes: Axes, height: float, above: float) -> None:
        """Draw the card on `axes` of `canvas`, about `height` inches high, with its title `above` them."""
        card = self.card
        if isinstance(card, Chart):
            chart.draw(canvas, axes, card, self.across, height)
        elif isinstance(card, Picture):
            side, zoom = self._longer_side(height), canvas.request.settings.zoom
            square = Square(canvas, axes, card.plane, side, zoom, heat=bool(card.frame))
            if card.frame:
                square.show_heat(frames.decode(card.frame), card.frame.peak, density_label(card.remaining))
            points, marks = np.asarray(card.x) + 1j * np.asarray(card.y), np.array(card.marks)
            if card.reach:
                square.show_covered(points, card.reach)
            square.show_points({name: points[marks == name] for name in dict.fromkeys(card.marks)})
        elif isinstance(card, Entries):
            from . import matrix  # it imports the views, which is slow

            matrix.draw(canvas, axes)
        else:
            axes.set_axis_off()
            canvas.beside(axes, (0, 1), (0, 0), self._text, TICK_SIZE, va="top", muted=True, in_layout=False)
        axes.set_anchor("N")
        x, align = (0.5, "center") if self._centred else (0, "left")
        shift = -(_TICKS_LEFT + _LABEL) if self.stretches else 0
        canvas.beside(axes, (x, 1), (shift, above), self._title, self._title_size, ha=align, va="top", weight="bold")
        canvas.beside(axes, (x, 0), (shift, -self._ticks), self._notes, TICK_SIZE, ha=align, va="top", muted=True)
