"""Find the table among a file's rows: its header, and the titles, comments and totals around it."""

import re
from collections import Counter
from itertools import pairwise
from statistics import multimode

from . import limits, names, numerals
from .table import (
    NoPoints,
    Row,
    Table,
    cells_at,
    check_few_unread,
    first_word,
    holds_numbers,
    holds_point,
    spread,
    trimmed,
)
from .wording import left_out, listed, quoted

_COMMENT = re.compile(r"(?:#(?!N/A|[A-Z/0]{3,5}[!?]|[0-9A-Fa-f]{6}$)|%|//)[#%/\s]*")
_SUMMARY = re.compile(r"(grand )?(totals?|sum|summe|gesamt|mean|average|median|sd|std|min|max|count)\W*", re.I)
_ELLIPSES = {"...", "…", "⋮"}
_PREAMBLE = 100


def find_table(rows: list[Row], place: str, spaced: bool = False) -> Table:
    """The table among `rows`, with notes on those left out, or `NoPoints`.

    `place` is what their numbers count. `spaced` says that only spaces part the cells, so that an empty cell leaves
    no trace.
    """
    rows = [row for row in rows if any(row.cells)]
    if any(len(row.cells) > limits.MAX_COLUMNS for row in rows):
        used = max(len(trimmed(row.cells)) for row in rows)
        limits.check(used, limits.MAX_COLUMNS, "columns")
        rows = [Row(number, cells[:used]) for number, cells in rows]
    _refuse_printout(rows, place)
    comments = {row.number for row in rows if _COMMENT.match(row.cells[0])}
    if all(re.fullmatch(r"#\d+", row.cells[0]) for row in rows[1:]):
        comments.clear()  # the rows are numbered #1, #2, …
    uncommented = [row for row in rows if row.number not in comments]
    typical = [row for row in spread(uncommented) if holds_point(row.cells)]
    typical = typical or [row for row in uncommented[:_PREAMBLE] if holds_point(row.cells)]  # above many rows of NA
    if not typical:
        raise no_points(uncommented or rows, place)
    width = multimode(len(row.cells) for row in typical)[-1]
    typical = [row for row in typical if len(row.cells) == width]
    numeric = [position for position in range(width) if holds_numbers(cells_at(typical, position))]
    first = next((row for row in uncommented if holds_point(_at(row, numeric))), typical[0])

    header = _header(rows, first, typical, numeric, spaced)
    words = header.cells if header else []
    words = words + [""] * (width - len(words))
    start = header.number + 1 if header else first.number
    body = [row for row in uncommented if row.number >= start]
    totals = []
    uses = Counter(cell for row in body for cell in row.cells[:2])  # "SD" on many rows is South Dakota
    while len(body) > 1 and any(_SUMMARY.fullmatch(cell) and uses[cell] == 1 for cell in body[-1].cells[:2]):
        totals.append(body.pop().number)
    # Such a row's cells may have slid into the wrong columns.
    shortest = max(numeric, default=0) + 1 if spaced else 0
    misfits = {n for n, cells in body if len(cells) < shortest or any(map(numerals.is_number, cells[len(words) :]))}
    lost = [row for row in body if row.number in misfits and holds_point(row.cells)]
    body = [row for row in body if row.number not in misfits]
    if not body:
        raise no_points(uncommented, place)
    lost = [row for row in lost if row.number > body[0].number]
    check_few_unread(lost, len(body) + len(lost), place, "too few or too many values for the columns")

    aside = comments | {header.number if header else 0}
    above = [row.number for row in rows if row.number < body[0].number and row.number not in aside]
    notes = [
        *left_out(above, place, "above the table"),
        *left_out(sorted(comments - {start - 1 if header else 0}), place, "of comment"),
        *left_out(sorted(misfits.difference(above)), place, "with too few or too many values for the columns"),
        *left_out(totals[::-1], place, "of totals or averages"),
    ]
    return Table(words, body, place, notes)


