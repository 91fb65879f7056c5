"""A window cut into cells, for integrating over it and for drawing points in it."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...arrays import Complexes, Flags, Integers, Reals
from ...spaces.polygon import Polygon
from ...spaces.windows import Circle, Rectangle, Window


@dataclass(frozen=True)
class Cells:
    """Rectangles in the unit square of (u, v), which is mapped onto each piece of a window.

    A rectangle or a circle is one piece, and a polygon is several triangles. In a circle or a triangle, u goes out from
    the centre or a corner, so that area grows as u².
    """

    window: Window
    triangles: Complexes
    """For each cell of a polygon: a corner, the side from it, and the shortest side, which follows that."""
    low: Reals
    """One row of u and v for each cell."""
    sides: Reals

    @classmethod
    def of(cls, window: Window) -> "Cells":
        """One cell for each piece of `window`."""
        triangles = np.zeros((1, 3), complex)
        if isinstance(window, Polygon):
            corners = window.triangles()
            apex = np.abs(np.roll(corners, -1, 1) - np.roll(corners, -2, 1)).argmin(axis=1)
            triangles = np.diff(np.take_along_axis(corners, (apex[:, None] + np.arange(3)) % 3, 1), prepend=0)
        return cls(window, triangles, np.zeros((len(triangles), 2)), np.ones((len(triangles), 2)))

    def __len__(self) -> int:
        return len(self.low)

    def __getitem__(self, which: Integers | Flags | slice) -> "Cells":
        return Cells(self.window, self.triangles[which], self.low[which], self.sides[which])

    def __add__(self, other: "Cells") -> "Cells":
        parts = (np.concatenate([vars(self)[name], vars(other)[name]]) for name in ("triangles", "low", "sides"))
        return Cells(self.window, *parts)

    @property
    def spans(self) -> Reals:
        """How far each piece reaches along u and along v, as a share of the window. It sets how finely to cut it."""
        if not isinstance(self.window, Polygon):
            return np.ones((1, 2))
        return np.abs(self.triangles[:, 1:]) / (2 * self.window.circumradius)

    @property
    def areas(self) -> Reals:
        """The area of each cell."""
        _corner, side, last = self.triangles.T
        whole = np.abs((side.conj() * last).imag) / 2 if isinstance(self.window, Polygon) else self.window.area
        return whole * self.sides.prod(axis=1) * self._stretch(np.array([0.5]))[:, 0]

    def split(self, counts: Integers) -> "Cells":
        """Each cell cut into as many equal parts, along u and along v, as its row of `counts` says."""
        sizes = counts.prod(axis=1)
        owners = np.repeat(np.arange(len(self)), sizes)
        offsets = np.divmod(np.arange(len(owners)) - (np.cumsum(sizes) - sizes)[owners], counts[owners, 1])
        sides = (self.sides / counts)[owners]
        return replace(self[owners], low=self.low[owners] + np.column_stack(offsets) * sides, sides=sides)

    def places(self, s: Reals, t: Reals) -> Complexes:
        """The points at the shares `s` and `t` of the cells' sides, one row a cell."""
        u, v = (self.low[:, [axis]] + share * self.sides[:, [axis]] for axis, share in enumerate((s, t)))
        if isinstance(self.window, Rectangle):
            return self.window.from_square(u, v)
        if isinstance(self.window, Circle):
            return self.window.centre + self.window.radius * u * np.exp(2j * math.pi * v)
        corner, side, last = self.triangles.T[:, :, None]
        return corner + u * (side + v * last)

    def weights(self, s: Reals) -> Reals:
        """The area per unit of s and t at these shares `s`, one row a cell."""
        return self.areas[:, None] * self._stretch(s) / self._stretch(np.array([0.5]))

    def uniform(self, s: Reals, t: Reals) -> Complexes:
        """A point for each cell, which is uniform in it if `s` and `t` are uniform."""
        if not isinstance(self.window, Rectangle):
            start = self.low[:, 0] / self.sides[:, 0]
            s = np.sqrt(start**2 + s * (2 * start + 1)) - start
        return self.places(s[:, None], t[:, None])[:, 0]

    def _stretch(self, s: Reals) -> Any:
        u = self.low[:, :1] + s * self.sides[:, :1]
        return np.ones_like(u) if isinstance(self.window, Rectangle) else 2 * u
