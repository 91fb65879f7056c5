"""The densities of one run, at any step."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..arrays import Complexes, Points, Reals, column_norms
from ..process import Process
from .directions import Directions

_Formula = Callable[[slice, Complexes], Reals]


class Densities:
    """Shared by all the steps of a run. Each method takes places `z`, or the axes `x` and `y` of a grid."""

    def __init__(self, model: Process, directions: Directions) -> None:
        self.model = model
        self.basis = directions.basis
        self.directions = directions

    def left(self, placed: int, z: Points) -> Reals:
        """‖v‖² − Σ_{j<placed} |e_j* v|²."""
        if placed == len(self.basis):
            return np.zeros(np.shape(z))[()]
        rows = self.directions.rows(placed)
        return self._pointwise(z, lambda band, v: column_norms(v) - column_norms(rows[:, band] @ v))

    def term(self, index: int, z: Points) -> Reals:
        """|e_index* v|²."""
        row = self.directions.rows(index + 1)[index]
        return self._pointwise(z, lambda band, v: np.abs(row[band] @ v) ** 2)

    def left_by_nearest(self, points: Points, z: Points) -> Reals:
        """min_j (K(z, z) − |K(z, X_j)|² / K(X_j, X_j)): what is left if only one point is allowed for."""
        adjoint = self.basis.directions(points).conj().T
        return self._pointwise(
            z, lambda band, v: column_norms(v) - (np.abs(adjoint[:, band] @ v) ** 2).max(axis=0, initial=0)
        )

    def left_grid(self, placed: int, x: ArrayLike, y: ArrayLike) -> Reals:
        """`left` with shape (len(y), len(x))."""
        x, y = _checked_axes(x, y)
        if placed == len(self.basis):
            return np.zeros((len(y), len(x)))
        if grid := self.basis.grid:
            return grid.left_on_grid(self.directions.rows(placed), x, y)
        return self.left(placed, self.basis.space.grid(x, y))

    def term_grid(self, index: int, x: ArrayLike, y: ArrayLike) -> Reals:
        """`term` with shape (len(y), len(x))."""
        return self.terms_grid(self.directions.rows(index + 1)[index:], x, y)

    def terms_grid(self, rows: Complexes, x: ArrayLike, y: ArrayLike) -> Reals:
        """The sum of |row · v|² over any `rows`, with shape (len(y), len(x))."""
        x, y = _checked_axes(x, y)
        if grid := self.basis.grid:
            return grid.terms_on_grid(rows, x, y)
        return self._pointwise(self.basis.space.grid(x, y), lambda band, v: column_norms(rows[:, band] @ v))

    def _pointwise(self, z: Points, formula: _Formula) -> Reals:
        inside = self.basis.space.contains(z)
        found = np.empty(np.count_nonzero(inside))
        for which, band, values in self.basis.blocks(z[inside], max(256, 2**16 // len(self.basis))):
            found[which] = formula(band, values)
        result = np.where(np.isnan(z), np.nan, 0.0)
        result[inside] = np.maximum(found, 0) * self.basis.factor**2
        return result[()]


def _checked_axes(x: ArrayLike, y: ArrayLike) -> tuple[Reals, Reals]:
    x, y = np.asarray(x), np.asarray(y)
    for name, axis in (("x", x), ("y", y)):
        if axis.ndim != 1 or axis.dtype.kind not in "iuf":
            raise ValueError(f"{name} must be a 1-D array of reals, got shape {axis.shape} of {axis.dtype}")
    if max(len(x), len(y)) > limits.MAX_GRID_SIDE or len(x) * len(y) > limits.MAX_GRID_CELLS:
        raise ValueError(
            f"the grid must have at most {limits.MAX_GRID_CELLS:,} cells and {limits.MAX_GRID_SIDE:,} "
            f"along a side, got {len(x):,} × {len(y):,}"
        )
    if not (np.isfinite(x).all() and np.isfinite(y).all()):
        raise ValueError("x and y must be finite, got NaN or infinity")
    return x.astype(float), y.astype(float)