def no_points(rows: list[Row], place: str) -> NoPoints:
    """The refusal of `rows`. It names a column of x or y that has no numbers, or else the likeliest row at fault."""
    for index, (_, labels) in enumerate(rows[:-1][:_PREAMBLE]):
        for position in next(iter(names.pairs(labels)), ()):
            if not holds_numbers(cells_at(below := rows[index + 1 :], position)):
                return NoPoints(f"the column {quoted(labels[position])} has none: {first_word(below, position, place)}")
    if not rows:
        return NoPoints()
    with_digits = [row for row in rows[:_PREAMBLE] if re.search(r"\d", "".join(row.cells))] or rows[:1]
    width = multimode(len(row.cells) for row in with_digits)[-1]
    number, cells = next(row for row in with_digits if len(row.cells) == width)
    return NoPoints(f"{place} {number} has {listed(cells)}")


def _at(row: Row, positions: list[int]) -> list[str]:
    return [row.cells[position] for position in positions if position < len(row.cells)]


def _header(rows: list[Row], first: Row, typical: list[Row], numeric: list[int], spaced: bool) -> Row | None:
    if _is_default_header(first, typical):
        return first
    index = rows.index(first)
    near = rows[max(index - _PREAMBLE, 0) : index + _PREAMBLE]
    candidates = [Row(row.number, words) for row in near if (words := _as_header(row, typical, spaced))]
    above = [row for row in candidates if row.number < first.number]
    # Names for x and y mark the header even where rows of numbers come before it.
    for row in [*above[::-1], *candidates[len(above) :]]:
        if any(x in numeric and y in numeric for x, y in names.pairs(row.cells)):
            return row
    worded = [row for row in above if not any(map(numerals.is_number, _at(row, numeric)))]
    return max(worded[::-1], key=lambda row: sum(map(bool, row.cells)), default=None)


def _as_header(row: Row, typical: list[Row], spaced: bool) -> list[str]:
    """The row's cells lined up with the columns, or none if they do not line up."""
    width = len(typical[0].cells)
    words = list(row.cells)
    if all(numerals.is_missing(word) or numerals.is_number(word) for word in words):
        return []
    if comment := _COMMENT.match(words[0]):
        words[0] = words[0][comment.end() :]
    if spaced:
        words = _with_units([word for word in words if word])
    if sum(map(bool, words)) < min(width, 2) and not any(map(numerals.is_complex, typical[0].cells)):
        return []
    if len(words) == width - 1 and _are_row_names(cells_at(typical, 0)):
        return ["", *words]  # as R writes it
    if any(map(numerals.is_number, typical[0].cells[len(words) :])):
        return []  # as in "x,y" above "1,5,2,5", where the labels would fall on the wrong numbers
    return words if len(words) == width or not (spaced or comment) else []


def _with_units(words: list[str]) -> list[str]:
    joined: list[str] = []
    for word in words:
        if joined and word.startswith(("(", "[")):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    return joined


def _are_row_names(cells: list[str]) -> bool:
    if all(cell.isdecimal() for cell in cells):
        return all((len(a), a) < (len(b), b) for a, b in pairwise(cells))
    return len(set(cells)) == len(cells) and not any(map(numerals.is_number, cells))


def _is_default_header(row: Row, typical: list[Row]) -> bool:
    """pandas labels unnamed columns 0, 1, …, after an empty cell if it writes the row numbers too."""
    words = row.cells[1:] if not row.cells[0] else row.cells
    if words != [str(position) for position in range(len(words))]:
        return False
    others = [other for other in typical if other.number != row.number]
    if not row.cells[0]:
        return all(other.cells[0] for other in others)
    return len(others) >= 10 and not any(cell.lstrip("-").isdigit() for other in others for cell in other.cells)


def _refuse_printout(rows: list[Row], place: str) -> None:
    for number, cells in rows:
        if cells[0] in _ELLIPSES:
            raise ValueError(f"{place} {number} has “{cells[0]}” in place of some points; save them all to a file")
