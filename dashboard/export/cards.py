"""The cards of any view as one figure, on a grid that Matplotlib's constrained layout spaces."""

import itertools
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.layout_engine import ConstrainedLayoutEngine

from ginibre_core.sampling.sampler import Progress

from ..protocol.cards import Card
from .canvas import Canvas, house_style, text_height, wrapped
from .cell import Cell
from .request import Request

_MARGIN, _GAP = 0.1, 0.22  # inches


@house_style()
def write(request: Request, path: Path, progress: Progress) -> None:
    """Save the cards of `request` at `path`, with its link in the footer."""
    drawn(request, request.address, progress).save(path)


def drawn(request: Request, credit: str, progress: Progress) -> Canvas:
    """The cards of `request`, with `credit` in the footer. Draw and save the result within `house_style`."""
    assert request.content is not None
    cards, columns = request.content.cards, request.content.columns
    if not cards:
        raise ValueError("this view has no chart or picture that can be saved")
    across = sum(columns) / min(sum(columns[place[1]]) for place in places(cards, len(columns)))
    width = max(float(np.interp(across, (1, 2, 3), (5.6, 10.2, 13.2))), 3.4 * across)
    grid = _Grid(request, cards, columns, width)
    canvas = Canvas(request, width, grid.around + sum(grid.bodies))
    _Grid(request, cards, columns, canvas.width).draw(canvas, credit, progress)
    return canvas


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

    def __init__(self, request: Request, cards: Sequence[Card], columns: Sequence[float], width: float) -> None:
        content = request.content
        assert content is not None
        self._columns, self._places, inner = columns, places(cards, len(columns)), width - 2 * _MARGIN
        self.cells = [
            Cell(card, inner * sum(columns[place[1]]) / sum(columns) - _GAP)
            for card, place in zip(cards, self._places, strict=True)
        ]
        note = "  ·  ".join(filter(None, [content.note, content.tally.text if content.tally else ""]))
        self._heading = "" if request.bare else wrapped(content.heading, inner - _GAP, 15, bold=True)
        self._note = "" if request.bare else wrapped(note, inner - _GAP, 11)
        self._top = _MARGIN + (
            0 if request.bare else text_height(self._heading, 15) + text_height(self._note, 11) + 0.1
        )
        self._bottom = _MARGIN if request.bare else 0.25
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

    def draw(self, canvas: Canvas, credit: str, progress: Progress) -> None:
        stretch = 1.8 if any(cell.stretches for cell in self.cells) else 1
        height = min(canvas.height, self.around + stretch * sum(self.bodies))
        bottom = (canvas.height - height) / 2
        left, top = _MARGIN + _GAP / 2, bottom + height - _MARGIN - 0.05
        canvas.text(left, top, self._heading, 15, va="top", weight="bold")
        canvas.text(left, top - text_height(self._heading, 15) - 0.05, self._note, 11, va="top", muted=True)
        if not canvas.request.bare:
            canvas.footer(credit, bottom)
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
