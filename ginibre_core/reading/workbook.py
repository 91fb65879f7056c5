"""Read the first sheet of an .xlsx workbook that holds points."""

import io
import zipfile
from typing import Any

from . import limits
from .archives import as_one_error, unzipped
from .delimited import read_text
from .layout import find_table
from .table import NoPoints, Row, Table, trimmed
from .wording import listed, quoted

_DAMAGED = "this is not an .xlsx workbook that can be read; save the sheet as CSV"
_TAGS_PER_CELL = 8  # a cell of text, with its entry in the list of strings
_BLANKS_PER_CELL = 20  # the blanks up to a far cell that is only formatted are quick to pass
_MOST_OTHER_TAGS = 500_000  # styles and the like, which are held in memory whole


def read_workbook(data: bytes) -> Table:
    """The table on the first visible sheet of the workbook `data` that holds points, or a ValueError."""
    import openpyxl  # slow to import, and most files do not need it

    with as_one_error(_DAMAGED):
        book = openpyxl.load_workbook(_unpacked(data), read_only=True, data_only=True, keep_links=False)
        sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    problems, room = [], limits.MAX_WORKBOOK_CELLS
    for sheet in sheets:
        with as_one_error(_DAMAGED):
            rows, room = _rows(sheet, room)
        try:
            table = _table(rows)
        except NoPoints as problem:
            problems.append(problem)
            continue
        if others := [other.title for other in sheets if other is not sheet]:
            table.notes.insert(0, f"Read the sheet {quoted(sheet.title)}, and not {listed(others)}.")
        return table
    raise problems[0] if problems else NoPoints()


def _unpacked(data: bytes) -> io.BytesIO:
    """The workbook's XML with no compression left, so that sizes which the archive understates do no harm."""
    unpacked, tags, other_tags = io.BytesIO(), 0, 0
    with zipfile.ZipFile(unpacked, "w") as copy:
        for name, xml in unzipped(data, (".xml", ".rels"), limits.MAX_UNPACKED_BYTES):
            limits.check(xml.count(b"</row>"), limits.MAX_ROWS, "rows", limits.SPARE_ROWS)
            tags += xml.count(b"<")
            limits.check(tags // _TAGS_PER_CELL, limits.MAX_WORKBOOK_CELLS, "cells in a workbook")
            if not any(word in name for word in ("worksheets/", "sharedStrings", "calcChain")):
                limits.check(other_tags := other_tags + xml.count(b"<"), _MOST_OTHER_TAGS, "tags of formatting")
            limits.check(xml.count(b"</c>"), limits.MAX_WORKBOOK_CELLS, "cells in a workbook")
            copy.writestr(name, xml)
    return unpacked


def _rows(sheet: Any, room: int) -> tuple[list[Row], int]:
    """The sheet's rows, and how many cells may still be read after them."""
    sheet.reset_dimensions()  # some programs state them wrongly
    rows = []
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        cells = trimmed(["" if value is None else str(value).strip() for value in values])
        room -= max(len(cells), len(values) // _BLANKS_PER_CELL, 1)
        limits.check(limits.MAX_WORKBOOK_CELLS - room, limits.MAX_WORKBOOK_CELLS, "cells in a workbook")
        if cells:
            rows.append(Row(number, cells))
    return rows, room


def _table(rows: list[Row]) -> Table:
    if rows and not any(any(row.cells[1:]) for row in rows):
        # A CSV file opened with the wrong separator has each whole line in its first column.
        lines = {row.number: " ".join(row.cells[0].splitlines()) for row in rows}
        limits.check(sum(map(len, lines.values())), limits.MAX_BYTES, "bytes")
        return read_text("\n".join(lines.get(number, "") for number in range(1, rows[-1].number + 1)))
    width = min(max((len(row.cells) for row in rows), default=0), limits.MAX_COLUMNS)
    limits.check(width * len(rows), limits.MAX_CELLS, "cells")
    return find_table([Row(number, cells + [""] * (width - len(cells))) for number, cells in rows], "row")
