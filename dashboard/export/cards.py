"""The cards of any view, from `views/cards.py`, as one figure."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ginibre_core.sampling.sampler import Progress

from ..picture import frames
from ..protocol.cards import Card, Chart, LogChart, Notes, Pattern, Picture, Remark
from ..protocol.content import Gallery
from . import chart, pattern
from .canvas import Canvas, house_style
from .paragraph import Paragraph
from .request import Request
from .square import BAR_ROOM, Square, density_label

_COLUMN_INCHES = {1: 5.6, 2: 5.0, 3: 4.3}
_NARROW_COLUMN_INCHES = 3.4
_MARGIN, _GAP, _FOOTER, _LINE_GAP = 0.2, 0.25, 0.15, 0.06
_TICKS_LEFT, _TICKS_BELOW = 0.55, 0.4


@house_style()
def write(request: Request, path: Path, progress: Progress) -> None:
    drawn(request, request.address, progress).save(path)


def drawn(request: Request, credit: str, progress: Progress) -> Canvas:
    """The figure, with `credit` in its footer. Draw it and save it within `house_style`."""
    assert request.content is not None
    layout = _Layout(request.content, bare=request.bare)
    if size := request.size:  # widen or heighten the cards, rather than leave bands at the sides
        shape = size.width / size.height
        layout = _Layout(request.content, bare=request.bare, least_width=shape * layout.height)
        layout.heighten(layout.width / shape)
    canvas = Canvas(request, layout.width, layout.height)
    layout.draw(canvas, progress)
    if not request.bare:
        canvas.footer(credit)
    return canvas


class _Cell:
    """A card's title, its body and the notes under it. As it stands, a remark, which has no body."""

    stretches = False

    def __init__(self, card: Any, left: float, width: float, widened: float) -> None:
        """`width` is `widened` times the usual one. The height goes by the usual one."""
        self.card, self.left, self.width = card, left, width
        self.title = Paragraph(card.title, width, 12, bold=True)
        facts = [f"{name}: {fact}" for name, fact in card.facts.items()] if isinstance(card, Picture) else []
        self.notes = Paragraph("\n".join([card.note, *facts]), width, 10, muted=True)

    @property
    def head_height(self) -> float:
        return self.title.height

    @property
    def body_height(self) -> float:
        return 0

    def draw(self, canvas: Canvas, top: float, above: float, body: float) -> None:
        """The row's bodies start `above` inches under `top`, and are `body` inches high."""
        start = top - (above + body - self.title.height - self.notes.height) / 2 if body else top
        for paragraph, y in ((self.title, start), (self.notes, start - self.title.height)):
            paragraph.draw(canvas, self.left + self.width / 2, y, "center")


class _Chart(_Cell):
    stretches = True

    def __init__(self, card: Any, left: float, width: float, widened: float) -> None:
        super().__init__(card, left, width, widened)
        self._tall = width / widened > 4.5 and card.span[0] == 1
        self._legend = chart.Legend(card, width)

    @property
    def head_height(self) -> float:
        return self.title.height + self._legend.height

    @property
    def body_height(self) -> float:
        return 3.6 if self._tall else 2.6

    def draw(self, canvas: Canvas, top: float, above: float, body: float) -> None:
        self.title.draw(canvas, self.left, top)
        self._legend.draw(canvas, self.left, top - self.title.height)
        chart.draw(canvas, self.card, self.left, top - above - body, self.width, body)
        self.notes.draw(canvas, self.left, top - above - body)


class _Picture(_Cell):
    def __init__(self, card: Any, left: float, width: float, widened: float) -> None:
        right = BAR_ROOM if card.frame else 0.1
        self._side = width / widened - _TICKS_LEFT - right
        self._middle = left + (width + _TICKS_LEFT - right) / 2
        super().__init__(card, left, 2 * min(self._middle - left, left + width - self._middle), widened)

    @property
    def body_height(self) -> float:
        return self._side + _TICKS_BELOW + 0.1

    def draw(self, canvas: Canvas, top: float, above: float, body: float) -> None:
        card, frame, side = self.card, self.card.frame, self._side
        bottom = top - above - 0.1 - side
        self.title.draw(canvas, self._middle, top, "center")
        square = Square(canvas, card.plane, self._middle - side / 2, bottom, side, heat=bool(frame))
        if frame:
            square.show_heat(frames.decode(frame), frame.peak, density_label(card.remaining))
        points, marks = np.asarray(card.x) + 1j * np.asarray(card.y), np.array(card.marks)
        square.show_points({name: points[marks == name] for name in dict.fromkeys(card.marks)})
        self.notes.draw(canvas, self._middle, bottom - _TICKS_BELOW, "center")


