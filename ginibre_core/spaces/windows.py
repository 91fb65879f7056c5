"""The regions in which a pattern is observed."""

from __future__ import annotations

import math
from abc import abstractmethod
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..arrays import Complexes, Flags, Reals, as_places, as_points
from .plane import Planar

ROUNDING = 4 * np.finfo(float).eps
_FLAT = 1e-9  # points whose spread across a line is this small a share of their spread along it are on the line


class Window(Planar):
    """Where points were looked for. A place outside it tells nothing; an empty place inside it does.

    It is a `Rectangle`, a `Circle` or a `Polygon`, and `x0`, `x1`, `y0` and `y1` give its bounding box. The likelihood
    has a formula for each of the three, so there can be no fourth: give any other shape as a `Polygon`.
    """

    def __init_subclass__(cls) -> None:
        if Window in cls.__bases__ and cls.__module__.rpartition(".")[0] != __package__:
            raise TypeError(f"{cls.__name__} cannot be a new kind of Window; give its outline to Polygon instead")

    if TYPE_CHECKING:  # at run time these would be taken for the defaults of a Rectangle's fields

        @property
        def x0(self) -> float: ...
        @property
        def x1(self) -> float: ...
        @property
        def y0(self) -> float: ...
        @property
        def y1(self) -> float: ...

    @property
    def box(self) -> Rectangle:
        """The bounding box."""
        return Rectangle(self.x0, self.x1, self.y0, self.y1)

    @property
    @abstractmethod
    def area(self) -> float:
        """The area, less that of any holes."""

    @property
    @abstractmethod
    def centre(self) -> complex:
        """The middle of the bounding box."""

    @property
    @abstractmethod
    def inradius(self) -> float:
        """The radius of the largest disc inside."""

    @property
    @abstractmethod
    def circumradius(self) -> float:
        """The radius of the smallest disc about `centre` that holds the window."""

    @abstractmethod
    def contains(self, z: ArrayLike) -> Flags:
        """Whether each place of `z`, complex numbers or a table of x and y, lies inside or on the edge."""

    @abstractmethod
    def outlines(self) -> list[Complexes]:
        """Its edge, anticlockwise, and then any holes, clockwise. Each line ends where it starts."""

    @abstractmethod
    def depth(self, z: Complexes) -> Reals:
        """How far inside the edge each of the complex numbers `z` is; negative outside."""

    @abstractmethod
    def inner_area(self, depth: Reals) -> Reals:
        """The area that is at least `depth` inside the edge, up to the inradius."""

    @abstractmethod
    def overlap(self, shifts: Complexes) -> Reals:
        """The area shared with a copy moved by each shift, up to twice the inradius."""

    @abstractmethod
    def centred(self, scale: float) -> Window:
        """The same shape about 0, `scale` times as large."""

    def _settle_numbers(self) -> None:
        for field in fields(self):  # type: ignore[arg-type]
            value = getattr(self, field.name)
            try:
                number = limits.real_number(field.name, value, -limits.MAX_RADIUS, limits.MAX_RADIUS)
            except ValueError:
                raise ValueError(
                    f"{field.name} must be a real number within ±{limits.MAX_RADIUS:g}, got {value!r}"
                ) from None
            object.__setattr__(self, field.name, number)


