"""The cards of any view as one figure, on a grid that Matplotlib's constrained layout spaces."""

import itertools
from collections.abc import Iterator, Sequence
from pathlib import Path

import msgspec
import numpy as np
from matplotlib.layout_engine import ConstrainedLayoutEngine

from ginibre_core.process import Progress

from ..protocol.cards import Card, Chart
from ..protocol.content import Gallery
from .canvas import Canvas, house_style, text_height, wrapped
from .cell import Cell
from .request import Request
from .selection import Entries

_MARGIN, _GAP = 0.05, 0.22  # inches
_TYPE, _SMALL_TYPE = (15, 11, 12), (12, 10, 10)  # points: the heading, its note and the cards' titles


@house_style()
def write(request: Request, path: Path, progress: Progress) -> None:
    """Save the cards of `request` at `path`, with its link in the footer."""
    drawn(request, request.address, progress).save(path)


def drawn(request: Request, credit: str, progress: Progress) -> Canvas:
    """The cards of `request`, with `credit` in the footer. Draw and save the result within `house_style`."""
    content = _shown(request)
    if request.settings.card and request.content and request.content.tally:
        credit = f"{request.content.tally.text}  ·  {credit}"
    columns = content.columns
    across = sum(columns) / min(sum(columns[place[1]]) for place in places(content.cards, len(columns)))
    width = max(float(np.interp(across, (1, 2, 3), (5.6, 10.2, 13.2))), 3.4 * across)
    grid = _Grid(content, width, 0 if request.bare else 0.22, _TYPE)
    canvas = Canvas(request, width, grid.around + sum(grid.bodies))
    footer = canvas.footer(credit)
    if canvas.cramped:
        own, *others = (_Grid(one, canvas.width, footer, _SMALL_TYPE) for one in _arrangements(content))
        best = max([own, *others], key=lambda one: one.ease(canvas.height))
        grid = own if own.ease(canvas.height) >= max(1, 0.75 * best.ease(canvas.height)) else best
        if grid.ease(canvas.height) < 1:
            raise canvas.too_small("view" if len(content.cards) > 1 else "card", len(content.cards))
    else:
        grid = _Grid(content, canvas.width, footer, _TYPE)
    grid.draw(canvas, progress)
    return canvas


def _shown(request: Request) -> Gallery:
    """The heading, the cards and the columns that the figure has."""
    content, cards = request.content, list(request.cards.values())
    if content is None or not cards:
        raise ValueError("this view has no chart or picture that can be saved")
    if request.settings.card:
        return _in_columns(Gallery(heading="", cards=cards), 1)
    note = "  ·  ".join(filter(None, [content.note, content.tally.text if content.tally else ""]))
    heading, note = ("", "") if request.bare else (content.heading, note)
    shown = Gallery(heading=heading, note=note, cards=cards, columns=content.columns)
    return _in_columns(shown, len(cards)) if isinstance(cards[0], Entries) else shown


def _arrangements(content: Gallery) -> Iterator[Gallery]:
    """The page's own grid, and then ever fewer equal columns, unless that would part a chart from its picture."""
    yield content
    if len(content.cards) <= len(content.columns) or all(isinstance(card, Chart) for card in content.cards):
        for count in range(min(len(content.columns), len(content.cards)), 0, -1):
            yield _in_columns(content, count)


def _in_columns(content: Gallery, count: int) -> Gallery:
    cards = [msgspec.structs.replace(card, span=(1, 1)) for card in content.cards]
    return msgspec.structs.replace(content, cards=cards, columns=(1,) * count)


def places(cards: Sequence[Card], columns: int) -> list[tuple[slice, slice]]:
    """The rows and the columns that each of `cards` takes in a CSS grid of so many `columns`."""
    found, taken, starts = [], set[tuple[int, int]](), itertools.count()
    for card in cards:
        wide, tall = min(card.span[0], columns), card.span[1]
        for row, column in (divmod(start, columns) for start in starts):
            covered = set(itertools.product(range(row, row + tall), range(column, column + wide)))
            if column + wide <= columns and not covered & taken:
                break
        taken |= covered
        found.append((slice(row, row + tall), slice(column, column + wide)))
    return found


