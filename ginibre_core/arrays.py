"""Array types shared by the package, and the checks that turn a caller's values into them."""

import inspect
import numbers
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Integers = NDArray[np.intp]
Flags = NDArray[np.bool_]
Points = NDArray[Any]  # of any space, which says what a point is

_FORMS = "a flat list of complex numbers such as [0.5j, 1], a real table of shape (n, 2), or a data frame with x and y"
_DEGREES = {"lon", "long", "lng", "longitude", "lat", "latitude"}


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    """A read-only view, so that a caller cannot change what other states share."""
    view = array.view()
    view.flags.writeable = False
    return view


def warn(message: str) -> None:
    """Issue `message` as a warning, pointing at the first line outside the package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)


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


def as_points(value: Any, name: str = "points") -> Complexes:
    """`value` as a new 1-D array of finite complex numbers, or a ValueError that says what to pass.

    A flat list holds one point an item, so real items lie on the real axis. A real (n, 2) table holds x and y.
    A data frame gives its columns named x and y, or its only two columns, or its only complex one.
    """
    labels = column_labels(value)
    array = _numbers(value, name) if labels is None else _from_columns(value, labels, name)
    if array.ndim == 2 and is_real_table(array):
        array = _from_table(array)
    if array.ndim != 1:
        kind = "complex" if array.dtype.kind == "c" else "real"
        turn = "; if its rows are x and y, pass its transpose" if kind == "real" and array.shape[:-1] == (2,) else ""
        got = f"a {kind} array of shape {array.shape}" if array.ndim else f"the single number {array}"
        raise ValueError(f"{name} must be {_FORMS}, got {got}{turn}")
    points = array.astype(complex)
    if len(bad := np.flatnonzero(~np.isfinite(points))):
        raise ValueError(f"{name} must be finite, got {points[bad[0]]} at position {bad[0]}")
    return points


def as_places(value: Any, name: str = "z") -> Complexes:
    """`value` as complex numbers of any shape, for a function that broadcasts. A data frame is read by `as_points`.

    A real (n, 2) table holds x and y, and so does a stack of them. Any other real array lies on the real axis.
    """
    if column_labels(value) is not None:
        return as_points(value, name)
    array = np.asarray(value)
    if array.dtype.kind == "O":
        array = _numbers(array, name)
    return _from_table(array) if is_real_table(array) else array.astype(complex, copy=False)


def is_real_table(array: NDArray[Any]) -> bool:
    """Whether `array` is real with rows of 2, which are x and y."""
    return array.ndim >= 2 and array.shape[-1] == 2 and array.dtype.kind in "iuf"


def _from_table(array: NDArray[Any]) -> Complexes:
    return np.array(array, dtype=float, order="C").view(complex)[..., 0]


def column_labels(value: Any) -> list[Any] | None:
    """The labels of a data frame, an Arrow table, a record array or a dictionary of columns; otherwise None."""
    if isinstance(value, np.ndarray):
        return list(value.dtype.names) if value.dtype.names else None
    if isinstance(value, Mapping):
        return list(value)
    for attribute in ("column_names", "columns"):
        # Asked of the type, since a pandas Series answers to any label in its index.
        if hasattr(type(value), attribute):
            return list(getattr(value, attribute))
    return None


def _from_columns(frame: Any, labels: list[Any], name: str) -> NDArray[Any]:
    words = [str(label).strip().lower() for label in labels]
    listed = ", ".join(repr(label) for label in labels[:12]) + (", …" if len(labels) > 12 else "")
    if words.count("x") == words.count("y") == 1:
        labels = [labels[words.index("x")], labels[words.index("y")]]
    elif len(_DEGREES.intersection(words)) > 1:
        raise ValueError(
            f"{name} has the columns {listed}, but degrees of longitude and latitude are not lengths; "
            "pass read_points(frame).points, which projects them to kilometres"
        )
    columns = [np.asarray(frame[label]) for label in labels]
    complexes = [column for column in columns if column.dtype.kind == "c"]
    if all(column.ndim == 1 for column in columns):
        if len(complexes) == 1 and words.count("x") == 0:
            return complexes[0]
        if len(columns) == 2 and not complexes and len(columns[0]) == len(columns[1]):
            return np.column_stack([_numbers(column, name) for column in columns])
    raise ValueError(
        f"{name} has the columns {listed}; pass the two that hold x and y, of equal length, as frame[[a, b]]"
    )


def _numbers(value: Any, name: str) -> NDArray[Any]:
    if np.ma.is_masked(value):
        raise ValueError(f"{name} has masked values; leave those points out")
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} must be {_FORMS}, got a ragged list") from error
    if array.dtype.kind == "O" and all(isinstance(item, numbers.Number) for item in array.flat):
        array = array.astype(complex if any(np.iscomplexobj(item) for item in array.flat) else float)
    if array.dtype.kind not in "iufc":
        raise ValueError(f"{name} must be {_FORMS}, got {np.array2string(array, threshold=6)}")
    return array
