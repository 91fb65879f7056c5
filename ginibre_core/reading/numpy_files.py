"""Read NumPy's .npy and .npz files. Nothing is unpickled, since that can run any code."""

import io
import math

import numpy as np

from . import limits
from .archives import as_one_error, unzipped
from .table import Table
from .variables import Variable, table_of_variables

_DAMAGED = "this NumPy file is damaged or cut short; save it again"


def read_numpy(data: bytes) -> Table:
    """The table of the arrays in the .npy or .npz file `data`, or a ValueError."""
    with as_one_error(_DAMAGED):
        parts = unzipped(data, (".npy",), limits.MAX_BYTES) if data.startswith(b"PK") else [("", data)]
        variables = [variable for name, part in parts for variable in _variables(name.removesuffix(".npy"), part)]
    if all(value is None for _, value in variables):
        raise ValueError("this holds Python objects, which are not safe to load; save np.asarray(points, complex)")
    return table_of_variables(variables)


def _variables(name: str, data: bytes) -> list[Variable]:
    """The array, or each field of its records. An array of objects gives None."""
    file = io.BytesIO(data)
    is_first_version = np.lib.format.read_magic(file) == (1, 0)
    read_header = np.lib.format.read_array_header_1_0 if is_first_version else np.lib.format.read_array_header_2_0
    shape, _, dtype = read_header(file)
    if dtype.hasobject:
        return [(name, None)]
    if math.prod(shape) * max(dtype.itemsize, 1) > len(data):
        raise EOFError("the header asks for more memory than the file could fill")
    array = np.load(io.BytesIO(data), allow_pickle=False)
    return [(field, array[field]) for field in array.dtype.names] if array.dtype.names else [(name, array)]
