"""What every format is read into: labelled columns of text."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from ..spaces.windows import Rectangle
from . import limits, numerals
from .errors import UnclearInput
from .wording import LONGEST_NAME, listed, plain, quoted

_SAMPLE = 300
_MOST_UNREAD = 0.05  # of the rows. Points that are lost lower β in proportion
_STRAY_ROWS = 2
T = TypeVar("T")


class Row(NamedTuple):
    """A line, row or feature of a file."""

    number: int
    """Where the user finds it in the file, counted from 1."""
    cells: list[str]


class NoPoints(ValueError):
    """The input was understood, but holds no table of points."""

    def __init__(self, reason: str = "it is empty") -> None:
        super().__init__(reason)

    def __str__(self) -> str:
        needed = "each row needs two numbers such as “1.5, 2” or one such as “1.5+2i”"
        return f"no points were found; {needed}, but {self.args[0]}"


@dataclass
class Table:
    """The rows below a header, with notes on how they were found. `labels` has a different name for each column."""

    header: list[str]
    """The file's own word for each column, or ""."""
    rows: list[Row]
    place: str
    """What a row's number counts: a line, a row or a feature."""
    notes: list[str] = field(default_factory=list)
    coordinates: tuple[int, int] | None = None
    """The columns of x and y, where the format fixes them."""
    window: Rectangle | None = None
    """The window of the first two columns, where the file states it."""
    system: str = ""
    """The map system, where the file names one for all its points."""
    decimal_comma: bool = False
    """Whether the format suggests decimal commas, as semicolons between the cells do."""
    padded: bool = False
    """Whether the columns are of different lengths, with empty cells below the shorter."""

    def __post_init__(self) -> None:
        limits.check(len(self.rows), limits.MAX_ROWS, "rows")
        limits.check(len(self.header), limits.MAX_COLUMNS, "columns")
        limits.check(len(self.header) * len(self.rows), limits.MAX_CELLS, "cells")
        self.header = [plain(word[:LONGEST_NAME]) for word in self.header]
        words = [word or f"column {position}" for position, word in enumerate(self.header, 1)]
        uses = Counter(words)
        self.labels = [word if uses[word] == 1 else f"{word} (column {at})" for at, word in enumerate(words, 1)]

    def column(self, position: int) -> list[str]:
        """The cell at `position` of each row."""
        return cells_at(self.rows, position)


def cells_at(rows: Sequence[Row], position: int) -> list[str]:
    """The cell at `position` of each of `rows`, or "" where a row is too short."""
    return [cells[position] if position < len(cells) else "" for _, cells in rows]


def first_word(rows: Sequence[Row], position: int, place: str) -> str:
    """A clause that quotes the first cell at `position` of `rows` that is no number, or says that there is none."""
    cells = zip(rows, cells_at(rows, position), strict=True)
    words = (f"{place} {n} has {quoted(cell)}" for (n, _), cell in cells if cell and not numerals.is_number(cell))
    return next(words, "it is empty")


def check_few_unread(unread: Sequence[Row], total: int, place: str, fault: str) -> None:
    """Raise `UnclearInput` unless the rows that are `unread` for this `fault` are too few of `total` to sway a fit."""
    if len(unread) > max(_STRAY_ROWS, _MOST_UNREAD * total):
        raise UnclearInput(
            f"{len(unread):,} {place}s of {total:,} have {fault}, and leaving them out would lower β; "
            f"mend them, starting at {place} {unread[0].number}, which has {listed(unread[0].cells)}"
        )


def trimmed(cells: list[str]) -> list[str]:
    """`cells` without the empty ones at their end."""
    return cells[: next((end for end in range(len(cells), 0, -1) if cells[end - 1]), 0)]


def spread(items: Sequence[T]) -> Sequence[T]:
    """A few hundred of `items` from end to end, enough to tell a layout by."""
    return items[:: len(items) // _SAMPLE | 1]


def holds_numbers(cells: Sequence[str]) -> bool:
    """Whether at least half of the `cells` that are not missing are numbers."""
    filled = spread([cell for cell in cells if not numerals.is_missing(cell)])
    return 2 * sum(map(numerals.is_number, filled)) >= len(filled) > 0


def holds_point(cells: Sequence[str]) -> bool:
    """Whether `cells` include two real numbers or a complex one."""
    return sum(map(numerals.is_real, cells)) >= 2 or any(map(numerals.is_complex, cells))