class _Pattern(_Cell):
    def __init__(self, card: Any, left: float, width: float, widened: float) -> None:
        super().__init__(card, left, width, widened)
        self._size = pattern.size(card, width / widened)

    @property
    def body_height(self) -> float:
        return self._size[1]

    def draw(self, canvas: Canvas, top: float, above: float, body: float) -> None:
        self.title.draw(canvas, self.left, top)
        pattern.draw(canvas, self.card, self.left, top - above - self._size[1], *self._size)
        self.notes.draw(canvas, self.left, top - above - body)


class _Notes(_Cell):
    def __init__(self, card: Any, left: float, width: float, widened: float) -> None:
        super().__init__(card, left, width, widened)
        self._lines = [Paragraph(line, width, 10, muted=True) for line in card.lines]

    @property
    def body_height(self) -> float:
        return sum(line.height + _LINE_GAP for line in self._lines)

    def draw(self, canvas: Canvas, top: float, above: float, body: float) -> None:
        for paragraph in (self.title, *self._lines):
            paragraph.draw(canvas, self.left, top)
            top -= paragraph.height + _LINE_GAP


_CELLS = {Remark: _Cell, Chart: _Chart, LogChart: _Chart, Picture: _Picture, Pattern: _Pattern, Notes: _Notes}


class _Row:
    def __init__(self, cells: list[_Cell]) -> None:
        self.cells = cells
        self.above = max(cell.head_height for cell in cells)
        self.body = max(cell.body_height for cell in cells)

    @property
    def height(self) -> float:
        return self.above + self.body + max(cell.notes.height for cell in self.cells)


class _Layout:
    """A heading over rows of cards. A card of an unknown type is left out."""

    def __init__(self, content: Gallery, *, bare: bool, least_width: float = 0) -> None:
        cards = [card for card in content.cards if type(card) in _CELLS]
        if not cards:
            raise ValueError("this view has no chart or picture that can be saved")
        columns = _COLUMN_INCHES.get(len(content.columns), _NARROW_COLUMN_INCHES) * np.divide(
            content.columns, np.mean(content.columns)
        )
        spaces = 2 * _MARGIN + _GAP * (len(columns) - 1)
        self.width = max(sum(columns) + spaces, least_width)
        widened = (self.width - spaces) / sum(columns)
        self._rows = list(_rows(cards, [width * widened for width in columns], widened))
        note = "  ·  ".join(filter(None, [content.note, content.tally.text if content.tally else ""]))
        inner = self.width - 2 * _MARGIN
        heading = [Paragraph(content.heading, inner, 15, bold=True), Paragraph(note, inner, 11, muted=True)]
        self._heading = [] if bare else heading
        self._fixed = 2 * _MARGIN + (0 if bare else sum(part.height for part in heading) + _GAP + _FOOTER)

    @property
    def height(self) -> float:
        return self._fixed + sum(row.height for row in self._rows) + _GAP * (len(self._rows) - 1)

    def heighten(self, height: float) -> None:
        """Share any spare height among the rows of charts, up to twice their own."""
        rows, spare = [row for row in self._rows if any(cell.stretches for cell in row.cells)], height - self.height
        for row in rows:
            row.body += min(max(spare, 0) / len(rows), row.body)

    def draw(self, canvas: Canvas, progress: Progress) -> None:
        top = self.height - _MARGIN
        for paragraph in self._heading:
            paragraph.draw(canvas, _MARGIN, top)
            top -= paragraph.height
        top -= _GAP if self._heading else 0
        for done, row in enumerate(self._rows):
            progress(done, len(self._rows))
            for cell in row.cells:
                cell.draw(canvas, top, row.above, row.body)
            top -= row.height + _GAP


def _rows(cards: list[Card], columns: list[float], widened: float) -> Iterator[_Row]:
    cells: list[_Cell] = []
    column = 0
    for card in cards:
        if cells and column + card.span[0] > len(columns):
            yield _Row(cells)
            cells, column = [], 0
        taken = columns[column : column + card.span[0]]
        left = _MARGIN + sum(columns[:column]) + _GAP * column
        cells.append(_CELLS[type(card)](card, left, sum(taken) + _GAP * (len(taken) - 1), widened))
        column += len(taken)
    yield _Row(cells)
