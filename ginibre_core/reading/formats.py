"""Tell a file's format from its content, since an upload's name may say nothing."""

import os
import re
from pathlib import Path
from typing import Any

from ..arrays import column_labels
from . import archives, decoding, limits
from .delimited import read_text
from .geojson import read_json
from .markup import is_markup, read_markup
from .matlab import OCTAVE_TEXT, read_mat, read_octave
from .numpy_files import read_numpy
from .ripley import read_ripley
from .table import Row, Table
from .workbook import read_workbook

_SAVE = "save the points as CSV, .xlsx or GeoJSON"
_SHAPEFILE = "convert it with “ogr2ogr -f GeoJSON points.geojson FILE.shp”, or export GeoJSON from QGIS"
_REFUSED = {
    rb"\xd0\xcf\x11\xe0": f"an old .xls workbook, or one with a password; {_SAVE}",
    rb"MATLAB 7\.|Octave-1-[LB]": "a MATLAB 7.3 or Octave binary file; save it again with the option -v7",
    rb"\x89HDF": f"an HDF5 file; {_SAVE}",
    rb"\0\0\x27\x0a|\x03.[\x01-\x0c][\x01-\x1f]..[\0-\x03]\0": f"part of a shapefile; {_SHAPEFILE}",
    rb"SQLite format 3": "a GeoPackage or other SQLite database; export GeoJSON from QGIS, or with ogr2ogr",
    rb"PAR1\x15": "a Parquet file; convert it with “pandas.read_parquet(FILE).to_csv('points.csv')”",
    rb"\x80[\x02-\x05]": "a Python pickle, which is not safe to load; save the points with numpy.save",
    rb"ITEM: (TIME|UNITS)": (
        "a LAMMPS dump; save the lines under one “ITEM: ATOMS” as a table, headed by the words that follow it. "
        "Dump x and y, since xs and ys are scaled to the box"
    ),
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|.{257}ustar[\0 ]": "an archive; unpack it first",
    rb"%PDF": f"a PDF document; {_SAVE}",
    rb"\x89PNG|\xff\xd8\xff|II\*\0|MM\0\*": f"a picture; {_SAVE}",
}
_REFUSED_PARTS = {
    ".shp": f"a zipped shapefile; unpack it, and {_SHAPEFILE}",
    ".kml": "a KMZ file; unpack it as a zip archive, and give the .kml inside",
    "content.xml": f"an OpenDocument file; {_SAVE}",
}
# Version 4 has no signature, only a type, a shape, a flag and the length of a name, in either byte order.
_MAT = re.compile(
    rb"MATLAB 5\.0|[\0-\x34]\0{3}.{8}[\0\x01]\0{3}[\x02-\x40]\0{3}"
    rb"|\0\0[\x03\x04].{9}\0{3}[\0\x01]\0{3}[\x02-\x40]",
    re.S,
)


def table_of(source: Any) -> Table:
    """The table in `source`, which is a path, the bytes of a file or a data frame; or a ValueError."""
    if isinstance(source, str | os.PathLike | bytes | bytearray | memoryview):
        found = opened(source)
        return found if isinstance(found, Table) else table_of_text(*found)
    if (labels := column_labels(source)) is None:
        raise ValueError(f"source must be a path, the bytes of a file or a data frame, got {type(source).__name__}")
    return _from_frame(source, labels)


def opened(source: str | os.PathLike[str] | bytes | bytearray | memoryview) -> Table | tuple[str, list[str]]:
    """The table of a binary file, or else its text and any note on its encoding. `source` is its path or its bytes.

    Raises ValueError for a file that is too large, or of a format that is not read.
    """
    if isinstance(source, str | os.PathLike):
        with Path(source).open("rb") as file:
            limits.check(os.fstat(file.fileno()).st_size, limits.MAX_BYTES, "bytes")
            source = file.read(limits.MAX_BYTES + 1)  # a pipe states no size
    limits.check(len(source), limits.MAX_BYTES, "bytes")
    data = bytes(source)
    if data.startswith(b"\x1f\x8b"):
        data = archives.gunzipped(data)
    if data.startswith(b"PK\x03\x04"):
        return _from_zip(data)
    if data.startswith(b"\x93NUMPY"):
        return read_numpy(data)
    if _MAT.match(data):
        return read_mat(data)
    for start, advice in _REFUSED.items():
        if re.match(start, data, re.S):
            raise ValueError(f"this is {advice}")
    text, notes = decoding.decode(data)
    before, zero, _ = text.partition("\0")
    if zero and "\n" in before and "".join(before.split()).isprintable():
        line = before.count("\n") + 1
        raise ValueError(f"line {line} has NUL bytes, as a damaged file does; delete them, or save it again")
    if zero:
        raise ValueError(f"this is not a text file; {_SAVE}")
    return text, notes


def table_of_text(text: str, notes: list[str]) -> Table:
    """The table in `text`, of whichever format, with `notes` after its own; or a ValueError."""
    if is_markup(text):
        table = read_markup(text)
    elif OCTAVE_TEXT.search(text[:1000]):
        table = read_octave(text)
    else:
        table = read_json(text) or read_ripley(text) or read_text(text)
    table.notes += notes
    return table


def _from_zip(data: bytes) -> Table:
    names = archives.part_names(data)
    if "[Content_Types].xml" in names:
        return read_workbook(data)
    if any(name.endswith(".npy") for name in names):
        return read_numpy(data)
    found = (advice for ending, advice in _REFUSED_PARTS.items() if any(name.endswith(ending) for name in names))
    raise ValueError(f"this is {next(found, 'a zip archive; unpack it first')}")


def _from_frame(frame: Any, labels: list[Any]) -> Table:
    limits.check(max((len(frame[label]) for label in labels), default=0), limits.MAX_ROWS, "rows")
    records = zip(*(frame[label] for label in labels), strict=True)
    rows = [Row(number, [str(value).strip() for value in values]) for number, values in enumerate(records, 1)]
    return Table([str(label) for label in labels], rows, "row")
