"""Keep the rows that a user asked for, and list what there is to ask for."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from . import limits, numerals
from .columns import Column
from .table import Row, Table, cells_at
from .wording import LONGEST_NAME, counted, listed, plain, quoted

Where = Mapping[Any, object] | tuple[Column, object]
Filter = tuple[Column, tuple[Any, ...]]

LEAST_GROUP = 3  # rows to a value, on average; fewer could not be fitted
_FEW_KINDS = 20  # this many values are offered even if most are rare


def as_tuple(value: Any) -> tuple[Any, ...]:
    """The items of `value`, or `value` alone if it is text or has none."""
    return tuple(value) if np.iterable(value) and not isinstance(value, str) else (value,)


def checked(where: Where | None) -> list[Filter]:
    """Each column that `where` names, with the values to keep. Raises ValueError if it has another form."""
    pairs = [] if where is None else list(where.items()) if isinstance(where, Mapping) else [as_tuple(where)]
    if not all(len(pair) == 2 and len(np.shape(pair[0])) == 0 and as_tuple(pair[1]) for pair in pairs):
        raise ValueError(
            f'where must be a dictionary such as {{"species": "oak"}} or one (column, value) pair, got {where!r}'
        )
    return [(column, as_tuple(values)) for column, values in pairs]


def select(table: Table, filters: Sequence[tuple[int, tuple[Any, ...]]]) -> tuple[list[Row], list[str]]:
    """The rows of `table` that pass all the `filters`, and a note if there are any.

    A filter is a column's position and the values that it may have. Raises ValueError for a value that no row has.
    """
    rows = table.rows
    conditions: list[str] = []
    for position, values in filters:
        cells, label = cells_at(rows, position), quoted(table.labels[position])
        written = {cell: plain(cell) for cell in set(cells)}
        kept: set[str] = set()
        for wanted in (plain(str(value)) for value in values):
            if not (matches := _matches(written, wanted)):
                among = f" where {' and '.join(conditions)}" if conditions else ""
                raise ValueError(
                    f"no row{among} has {quoted(wanted)} in the column {label}; "
                    f"its values{' there' if among else ''} are {listed(in_order(set(written.values())))}"
                )
            kept |= matches
        rows = [row for row, cell in zip(rows, cells, strict=True) if cell in kept]
        conditions.append(f"{label} is {' or '.join(quoted(str(value)) for value in values)}")
    note = f"Kept the {counted(len(rows), 'row')} of {len(table.rows):,} where {' and '.join(conditions)}."
    return rows, [note] if filters else []


def kinds(table: Table, taken: Sequence[int]) -> dict[str, tuple[str, ...]]:
    """The values of each column of `table` that sorts the rows into groups, but for the positions `taken`."""
    most = min(max(_FEW_KINDS, len(table.rows) // LEAST_GROUP), len(table.rows) - 1, limits.MAX_KINDS)
    found = {}
    for position, label in enumerate(table.labels):
        values = set() if position in taken else set(table.column(position)) - {""}
        if 2 <= len(values) <= most and max(map(len, values)) <= LONGEST_NAME:
            found[label] = in_order({plain(value) for value in values})
    return found


def _matches(written: dict[str, str], wanted: str) -> set[str]:
    """The cells that say `wanted`: as written, or failing that in any capitals, or as the same number."""
    matches = {cell for cell, text in written.items() if text == wanted}
    matches = matches or {cell for cell, text in written.items() if text.casefold() == wanted.casefold()}
    if numerals.is_real(wanted):
        target = numerals.real(wanted)
        # Long identifiers that differ can round to one float.
        matches |= {cell for cell in written if abs(target) < 2**53 and numerals.real(cell) == target}
    return matches


def in_order(values: set[str]) -> tuple[str, ...]:
    """`values` sorted, as numbers if they all are."""
    return tuple(sorted(sorted(values), key=numerals.real if all(map(numerals.is_real, values)) else str.casefold))
