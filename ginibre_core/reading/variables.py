"""Lay the arrays that a program saved side by side, as the columns of a table."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import limits
from .archives import as_one_error
from .table import Row, Table
from .wording import listed, quoted

Variable = tuple[str, Any]
"""A name, or "", and its value."""

_NARROW = 3  # columns


def table_of_variables(variables: Sequence[Variable]) -> Table:
    """A column for each vector among `variables`, and for each column of their matrices.

    A note names the variables that were left out. Raises ValueError if all were.
    """
    notes: list[str] = []
    arrays = [(name, _upright(name, array, notes)) for name, array in _arrays(variables)]
    # Beside eigenvalues a wide matrix is not the points, and a square one hardly ever is.
    has_complex = any(array.dtype.kind == "c" and array.shape[1] <= _NARROW for _, array in arrays)
    arrays = [
        (name, array)
        for name, array in arrays
        if array.shape[1] <= _NARROW or not (has_complex or len(array) == array.shape[1])
    ] or arrays
    if not arrays:
        found = f", and {listed([name for name, _ in variables])} hold none" if any(dict(variables)) else ""
        raise ValueError(f"the points must be a vector of complex numbers or a matrix with columns x and y{found}")
    height, width = max(len(array) for _, array in arrays), sum(array.shape[1] for _, array in arrays)
    limits.check(height, limits.MAX_ROWS, "rows")
    limits.check(width, limits.MAX_COLUMNS, "columns")
    limits.check(width * height, limits.MAX_CELLS, "cells")
    if width == 1 and arrays[0][1].dtype.kind != "c":
        raise ValueError("the only vector holds no complex numbers; save x + iy, or a matrix with columns x and y")

    used = dict(arrays)
    if others := [name for name, _ in variables if name not in used]:
        notes.append(f"Left out the variable{'s' * (len(others) > 1)} {listed(others)}.")
    header = [
        name if array.shape[1] == 1 else f"{name} {number}" if len(arrays) > 1 else ""
        for name, array in arrays
        for number in range(1, array.shape[1] + 1)
    ]
    with as_one_error("an array of words is damaged; save the file again"):
        columns = [map(str, column) for _, array in arrays for column in array.T.tolist()]
    rows = [Row(number, list(cells)) for number, cells in enumerate(zip_longest(*columns, fillvalue=""), 1)]
    return Table(header, rows, "row", notes, padded=True)


def _arrays(variables: Sequence[Variable]) -> Iterator[tuple[str, NDArray[Any]]]:
    """The vectors and matrices of numbers or words."""
    for name, value in variables:
        is_plain = isinstance(value, np.ndarray) and value.dtype.kind in "biufcU"
        if is_plain and value.size > 1 and value.squeeze().ndim <= 2:
            yield name, value.squeeze()


def _upright(name: str, array: NDArray[Any], notes: list[str]) -> NDArray[Any]:
    """A matrix with one point a row."""
    if array.ndim == 1:
        return array[:, None]
    (height, width), which = array.shape, quoted(name) if name else "the array"
    if array.dtype.kind == "c" and height == width and np.count_nonzero(array) == np.count_nonzero(array.diagonal()):
        notes.append(f"Read the diagonal of {which}, which is 0 elsewhere.")  # as from [V, D] = eig(A)
        return array.diagonal()[:, None]
    if height < width:
        notes.append(f"Read the {height:,} rows of {which} as columns.")
        return array.T
    return array