class _Grid:
    """A heading over the cards, at one width. Matplotlib cannot choose a figure's height, so this estimates it."""

    def __init__(self, content: Gallery, width: float, footer: float, sizes: tuple[int, int, int]) -> None:
        self._large, self._small, title_size = sizes
        cards, columns = content.cards, content.columns
        self._columns, self._places, inner = columns, places(cards, len(columns)), width - 2 * _MARGIN
        self.cells = [
            Cell(card, inner * sum(columns[place[1]]) / sum(columns) - _GAP, title_size)
            for card, place in zip(cards, self._places, strict=True)
        ]
        self._heading = wrapped(content.heading, inner - _GAP, self._large, bold=True)
        self._note = wrapped(content.note, inner - _GAP, self._small)
        words = text_height(self._heading, self._large) + text_height(self._note, self._small)
        self._top = _MARGIN + (words + 0.12 if words else 0)
        self._bottom = footer or _MARGIN
        above, below, self.bodies = np.zeros((3, max(rows.stop for rows, _ in self._places)))
        for cell, (rows, _) in zip(self.cells, self._places, strict=True):
            above[rows.start] = max(above[rows.start], cell.above)
            below[rows.stop - 1] = max(below[rows.stop - 1], cell.below + _GAP)
        # The words between the rows that a card spans add to its height.
        self._between = [sum(above[rows][1:] + below[rows][:-1]) for rows, _ in self._places]
        for cell, (rows, _), between in zip(self.cells, self._places, self._between, strict=True):
            self.bodies[rows] = np.maximum(self.bodies[rows], max(cell.body - between, 0.3) / (rows.stop - rows.start))
        self._above = above
        self.around = self._top + sum(above + below) + self._bottom

    def heights(self, height: float) -> list[float]:
        """What a figure of this `height` leaves for each cell's axes."""
        rows = self.bodies * (height - self.around) / sum(self.bodies)
        return [sum(rows[place[0]]) + between for place, between in zip(self._places, self._between, strict=True)]

    def ease(self, height: float) -> float:
        """That of the most cramped cell, in a figure of this `height`."""
        return min(cell.ease(body) for cell, body in zip(self.cells, self.heights(height), strict=True))

    def draw(self, canvas: Canvas, progress: Progress) -> None:
        stretch = 1.8 if any(cell.stretches for cell in self.cells) else 1
        height = min(canvas.height, self.around + stretch * sum(self.bodies))
        bottom = (canvas.height - height) / 2
        left, top = _MARGIN + _GAP / 2, bottom + height - _MARGIN - 0.05
        canvas.text(left, top, self._heading, self._large, va="top", weight="bold")
        top -= text_height(self._heading, self._large) + 0.05
        canvas.text(left, top, self._note, self._small, va="top", muted=True)
        # The axes start too wide, or Matplotlib would take the words that overhang them for margins.
        grid = canvas.figure.add_gridspec(
            len(self.bodies), len(self._columns), width_ratios=self._columns, height_ratios=self.bodies,
            left=0, right=1, wspace=0,
        )  # fmt: skip
        for done, (cell, place, body) in enumerate(zip(self.cells, self._places, self.heights(height), strict=True)):
            progress(done, len(self.cells))
            cell.draw(canvas, canvas.styled(canvas.figure.add_subplot(grid[place])), body, self._above[place[0].start])
        box = canvas.box(_MARGIN, bottom + self._bottom, canvas.width - 2 * _MARGIN, height - self._top - self._bottom)
        pad = canvas.scale * _GAP / 2
        ConstrainedLayoutEngine(w_pad=pad, h_pad=pad, wspace=0, hspace=0, rect=box).execute(canvas.figure)
