"""Array types shared by the package."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Integers = NDArray[np.intp]
Flags = NDArray[np.bool_]


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    """A read-only view, so that a caller cannot change what other states share."""
    view = array.view()
    view.flags.writeable = False
    return view


def distances(name: str, value: ArrayLike) -> Reals:
    """`value` as an array of lengths, or a ValueError that names it."""
    array = np.asarray(value)
    if array.dtype.kind not in "iuf" or not np.all(array >= 0):
        raise ValueError(f"{name} must be real and at least 0, got {np.array2string(array, threshold=6)}")
    return array.astype(float)


def column_norms(matrix: Complexes) -> Reals:
    """The squared length of each column."""
    parts = np.ascontiguousarray(matrix).view(np.float64)
    squares = np.einsum("ij,ij->j", parts, parts)
    return squares[0::2] + squares[1::2]
