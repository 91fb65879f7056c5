"""Read the variables that MATLAB and Octave save."""

import io
import math
import re
import struct
import zlib
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from . import limits
from .archives import as_one_error
from .table import Table
from .variables import Variable, table_of_variables

OCTAVE_TEXT = re.compile(
    r"^[#%] (?:Created by Octave.*\s+[#%] name: |name: .*\n[#%] type: "
    r".*(?:matrix|scalar|string|struct|cell|range|bool|handle) *$)",
    re.M,
)

_DAMAGED = "this .mat file cannot be read; save the points alone, with save('points.mat', 'z', '-v7')"
# The types of elements, and the classes of arrays
_MATRIX, _COMPRESSED, _TYPES = 14, 15, {*range(1, 8), 9, *range(12, 19)}
_CONTAINERS, _SPARSE, _OPAQUE = {1, 2, 3}, 5, {16, 17}
_OCTAVE_VARIABLE = re.compile(r"^[#%] name: (.*)\n[#%] type: (.*)\n((?:[#%] (?!name:).*\n)*+)", re.M)
_OCTAVE_NUMBERS = re.compile(r"(global )?(float |u?int\d+ )?(?P<complex>complex )?(?P<diagonal>diagonal )?matrix")


def read_mat(data: bytes) -> Table:
    """The table of the arrays in the .mat file `data`, and in its structures, or a ValueError."""
    from scipy.io import loadmat  # slow to import, and most files do not need it

    with as_one_error(_DAMAGED):
        if data.startswith(b"MATLAB"):
            _check_elements(memoryview(data)[128:], "<" if data[126:128] == b"IM" else ">", limits.MAX_BYTES)
        content = loadmat(io.BytesIO(data), simplify_cells=True)
        variables = list(_flattened({name: value for name, value in content.items() if not name.startswith("__")}))
    return table_of_variables(variables)


def read_octave(text: str) -> Table:
    """The table of the matrices in `text`, as Octave's `save` writes them by default, or a ValueError."""
    limits.check(text.count(" ") // 2, limits.MAX_CELLS, "cells")
    parts = _OCTAVE_VARIABLE.split(text)[1:]
    # A function handle saves a copy of each variable that it uses.
    distinct = dict.fromkeys(tuple(map(str.strip, parts[at : at + 4])) for at in range(0, len(parts), 4))
    with as_one_error("this Octave file is damaged or cut short; save it again"):
        variables = [(name, _matrix(*rest)) for name, *rest in distinct]
    return table_of_variables(variables)


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    """The type and content of each element in a part of a .mat file."""
    while data:
        kind, size = struct.unpack_from(f"{order}II", data)
        start, end = 8, 8 + size + (0 if kind == _COMPRESSED else -size % 8)
        if kind >> 16:  # a small element, held in its tag
            kind, size, start, end = kind & 0xFFFF, kind >> 16, 4, 8
        if start + size > min(end, len(data)) or kind not in _TYPES:
            raise ValueError("an element is damaged")
        yield kind, data[start : start + size]
        data = data[end:]


def _check_elements(data: memoryview, order: str, room: int) -> int:
    """How much `room` for unpacking is left. SciPy trusts a file's sizes and types, and crashes on wrong ones."""
    for kind, body in _elements(data, order):
        if kind == _COMPRESSED:
            unpacked = zlib.decompressobj().decompress(body, room + 1)
            limits.check(limits.MAX_BYTES - room + len(unpacked), limits.MAX_BYTES, "bytes once unpacked")
            room = _check_elements(memoryview(unpacked), order, room - len(unpacked))
        elif kind == _MATRIX and body:
            _check_array(body, order)
            room = _check_elements(body, order, room)
    return room


def _check_array(body: memoryview, order: str) -> None:
    """An array's elements are its flags, its shape, its name and then its data."""
    (_, flags), (_, shape), *rest = islice(_elements(body, order), 8)
    bits, _ = struct.unpack(f"{order}II", flags)
    kind, is_complex = bits & 0xFF, bool(bits & 0x800)
    if kind in _CONTAINERS:
        is_sound = math.prod(np.frombuffer(shape, f"{order}u4").tolist()) <= len(body)
    else:
        count = (4 if kind == _SPARSE else 2) + is_complex
        is_sound = [part not in (_MATRIX, _COMPRESSED) for part, _ in rest] == [True] * count
    if kind not in _OPAQUE and not (is_sound and len(shape) >= 8):
        raise ValueError("an array does not hold what it states")


def _flattened(fields: dict[str, Any], prefix: str = "") -> Iterator[Variable]:
    for name, value in fields.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", value


def _matrix(kind: str, header: str, body: str) -> Any:
    """None for a variable of any other kind."""
    form, sizes = _OCTAVE_NUMBERS.fullmatch(kind), re.findall(r"(?:rows|columns):\s*(\d+)", header)
    if by_columns := "ndims:" in header:  # as integers are saved: their shape, and then a column at a time
        shape, _, body = body.partition("\n")
        sizes = shape.split()
    if not form or len(sizes) < 2:
        return None
    words = re.sub(r"[(,)]|[#%].*", " ", body).replace("NA", "nan").split()
    values = np.array(words, dtype=float).view(complex if form["complex"] else float)
    return values if form["diagonal"] else values.reshape(list(map(int, sizes)), order="F" if by_columns else "C")
