"""Tell a file's format from its content, since an upload's name may say nothing."""

import os
from pathlib import Path
from typing import Any

from ...arrays import column_labels
from . import decoding, limits
from .delimited import read_text
from .geojson import read_json
from .table import Row, Table
from .workbook import read_workbook

_REFUSED = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"\x1f\x8b": "a compressed file",
    b"\x93NUMPY": "a NumPy .npy file",
    b"MATLAB 5.0 MAT": "a MATLAB .mat file",
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}
_ADVICE = "save the points as CSV, .xlsx or GeoJSON"


def table_of(source: Any) -> Table:
    if isinstance(source, str | os.PathLike):
        with Path(source).open("rb") as file:
            limits.check(os.fstat(file.fileno()).st_size, limits.MAX_BYTES, "bytes")
            source = file.read(limits.MAX_BYTES + 1)  # a pipe states no size
    if isinstance(source, bytes | bytearray | memoryview):
        limits.check(len(source), limits.MAX_BYTES, "bytes")
        return _from_bytes(bytes(source))
    if (labels := column_labels(source)) is None:
        raise ValueError(f"source must be a path, the bytes of a file or a data frame, got {type(source).__name__}")
    return _from_frame(source, labels)


def _from_bytes(data: bytes) -> Table:
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(data)
    for start, kind in _REFUSED.items():
        if data.startswith(start):
            raise ValueError(f"this is {kind}; {_ADVICE}")
    text, assumed = decoding.decode(data)
    if "\0" in text:
        raise ValueError(f"this is not a text file; {_ADVICE}")
    table = read_json(text) or read_text(text)
    if assumed:
        table.notes.append(decoding.assumption(assumed))
    return table


def _from_frame(frame: Any, labels: list[Any]) -> Table:
    limits.check(max((len(frame[label]) for label in labels), default=0), limits.MAX_ROWS, "rows")
    records = zip(*(frame[label] for label in labels), strict=True)
    rows = [Row(number, [str(value).strip() for value in values]) for number, values in enumerate(records, 1)]
    return Table([str(label) for label in labels], rows, "row")
