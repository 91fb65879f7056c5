"""The densities of one run, at any step, in the caller's coordinates."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..arrays import Complexes, Flags, Reals, column_norms
from ..ginibre.basis import Basis
from ..ginibre.grid import GridFactors, GridTransform
from ..ginibre.models import Process
from ..processes.examples import Products
from .directions import Directions

_CHECKPOINT = 16  # neighbouring steps share the sum up to the last multiple of this

_Formula = Callable[[slice, Complexes], Reals]


class _Grid(NamedTuple):
    x: Reals
    y: Reals
    factors: GridFactors
    outside: Flags


class Densities:
    """Shared by all the steps of a run. Each method takes places `z`, or the axes `x` and `y` of a grid."""

    def __init__(self, model: Process, directions: Directions) -> None:
        self.model = model
        self.basis = directions.basis
        self.directions = directions
        self._checkpoint: tuple[int, Complexes] | None = None
        self._last_grid: _Grid | None = None

    def left(self, placed: int, z: ArrayLike) -> Reals:
        """‖v‖² − Σ_{j<placed} |e_j* v|²."""
        if placed == len(self.basis):
            return np.zeros(np.shape(z))[()]
        rows = self.directions.rows(placed)
        return self._pointwise(z, lambda band, v: column_norms(v) - column_norms(rows[:, band] @ v))

    def term(self, index: int, z: ArrayLike) -> Reals:
        """|e_index* v|²."""
        row = self.directions.rows(index + 1)[index]
        return self._pointwise(z, lambda band, v: np.abs(row[band] @ v) ** 2)

    def left_by_nearest(self, points: Complexes, z: ArrayLike) -> Reals:
        """min_j (K(z, z) − |K(z, X_j)|² / K(X_j, X_j)): what is left if only one point is allowed for."""
        adjoint = self.basis.directions(points * self.model.scale).conj().T
        return self._pointwise(
            z, lambda band, v: column_norms(v) - (np.abs(adjoint[:, band] @ v) ** 2).max(axis=0, initial=0)
        )

    def left_grid(self, placed: int, x: ArrayLike, y: ArrayLike) -> Reals:
        """`left` with shape (len(y), len(x))."""
        x, y = _checked_axes(x, y)
        if placed == len(self.basis):
            return np.zeros((len(y), len(x)))
        if isinstance(self.model, Products):
            rows = self.directions.rows(placed)
            return self._of_products(self.model, np.eye(len(self.basis)) - rows.T @ rows.conj(), x, y)
        if not (transform := self._transform):
            return self.left(placed, x + 1j * y[:, None])
        rows, start = self.directions.rows(placed), placed - placed % _CHECKPOINT
        checkpoint = self._checkpoint
        if checkpoint is None or checkpoint[0] != start:
            checkpoint = self._checkpoint = start, transform.whole - transform.band(rows[:start])
        return self._on_grid(transform, checkpoint[1] - transform.band(rows[start:]), x, y)

    def term_grid(self, index: int, x: ArrayLike, y: ArrayLike) -> Reals:
        """`term` with shape (len(y), len(x))."""
        return self.terms_grid(self.directions.rows(index + 1)[index:], x, y)

    def terms_grid(self, rows: Complexes, x: ArrayLike, y: ArrayLike) -> Reals:
        """The sum of |row · v|² over any `rows`, with shape (len(y), len(x))."""
        x, y = _checked_axes(x, y)
        if isinstance(self.model, Products):
            return self._of_products(self.model, rows.T @ rows.conj(), x, y)
        if not (transform := self._transform):
            return self._pointwise(x + 1j * y[:, None], lambda band, v: column_norms(rows[:, band] @ v))
        return self._on_grid(transform, transform.band(rows), x, y)

    @cached_property
    def _transform(self) -> GridTransform | None:
        return GridTransform(self.basis) if isinstance(self.basis, Basis) and GridTransform.suits(self.basis) else None

    def _on_grid(self, transform: GridTransform, band: Complexes, x: Reals, y: Reals) -> Reals:
        grid = self._last_grid
        if grid is None or not (np.array_equal(grid.x, x) and np.array_equal(grid.y, y)):
            factors = GridFactors(transform, self.model.scale * x, self.model.scale * y)
            grid = self._last_grid = _Grid(x, y, factors, ~self.model.contains(x + 1j * y[:, None]))
        values = grid.factors.values(band)
        np.maximum(values, 0, out=values)
        values *= self.model.scale**2
        values[grid.outside] = 0
        return values

    def _of_products(self, model: Products, weights: Complexes, x: Reals, y: Reals) -> Reals:
        box = model.window
        values = model.grid_of(weights, np.clip(x, box.x0, box.x1), np.clip(y, box.y0, box.y1))
        return np.maximum(values, 0) * np.outer((box.y0 <= y) & (y <= box.y1), (box.x0 <= x) & (x <= box.x1))

    def _pointwise(self, z: ArrayLike, formula: _Formula) -> Reals:
        z = np.asarray(z, dtype=complex)
        inside = self.model.contains(z)
        w = z[inside] * self.model.scale
        found = np.empty(len(w))
        for which, band, values in self.basis.blocks(w, max(256, 2**16 // len(self.basis))):
            found[which] = formula(band, values)
        result = np.where(np.isnan(z), np.nan, 0.0)
        result[inside] = np.maximum(found, 0) * self.model.scale**2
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