@dataclass(frozen=True)
class Rectangle(Window):
    """The points with x from `x0` to `x1` and y from `y0` to `y1`: a window for `fit`, `simulate` or an estimator.

    Attributes:
        x0, x1: the least and the greatest x.
        y0, y1: the least and the greatest y.

    Raises:
        ValueError: unless all four are real numbers, with x0 < x1 and y0 < y1.
    """

    x0: float
    x1: float
    y0: float
    y1: float

    def __post_init__(self) -> None:
        self._settle_numbers()
        if min(self.width, self.height) < limits.MIN_RADIUS:
            raise ValueError(f"a Rectangle needs x0 < x1 and y0 < y1, by at least {limits.MIN_RADIUS:g}; got {self!r}")

    def __str__(self) -> str:
        x0, x1, y0, y1 = (_shown(value, self.inradius) for value in (self.x0, self.x1, self.y0, self.y1))
        return f"the rectangle with x from {x0} to {x1} and y from {y0} to {y1}"

    @property
    def width(self) -> float:
        """x1 − x0."""
        return self.x1 - self.x0

    @property
    def height(self) -> float:
        """y1 − y0."""
        return self.y1 - self.y0

    @property
    def area(self) -> float:
        return self.width * self.height

    @property
    def centre(self) -> complex:
        return complex(self.x0 + self.x1, self.y0 + self.y1) / 2

    @property
    def inradius(self) -> float:
        return min(self.width, self.height) / 2

    @property
    def circumradius(self) -> float:
        return math.hypot(self.width, self.height) / 2

    def contains(self, z: ArrayLike) -> Flags:
        return self.depth(as_places(z)) >= 0

    def outlines(self) -> list[Complexes]:
        return [self.from_square(np.array([0.0, 1, 1, 0, 0]), np.array([0.0, 0, 1, 1, 0]))]

    def depth(self, z: Complexes) -> Reals:
        return np.minimum.reduce([z.real - self.x0, self.x1 - z.real, z.imag - self.y0, self.y1 - z.imag])

    def inner_area(self, depth: Reals) -> Reals:
        return (self.width - 2 * depth) * (self.height - 2 * depth)

    def overlap(self, shifts: Complexes) -> Reals:
        return (self.width - np.abs(shifts.real)) * (self.height - np.abs(shifts.imag))

    def centred(self, scale: float) -> Rectangle:
        return centred_rectangle(scale * self.width, scale * self.height)

    def from_square(self, u: Reals, v: Reals) -> Complexes:
        """The places for (`u`, `v`) in the unit square, by a map that takes equal areas to equal areas."""
        return np.minimum(self.x0 + u * self.width, self.x1) + 1j * np.minimum(self.y0 + v * self.height, self.y1)

    def to_square(self, z: Complexes) -> tuple[Reals, Reals]:
        """The (u, v) that `from_square` takes to `z`."""
        return (z.real - self.x0) / self.width, (z.imag - self.y0) / self.height


@dataclass(frozen=True)
class Circle(Window):
    """The points within `radius` of (`x`, `y`): a window for `fit`, `simulate` or an estimator.

    Attributes:
        x, y: the centre.
        radius: in the same unit.

    Raises:
        ValueError: unless all three are real numbers, and the radius is positive.
    """

    x: float
    y: float
    radius: float

    def __post_init__(self) -> None:
        limits.real_number("radius", self.radius, limits.MIN_RADIUS, limits.MAX_RADIUS)
        self._settle_numbers()

    def __str__(self) -> str:
        x, y, radius = (_shown(value, self.radius) for value in (self.x, self.y, self.radius))
        return f"the circle of radius {radius} about ({x}, {y})"

    @property
    def x0(self) -> float:
        """The least x."""
        return self.x - self.radius

    @property
    def x1(self) -> float:
        """The greatest x."""
        return self.x + self.radius

    @property
    def y0(self) -> float:
        """The least y."""
        return self.y - self.radius

    @property
    def y1(self) -> float:
        """The greatest y."""
        return self.y + self.radius

    @property
    def area(self) -> float:
        return math.pi * self.radius**2

    @property
    def centre(self) -> complex:
        return complex(self.x, self.y)

    @property
    def inradius(self) -> float:
        return self.radius

    @property
    def circumradius(self) -> float:
        return self.radius

    def contains(self, z: ArrayLike) -> Flags:
        # A point computed to be on the rim counts as inside.
        return self.depth(as_places(z)) >= -ROUNDING * (self.radius + abs(self.centre))

    def outlines(self) -> list[Complexes]:
        return [self.centre + self.radius * np.exp(2j * np.pi * np.linspace(0, 1, 361))]

    def depth(self, z: Complexes) -> Reals:
        return self.radius - np.abs(z - self.centre)

    def inner_area(self, depth: Reals) -> Reals:
        return math.pi * (self.radius - depth) ** 2

    def overlap(self, shifts: Complexes) -> Reals:
        half = np.abs(shifts) / (2 * self.radius)
        return 2 * self.radius**2 * (np.arccos(half) - half * np.sqrt(1 - half**2))

    def centred(self, scale: float) -> Circle:
        return Circle(0, 0, scale * self.radius)

    def from_square(self, u: Reals, v: Reals) -> Complexes:
        """The places for (`u`, `v`) in the unit square, by a map that takes equal areas to equal areas."""
        return self.centre + self.radius * np.sqrt(u) * np.exp(2j * math.pi * v)

    def to_square(self, z: Complexes) -> tuple[Reals, Reals]:
        """The (u, v) that `from_square` takes to `z`."""
        offsets = (z - self.centre) / self.radius
        return np.abs(offsets) ** 2, np.angle(offsets) / (2 * math.pi) % 1


