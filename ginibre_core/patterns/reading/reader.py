"""From a file to its points, with a note on everything that was decided on the way."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import numpy as np

from ...arrays import Complexes, frozen
from . import columns as choosing
from . import filters, geography, names, numerals
from .columns import AmbiguousColumns, Column
from .formats import table_of
from .table import Row, Table, cells_at
from .wording import counted, left_out, listed, quoted, shortened


@dataclass(frozen=True, eq=False)
class Reading:
    """The points of a file. Every piece of text in it is one line with no control characters."""

    name: str
    """The file's name, or "" if it has none."""
    points: Complexes
    columns: tuple[str, ...]
    """The labels of x and y, or of the one complex column."""
    available: tuple[str, ...]
    """The labels of all the columns of numbers."""
    notes: tuple[str, ...]
    unit: str
    """The unit of length: "km" after a projection, else what the header says, else ""."""
    _kinds: tuple[tuple[str, tuple[str, ...]], ...] = ()
    rows: tuple[int, ...] = ()
    """For each point, where the file has it, counted from 1: the first place, if it is repeated. Empty with no file."""
    row_noun: str = "row"
    """What `rows` counts: "line", "row", "item" or "feature"."""
    labels: tuple[str, ...] = ()
    """The labels of all the columns, any of which `where` may name."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "points", frozen(self.points))

    def __reduce__(self) -> tuple[Any, ...]:
        # Through the constructor, since pickle alone would make the points writeable.
        return type(self), tuple(getattr(self, field.name) for field in fields(self))

    @property
    def kinds(self) -> dict[str, tuple[str, ...]]:
        """The values of each column that sorts the rows into groups, to choose among with `where`."""
        return dict(self._kinds)


def read_points(
    source: Any,
    *,
    name: str | None = None,
    columns: Sequence[Column] | Column | None = None,
    where: filters.Where | None = None,
) -> Reading:
    """The points in a table of text, an .xlsx workbook or GeoJSON.

    `source` is a path, the bytes of a file or a data frame; `name` is what messages call it. `columns` gives x and y,
    or one complex column, by label or by number counted from 1. `where` is a (column, value) pair that keeps one kind
    of point. Raises `AmbiguousColumns` if `columns` is needed, and ValueError for anything else that is wrong.
    """
    if name is None:
        name = Path(source).name if isinstance(source, str | os.PathLike) else ""
    name = shortened(name)
    wanted = None if columns is None else filters.as_tuple(columns)
    if wanted is not None and len(wanted) not in (1, 2):
        raise ValueError(f'columns must be a pair of labels or numbers such as ("x", "y"), got {columns!r}')
    chosen = filters.checked(where)
    prefix = f"{name}: " if name else ""
    try:
        return _read(table_of(source), name, wanted, chosen)
    except AmbiguousColumns as error:
        raise AmbiguousColumns(f"{prefix}{error}", error.choices) from None
    except ValueError as error:
        raise ValueError(f"{prefix}{error}") from error


def _read(table: Table, name: str, wanted: Sequence[Column] | None, where: list[filters.Filter]) -> Reading:
    numeric = choosing.usable(table)
    selectors = [(choosing.find(table, column), values) for column, values in where]
    taken = (
        choosing.given(table, wanted, numeric)
        if wanted
        else choosing.evident(table, numeric, [at for at, _ in selectors])
    )
    if names.is_latitude(table.labels[taken[0]]) and names.is_longitude(table.labels[taken[-1]]):
        taken = taken[::-1]
    labels = tuple(table.labels[position] for position in taken)
    what = "x and y" if len(taken) == 2 or choosing.is_wkt(table, taken[0]) else "complex numbers"
    notes = [f"Took {what} from {listed(labels)}.", *table.notes]

    rows, about = filters.select(table, selectors)
    notes += about
    points = _coordinates(table, rows, taken, notes)
    in_degrees = len(taken) == 2 and names.is_longitude(labels[0]) and names.is_latitude(labels[1])
    if in_degrees:
        _check_degrees(points, rows, table.place)
    kept = _distinct(points, notes)
    points = points[kept]
    if in_degrees:
        points, about = geography.project(points)
        notes += about
    unit = "km" if in_degrees else _unit(labels, notes)
    return Reading(
        name=name,
        points=points,
        columns=labels,
        available=tuple(table.labels[position] for position in numeric),
        notes=tuple(notes),
        unit=unit,
        _kinds=tuple(filters.kinds(table, taken).items()),
        rows=tuple(rows[index].number for index in kept),
        row_noun=table.place,
        labels=tuple(table.labels),
    )


def _coordinates(table: Table, rows: list[Row], taken: tuple[int, ...], notes: list[str]) -> Complexes:
    """One point a row, not finite where the row lacks one."""
    if len(taken) == 1:
        points = numerals.complexes(cells_at(rows, taken[0]))
    else:
        values, about = numerals.reals(cells_at(rows, taken[0]) + cells_at(rows, taken[1]))
        points = np.column_stack(np.split(values, 2)).view(complex)[:, 0]
        notes += about
    lacking = [rows[index] for index in np.flatnonzero(~np.isfinite(points))]
    reason = "with no number for " + " or ".join(quoted(table.labels[position]) for position in taken)
    cells = (cell for position in taken for cell in cells_at(lacking, position))
    if unread := next((cell for cell in cells if not numerals.is_missing(cell) and not numerals.is_number(cell)), ""):
        reason += f" (one has {quoted(unread)})"
    if len(lacking) == len(rows):
        raise ValueError(f"no points were found, only rows {reason}")
    notes += left_out([row.number for row in lacking], table.place, reason)
    return points


def _check_degrees(points: Complexes, rows: list[Row], place: str) -> None:
    for index in np.flatnonzero(np.isfinite(points) & ~geography.on_the_globe(points))[:1]:
        raise ValueError(
            f"{place} {rows[index].number} has longitude {points[index].real:g} and latitude {points[index].imag:g}, "
            "but they must be degrees from -180 to 360 and from -90 to 90; if they are lengths, use columns x and y"
        )


def _distinct(points: Complexes, notes: list[str]) -> list[int]:
    """The index of the first point at each place."""
    finite = np.flatnonzero(np.isfinite(points))
    firsts = finite[np.sort(np.unique(points[finite], return_index=True)[1])]
    if len(firsts) < len(finite):
        notes.append(f"Merged repeated places: {counted(len(finite), 'row')} gave {counted(len(firsts), 'point')}.")
    return firsts.tolist()


def _unit(labels: tuple[str, ...], notes: list[str]) -> str:
    units = {names.unit(label) for label in labels} - {""}
    if len(units) > 1:
        notes.append(f"{listed(labels)} name different units and were not converted, so distances may be wrong.")
    return units.pop() if len(units) == 1 else ""
