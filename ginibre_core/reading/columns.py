"""Decide which columns of a table hold the points."""

import numbers
import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ..arrays import Complexes
from . import geography, names, numerals
from .errors import UnclearInput
from .layout import no_points
from .table import Row, Table, cells_at, first_word, holds_numbers, spread
from .wording import LONGEST_NAME, listed, plain, quoted

Column = str | int

_PLACES = re.compile(r"\d\.\d+[,;\s]++-?\d+\.\d|(?:POINT|POLYGON|LINESTRING)[ ZM]*\(|^0[01]0[01]0000[\dA-F]{30}", re.I)


class AmbiguousColumns(ValueError):
    """More than one choice of columns makes sense, so `read_points` needs `columns`.

    Args:
        message: what to tell the user.
        choices: the labels to choose among, kept as the tuple `choices`.
    """

    def __init__(self, message: str, choices: Sequence[str]) -> None:
        super().__init__(message, tuple(choices))
        self.choices = tuple(choices)

    def __str__(self) -> str:
        return str(self.args[0])


def usable(table: Table) -> list[int]:
    """The positions of the columns of `table` that hold numbers."""
    return [position for position in range(len(table.labels)) if holds_numbers(table.column(position))]


def find(table: Table, column: Column) -> int:
    """The position in `table` of a `column` given by its label, or by its number counted from 1; or a ValueError."""
    text = plain(str(column))
    if isinstance(column, bool) or not isinstance(column, numbers.Integral):
        for fold in (str, str.casefold):
            matches = [position for position, label in enumerate(table.labels) if fold(label) == fold(text)]
            if len(matches) == 1:
                return matches[0]
    if text.isdecimal() and len(text) < 9 and 1 <= int(text) <= len(table.labels):
        return int(text) - 1
    raise ValueError(
        f"there is no column {quoted(text)}; give a number from 1 to {len(table.labels)} "
        f"or one of {listed(table.labels)}"
    )


def given(table: Table, columns: Sequence[Column], numeric: list[int]) -> tuple[int, ...]:
    """The positions of the user's `columns`, or a ValueError unless they are two real or one complex of `numeric`."""
    chosen = tuple(dict.fromkeys(find(table, column) for column in columns))
    _require_numbers(table, chosen, numeric)
    if [is_complex(table, position) for position in chosen] not in ([True], [False, False]):
        labels = listed([table.labels[position] for position in chosen])
        raise ValueError(f"choose two different columns of real numbers, or one of complex numbers, not {labels}")
    return chosen


def evident(table: Table, numeric: list[int], selectors: Sequence[int]) -> tuple[int, ...]:
    """The positions of the only columns of `table`, among the `numeric`, that make sense as its points.

    `selectors` are the columns that pick a kind of point. Raises `AmbiguousColumns` if there is no one choice.
    """
    named = [table.coordinates] if table.coordinates else names.pairs(table.header)
    if len(named) == 1:
        _require_numbers(table, named[0], numeric)
    complexes = [position for position in numeric if is_complex(table, position)]
    reals = set(numeric).difference(complexes)
    options: list[tuple[int, ...]] = [pair for pair in named if reals.issuperset(pair)]
    options = options or [(position,) for position in complexes]
    if len(options) == 1:
        return options[0]
    if len(numeric) < 2:
        raise no_points(table.rows, table.place)
    rest = [at for at in numeric if at not in selectors and not _numbers_the_rows(table, at, spare=len(numeric) > 2)]
    unread = next((at for at in range(len(table.labels)) if at not in numeric and _holds_places(table, at)), None)
    if len(rest) == 2 and not options and unread is None:
        return tuple(rest)
    labels = [table.labels[position] for position in numeric]
    wanted = "one that holds the points" if len(complexes) > 1 else "two that hold x and y"
    turn = ". If x and y are rows, save them as columns" if len(table.rows) == 2 < len(labels) else ""
    if unread is not None:
        turn = (
            f". If the places are in {quoted(table.labels[unread])}, save each as two plain numbers or as POINT (x y)"
        )
    raise AmbiguousColumns(f"the columns of numbers are {listed(labels)}; choose the {wanted}{turn}", labels)