def centred_rectangle(width: float, height: float) -> Rectangle:
    """The rectangle of this `width` and `height` about 0."""
    return Rectangle(-width / 2, width / 2, -height / 2, height / 2)


def estimated_rectangle(points: ArrayLike) -> Rectangle:
    """The points' bounding box, widened on each side by the mean gap between their coordinates.

    The box alone is too small, since no point falls on the true edge. This one has sides of the right mean length
    for uniform points. `fit` uses it where the points fill it; see `estimated_window`.
    """
    z = np.unique(as_points(points))
    if len(z) < 3:
        raise ValueError(f"too few points to estimate a window: it takes 3 different ones, got {len(z)}")
    if on_one_line(z):
        reaches = np.abs(z - complex(np.median(z.real), np.median(z.imag)))
        if np.median(reaches) < 1e-6 * reaches.max():
            far = z[reaches.argmax()]
            raise ValueError(
                f"the point ({far.real:g}, {far.imag:g}) is over a million times as far out as most, as a mark for no "
                "data would be; leave it out, or give a window"
            )
        raise ValueError(f"the {len(z):,} points lie on one line, so they mark out no area; give a window")
    low, high = complex(z.real.min(), z.imag.min()), complex(z.real.max(), z.imag.max())
    margin = (high - low) / (len(z) - 1)
    low, high = low - margin, high + margin
    return Rectangle(low.real, high.real, low.imag, high.imag)


def on_one_line(z: Complexes) -> bool:
    """Whether two or more different points are in line, to within rounding."""
    offsets = z - z[0]
    furthest = offsets[np.abs(offsets).argmax()]
    across = np.abs((offsets * np.exp(-1j * np.angle(furthest))).imag).max()
    return bool(across <= _FLAT * abs(furthest) + ROUNDING * abs(z[0]))


def checked_window(window: object) -> Window:
    """`window` itself, or a TypeError that says what to pass."""
    if not isinstance(window, Window):
        raise TypeError(
            "window must be a Rectangle(x0, x1, y0, y1), a Circle(x, y, radius) or a Polygon(vertices, holes), "
            f"got {window!r:.200}"
        )
    return window


def place_name(z: complex, size: float) -> str:
    """The text (x, y) for the point `z`, with enough digits to place it in a window of this `size`."""
    return f"({_shown(z.real, size)}, {_shown(z.imag, size)})"


def _shown(value: float, size: float) -> str:
    """Enough digits to place an edge of a window of this size, however far from 0 it is."""
    value = value if abs(value) > _FLAT * size else 0
    return f"{value:.{4 + math.ceil(math.log10(max(abs(value) / size, 1)))}g}"
