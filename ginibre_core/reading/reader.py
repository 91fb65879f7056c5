"""From a file to its points, with a note on everything that was decided on the way."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Complexes, frozen
from ..spaces.windows import Rectangle
from . import columns as choosing
from . import filters, geography, numerals, validation
from .columns import AmbiguousColumns, Column
from .errors import UnclearDegrees, UnclearInput
from .formats import table_of
from .table import Row, Table, cells_at, check_few_unread
from .wording import counted, left_out, listed, quoted, shortened

_NO_DATA = 9.969e36, 3.4e38, 1.797e308  # netCDF's fill value, and the largest floats, of either sign


@dataclass(frozen=True, eq=False)
class Reading:
    """The points of a file, as `read_points` returns them.

    Every piece of text in it is one line with no control characters.

    Attributes:
        name: the file's name, or "" if it has none.
        points: the different places, as a read-only array of x + iy in the file's order.
        columns: the labels of x and y, or of the one complex column.
        available: the labels of all the columns of numbers.
        notes: sentences on what was taken, left out, merged or projected.
        unit: the unit of length: "km" after a projection, else what the header says, else "".
        rows: for each point, where the file has it, counted from 1: the first place, if it is repeated. Empty with no
            file.
        row_noun: what `rows` counts: "line", "row", "item" or "feature".
        labels: the labels of all the columns, any of which `where` may name.
        window: the window that the file states, as a Ripley .dat file does, to pass to `fit`.
        origin: if degrees were projected, the longitude + i·latitude that became 0.
        system: the map system that the file puts the points in, or "".
        may_be_degrees: whether numbers that were taken as lengths look like degrees. β hardly depends on it.
    """

    name: str
    points: Complexes
    columns: tuple[str, ...]
    available: tuple[str, ...]
    notes: tuple[str, ...]
    unit: str
    _kinds: tuple[tuple[str, tuple[str, ...]], ...] = ()
    rows: tuple[int, ...] = ()
    row_noun: str = "row"
    labels: tuple[str, ...] = ()
    window: Rectangle | None = None
    origin: complex | None = None
    system: str = ""
    may_be_degrees: bool = False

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
    degrees: bool | None = None,
) -> Reading:
    """Read a point pattern from a file, whose content decides its format.

    Args:
        source: a path, the bytes of a file, or a data frame. Bytes never touch the disk.
        name: what messages call it; by default, the path's last part.
        columns: x and y, or one column of complex numbers or WKT points, by label or by number counted from 1.
        where: the rows to keep, such as `{"site": "a", "year": 1}`, or one (column, value) pair. A row must pass
            every filter. A list of values keeps any of them.
        degrees: True if the columns are longitude and latitude, which become kilometres, and False if they are
            lengths. By default the file's labels or its map system decide.

    Returns:
        A `Reading`. Pass its `points` to `fit`, and read its `notes` on what was left out.

    Raises:
        AmbiguousColumns: if `columns` is needed.
        PooledPatterns: if `where` is needed, since the rows hold several images, times or trials.
        UnclearInput: if the file leaves open something else that would sway a fit, such as its unit.
        ValueError: if anything else is wrong with the content or the arguments.
        OSError: if the path cannot be read.

    Example:
        >>> from ginibre_core import read_points
        >>> trees = b"species,x (m),y (m)\\noak,1.5,2\\nelm,3,4\\noak,5,0.25"  # or a path, such as "trees.csv"
        >>> reading = read_points(trees, where={"species": "oak"})
        >>> reading.points.tolist(), reading.unit
        ([(1.5+2j), (5+0.25j)], 'm')
    """
    if degrees not in (None, True, False):
        raise ValueError(f"degrees must be True, False or None, got {degrees!r}")
    if name is None:
        name = Path(source).name if isinstance(source, str | os.PathLike) else ""
    name = shortened(name)
    wanted = None if columns is None else filters.as_tuple(columns)
    if wanted is not None and len(wanted) not in (1, 2):
        raise ValueError(f'columns must be a pair of labels or numbers such as ("x", "y"), got {columns!r}')
    chosen = filters.checked(where)
    prefix = f"{name}: " if name else ""
    try:
        return _read(table_of(source), name, wanted, chosen, degrees)
    except AmbiguousColumns as error:
        raise AmbiguousColumns(f"{prefix}{error}", error.choices) from None
    except UnclearInput as error:
        error.args = (f"{prefix}{error}", *error.args[1:])
        if isinstance(error, UnclearDegrees):
            error.add_note("Pass degrees=False for lengths, or degrees=True for longitude and latitude.")
        raise
    except ValueError as error:
        raise ValueError(f"{prefix}{error}") from error


def _read(
    table: Table, name: str, wanted: Sequence[Column] | None, where: list[filters.Filter], degrees: bool | None
) -> Reading:
    numeric = choosing.usable(table)
    selectors = [(choosing.find(table, column), values) for column, values in where]
    selecting = [position for position, _ in selectors]
    taken = choosing.given(table, wanted, numeric) if wanted else choosing.evident(table, numeric, selecting)
    taken, said_degrees = choosing.oriented(table, taken)
    in_degrees = said_degrees if degrees is None else degrees
    labels = tuple(table.labels[position] for position in taken)
    is_complex = len(taken) == 1 and not choosing.is_wkt(table, taken[0])
    if table.padded:
        table.rows = [row for row in table.rows if any(row.cells[position] for position in taken)]
    rows, about = filters.select(table, selectors)
    notes = [f"Took {'complex numbers' if is_complex else 'x and y'} from {listed(labels)}.", *table.notes, *about]

    points = _coordinates(table, rows, taken, notes)
    system = choosing.map_system(table, taken)
    if in_degrees:
        _check_degrees(points, rows, table.place)
    elif degrees is None and system:
        if geography.is_in_degrees(system) is None and geography.on_the_globe(points[np.isfinite(points)]).all():
            raise UnclearDegrees(
                f"the points are in {geography.named(system)}; say whether they are degrees or lengths"
            )
        notes.append(f"The file's map system is {quoted(system)}, so its coordinates were taken as lengths.")
    if geography.is_in_degrees(system) == (not in_degrees):  # the user has overruled the file
        system = ""
    kept = _distinct(points, notes)
    points, rows = points[kept], [rows[index] for index in kept]
    origin = geography.centre(points) if in_degrees else None
    if origin is not None:
        points = geography.project(points, origin)
        notes += geography.map_notes(points, origin)
    unit = "km" if in_degrees else validation.common_unit(labels)
    is_open = degrees is None and not (unit or is_complex or system or table.window)
    if may_be_degrees := is_open and validation.may_be_degrees(points):
        validation.check_stretch(points)
    validation.check_one_pattern(table, rows, taken, selecting, points)
    notes += validation.third_axis(table, rows, taken, points, is_flat=bool(wanted or in_degrees or system))
    return Reading(
        name=name,
        points=points,
        columns=labels,
        available=tuple(table.labels[position] for position in numeric),
        notes=tuple(notes),
        unit=unit,
        _kinds=tuple(filters.kinds(table, taken).items()),
        rows=tuple(row.number for row in rows),
        row_noun=table.place,
        labels=tuple(table.labels),
        window=table.window if taken == (0, 1) and not in_degrees else None,
        origin=origin,
        system=system,
        may_be_degrees=may_be_degrees,
    )


def _coordinates(table: Table, rows: list[Row], taken: tuple[int, ...], notes: list[str]) -> Complexes:
    """One point a row, not finite where the row lacks one."""
    points = choosing.points_in(table, rows, taken)
    lacking = [rows[index] for index in np.flatnonzero(~np.isfinite(points))]
    reason = "with no number for " + " or ".join(quoted(table.labels[position]) for position in taken)
    cells = (cell for position in taken for cell in cells_at(lacking, position))
    if unread := next((cell for cell in cells if not numerals.is_missing(cell) and not numerals.is_number(cell)), ""):
        reason += f" (one has {quoted(unread)})"
    if len(lacking) == len(rows):
        raise ValueError(f"no points were found, only rows {reason}")
    garbled = [row for row in lacking if any(numerals.is_garbled(cells_at([row], at)[0]) for at in taken)]
    check_few_unread(garbled, len(rows), table.place, "a coordinate that is no plain number")
    notes += left_out([row.number for row in lacking], table.place, reason)
    sizes = np.maximum(np.abs(points.real), np.abs(points.imag))
    marked = np.any([np.abs(sizes / mark - 1) < 0.005 for mark in _NO_DATA], axis=0)
    others = sizes[np.isfinite(sizes) & ~marked]
    if marked.any() and len(others) and others.max() < min(_NO_DATA) / 1e6:
        reason = f"with no number but a mark for no data, of size {sizes[marked][0]:.2g}"
        notes += left_out([rows[index].number for index in np.flatnonzero(marked)], table.place, reason)
        points[marked] = np.nan
    return points


def _check_degrees(points: Complexes, rows: list[Row], place: str) -> None:
    for index in np.flatnonzero(np.isfinite(points) & ~geography.on_the_globe(points))[:1]:
        raise UnclearDegrees(
            f"{place} {rows[index].number} has longitude {points[index].real:g} and latitude {points[index].imag:g}, "
            "but they must be degrees from -180 to 360 and from -90 to 90; put longitude first, "
            "or say that they are lengths"
        )


def _distinct(points: Complexes, notes: list[str]) -> list[int]:
    """The index of the first point at each place."""
    finite = np.flatnonzero(np.isfinite(points))
    firsts = finite[np.sort(np.unique(points[finite], return_index=True)[1])]
    if len(firsts) < len(finite):
        notes.append(f"Merged repeated places: {counted(len(finite), 'row')} gave {counted(len(firsts), 'point')}.")
    return firsts.tolist()
