"""What every space says of its points."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Flags, Points, Reals


class Space(ABC):
    """Where the points of a process lie. Its `str` says so in words, such as "the plane"."""

    dtype: ClassVar[type]
    """What a point is: `complex`, `float` or `int`."""
    columns: ClassVar[tuple[str, ...]]
    """The names of a point's coordinates, which head a CSV."""
    is_bounded = True

    @abstractmethod
    def contains(self, z: ArrayLike) -> Flags:
        """Whether each place of `z` lies inside or on the edge."""

    def as_places(self, value: Any, name: str = "z") -> Points:
        """A caller's `value` as points of any shape, or a ValueError that calls it `name`."""
        array = np.asarray(value)
        if array.size and not np.can_cast(array.dtype, self.dtype, "same_kind"):
            raise ValueError(f"{name} must hold points of {self}, of type {self.dtype.__name__}, got {value!r:.200}")
        return array.astype(self.dtype)

    def as_points(self, value: Any, name: str = "points") -> Points:
        """A caller's `value` as a flat array of points, or a ValueError that calls it `name`."""
        if (points := self.as_places(value, name)).ndim != 1:
            raise ValueError(f"{name} must be a flat list of points, got the shape {points.shape}")
        return points

    def grid(self, x: Reals, y: Reals) -> Points:
        """The places with these `x` and `y`, in the shape (len(y), len(x))."""
        raise TypeError(f"a grid of x and y needs a part of the plane, not {self}")

    def coordinates(self, point: Any) -> tuple[Any, ...]:
        """One number of `point` for each of `columns`."""
        return (point,)

    def point_at(self, coordinates: Sequence[float]) -> Any:
        """The point that has these `coordinates`."""
        return self.dtype(*coordinates)

    def spelling(self, point: Any) -> str:
        """`point` as a link holds it."""
        return ":".join(str(number).removesuffix(".0") for number in self.coordinates(point))
