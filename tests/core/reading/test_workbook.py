import io
import struct
import subprocess
import sys
import tracemalloc
import zipfile

import openpyxl
import pytest

from ginibre_core import read_points
from ginibre_core.reading import limits

SHEET = "xl/worksheets/sheet1.xml"


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def with_sheet(change):
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(a=[[1, 2]]))) as source,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy,
    ):
        for name in sorted(source.namelist(), key=SHEET.__eq__):
            copy.writestr(name, change(source.read(name)) if name == SHEET else source.read(name))
    return file.getvalue()


def test_the_first_sheet_with_points_is_read():
    rows = [["Plot 7"], [], [None, "y", "x", "note"], [None, 2, 0.1, "a"], [None, "4,5", 3], [None, 5, "#DIV/0!"]]
    reading = read_points(workbook(About=[["Trees"]], Data=rows))
    assert reading.points.tolist() == [0.1 + 2j, 3 + 4.5j]
    assert reading.notes[1:] == (
        "Read the sheet “Data”, and not “About”.",
        "Left out 1 row above the table: row 1.",
        "Left out 1 row with no number for “x” or “y” (one has “#DIV/0!”): row 6.",
    )


def test_a_cell_that_is_only_formatted_does_not_count():
    book = openpyxl.Workbook()
    for number in range(1, 1601):
        book.active.append([number, 0.5])
        book.active.cell(number, 1001).font = openpyxl.styles.Font(bold=True)
    book.save(file := io.BytesIO())
    assert read_points(file.getvalue()).points.tolist() == [number + 0.5j for number in range(1, 1601)]


def test_a_csv_file_that_landed_in_one_column():
    assert read_points(workbook(a=[["x,y"], ["1.5,2"]])).points.tolist() == [1.5 + 2j]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda xml: xml + b" " * limits.MAX_UNPACKED_BYTES, "bytes once unpacked"),
        (lambda xml: xml.replace(b"</row>", b"</row>" + b"<row></row>" * 2 * limits.MAX_ROWS), "200,000 rows"),
        (lambda xml: xml.replace(b'<row r="1"', b'<row r="999999999999"'), "cells in a workbook"),
        (lambda xml: b'<!DOCTYPE a [<!ENTITY b "1">]>' + xml.replace(b">1<", b">&b;<"), "save the sheet as CSV"),
        (lambda xml: xml[:-30], "save the sheet as CSV"),
    ],
    ids=["padding", "rows", "far row", "entities", "cut"],
)
def test_a_workbook_too_large_or_damaged_is_refused(change, message):
    with pytest.raises(ValueError, match=message):
        read_points(with_sheet(change))


def test_an_archive_that_understates_its_size_is_not_unpacked():
    data = bytearray(with_sheet(lambda xml: xml + b" " * 50_000_000))
    struct.pack_into("<I", data, data.rindex(b"PK\x01\x02") + 24, 1000)
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match="save the sheet as CSV"):
            read_points(data)
        assert tracemalloc.get_traced_memory()[1] < 10_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.slow
def test_text_is_read_without_importing_openpyxl():
    code = "import sys, ginibre_core; ginibre_core.read_points(b'1,2'); sys.exit('openpyxl' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