def is_complex(table: Table, position: int) -> bool:
    """Whether the column of `table` at `position` holds complex numbers."""
    cells = spread(table.column(position))
    # One entry such as "2i" among house numbers does not make a column complex.
    return 4 * sum(map(numerals.is_complex, cells)) > sum(map(numerals.is_real, cells))


def is_wkt(table: Table, position: int) -> bool:
    """Whether the column of `table` at `position` holds points such as `POINT (1 2)`."""
    return any(map(numerals.wkt_point, spread(table.column(position))))


def points_in(table: Table, rows: Sequence[Row], taken: Sequence[int]) -> Complexes:
    """The point in the columns `taken` of each of these `rows` of `table`, not finite where it lacks one."""
    if len(taken) == 1:
        return numerals.complexes(cells_at(rows, taken[0]))
    values = numerals.reals(cells_at(rows, taken[0]) + cells_at(rows, taken[1]), table.decimal_comma)
    return np.column_stack(np.split(values, 2)).view(complex)[:, 0]


def map_system(table: Table, taken: Sequence[int]) -> str:
    """The map system of the points in the columns `taken` of `table`, or "". Raises `UnclearInput` if there are two."""
    if table.coordinates and set(taken) == set(table.coordinates):
        return table.system
    points = (numerals.wkt_point(cell) for cell in table.column(taken[0]) if "=" in cell)
    systems = sorted({point["system"].lstrip("0") for point in points if point and point["system"]} - {""})
    if len(systems) > 1:
        first, second = map(geography.named, systems[:2])
        raise UnclearInput(f"some points are in {first} and some in {second}; export all in one map system")
    return systems[0] if systems else ""


def oriented(table: Table, taken: tuple[int, ...]) -> tuple[tuple[int, ...], bool]:
    """The columns `taken`, with longitude first, and whether `table` says that they are longitude and latitude."""
    if len(taken) == 1:
        return taken, bool(geography.is_in_degrees(map_system(table, taken)))
    sides = {at: {numerals.hemisphere(cell) for cell in spread(table.column(at))} for at in taken}
    for x, y in (taken, taken[::-1]):
        is_longitude = names.is_longitude(table.labels[x]) or sides[x] & {"E", "W"}
        if is_longitude and (names.is_latitude(table.labels[y]) or sides[y] & {"N", "S"}):
            return (x, y), True
    return taken, False


def _holds_places(table: Table, position: int) -> bool:
    """Whether a column of text looks like shapes, coordinates or lengths, so that the numbers may be attributes."""
    cells = spread(table.column(position))
    return 2 * sum(bool(_PLACES.search(cell[:LONGEST_NAME])) or names.is_length(cell) for cell in cells) > len(cells)


def _require_numbers(table: Table, chosen: Sequence[int], numeric: list[int]) -> None:
    for position in chosen:
        if position not in numeric:
            raise ValueError(
                f"the column {quoted(table.labels[position])} must hold plain numbers such as -1.5, "
                f"but {first_word(table.rows, position, table.place)}"
            )


def _numbers_the_rows(table: Table, position: int, spare: bool) -> bool:
    """Whether a column only counts the rows. Without a `spare` column, its label has to say so."""
    cells, word = [cell for cell in table.column(position) if cell], table.header[position]
    if not all(numerals.real(cell).is_integer() for cell in cells):  # an array of floats counts 0.0, 1.0, …
        return False
    if names.is_row_number(word) and any(table.header) and len(set(cells)) == len(cells):
        return True
    counts = [numerals.real(cell) for cell in cells]
    return spare and len(counts) > 1 and counts[0] in (0, 1) and all(b == a + 1 for a, b in pairwise(counts))
