"""A window of any outline. Shapely does the geometry, and is imported only once a polygon is made."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..arrays import Complexes, Flags, Reals, as_places, as_points
from .windows import ROUNDING, Circle, Rectangle, Window, on_one_line

MAX_VERTICES = 10_000

_RASTER_SIDES = 512, 2048  # the least and the most cells a side, for `overlap`
_HAIR = 1e-11  # rings that touch are parted by this much, since Shapely fails once rounding makes them cross
_FAULTS = {
    "Self-intersection": "its edges cross or overlap",
    "Ring Self-intersection": "an outline touches itself",
    "Hole lies outside shell": "a hole lies outside the outline",
    "Holes are nested": "a hole lies in another hole",
    "Interior is disconnected": "the holes cut it in two",
}


@dataclass(frozen=True, init=False, repr=False)
class Polygon(Window):
    """The points inside an outline and outside its holes.

    Args:
        vertices: the corners in order, either way round, closed or not: complex numbers, a table of shape (n, 2) or
            a data frame. A Shapely polygon is taken too, with its holes.
        holes: a list of outlines inside it, each in the same form.

    Both are kept as tuples of complex numbers, not closed: `vertices` anticlockwise and each of `holes` clockwise.

    Raises:
        ValueError: if an outline is empty, flat or crossed, a hole is misplaced, or there are over 10,000 vertices.
    """

    vertices: tuple[complex, ...]
    holes: tuple[tuple[complex, ...], ...]

    def __init__(self, vertices: ArrayLike, holes: Iterable[ArrayLike] = ()) -> None:
        given: list[Any] = [vertices, *holes]
        if getattr(vertices, "geom_type", None) == "Polygon":
            given[:1] = [np.asarray(ring.coords)[:, :2] for ring in (given[0].exterior, *given[0].interiors)]
        rings: list[Complexes] = []
        room = MAX_VERTICES
        for number, outline in enumerate(given):
            rings.append(_ring(outline, f"hole {number}" if number else "the outline", room))
            room -= len(rings[-1])
        self._keep(rings)
        self._check()

    @classmethod
    def _of_valid(cls, rings: list[Complexes]) -> Polygon:
        polygon = object.__new__(cls)
        polygon._keep(rings)
        return polygon

    def _keep(self, rings: list[Complexes]) -> None:
        outline, *holes = (
            tuple((ring if _is_anticlockwise(ring) == (number == 0) else np.roll(ring[::-1], 1)).tolist())
            for number, ring in enumerate(rings)
        )
        object.__setattr__(self, "vertices", outline)
        object.__setattr__(self, "holes", tuple(holes))

    def _check(self) -> None:
        import shapely

        fault, _, place = shapely.is_valid_reason(_shape(map(self._to_unit, self._rings))).partition("[")
        # Rounding may have pushed a hole that touches an edge over it. Scaling by a power of 2 rounds nothing.
        exact = 2.0 ** -math.frexp(self.circumradius)[1]
        if place and not _shape(ring * exact for ring in self._rings).is_valid:
            z = self.centre + self.circumradius * complex(*map(float, place.rstrip("]").split()[:2]))
            raise ValueError(
                f"this is no polygon: {_FAULTS.get(fault, fault.lower())} at ({z.real:.8g}, {z.imag:.8g}). "
                "List the vertices in their order along the edge, and each hole apart, inside the outline"
            )

    def __reduce__(self) -> tuple[Any, ...]:
        return self._of_valid, (self._rings,)

    def __repr__(self) -> str:
        return f"Polygon({list(self.vertices)}" + (f", holes={list(map(list, self.holes))})" if self.holes else ")")

    def __str__(self) -> str:
        holes = {0: "", 1: " and 1 hole"}.get(len(self.holes), f" and {len(self.holes):,} holes")
        return f"the polygon of {len(self.vertices):,} vertices{holes}{str(self.box).removeprefix('the rectangle')}"

    @cached_property
    def _rings(self) -> list[Complexes]:
        return [np.array(ring) for ring in (self.vertices, *self.holes)]

    @cached_property
    def box(self) -> Rectangle:
        """The bounding box."""
        z = self._rings[0]
        return Rectangle(z.real.min(), z.real.max(), z.imag.min(), z.imag.max())

    @cached_property
    def unit_shape(self) -> Any:
        """The Shapely polygon moved to 0 and shrunk by `circumradius`, so that no units overflow or lose digits."""
        import shapely

        shape = _shape(map(self._to_unit, self._rings))
        if self.holes and (shape.minimum_clearance < _HAIR / 100 or not shape.is_valid):
            shape = shape.buffer(_HAIR, join_style="mitre")
        shapely.prepare(shape)
        return shape

    def _to_unit(self, z: Complexes) -> Complexes:
        return (z - self.centre) / self.circumradius

    @property
    def x0(self) -> float:
        """The least x."""
        return self.box.x0

    @property
    def x1(self) -> float:
        """The greatest x."""
        return self.box.x1

    @property
    def y0(self) -> float:
        """The least y."""
        return self.box.y0

    @property
    def y1(self) -> float:
        """The greatest y."""
        return self.box.y1

    @property
    def area(self) -> float:
        return self.unit_shape.area * self.circumradius**2

    @property
    def centre(self) -> complex:
        return self.box.centre

    @cached_property
    def inradius(self) -> float:
        import shapely

        tolerance = self.unit_shape.area / self.unit_shape.length / 100  # about 1% of the answer
        return shapely.maximum_inscribed_circle(self.unit_shape, tolerance).length * self.circumradius

    @cached_property
    def circumradius(self) -> float:
        return float(np.abs(self._rings[0] - self.centre).max())

    def outlines(self) -> list[Complexes]:
        return [np.append(ring, ring[0]) for ring in self._rings]

    def contains(self, z: ArrayLike) -> Flags:
        import shapely

        w = self._to_unit(as_places(z))
        inside = np.array(shapely.intersects_xy(self.unit_shape, w.real, w.imag))
        # A point computed to be on a slanted edge counts as inside.
        doubtful = ~inside & (np.abs(w) < 1.001)
        slack = ROUNDING * (1 + abs(self.centre) / self.circumradius)
        inside[doubtful] = shapely.dwithin(self.unit_shape, shapely.points(as_table(w[doubtful])), slack)
        return inside[()]

    def depth(self, z: Complexes) -> Reals:
        import shapely

        points = shapely.points(as_table(self._to_unit(np.ravel(z))))
        gaps = self._edge_tree.query_nearest(points, return_distance=True, all_matches=False)[1]
        return np.where(self.contains(z), 1, -1) * gaps.reshape(np.shape(z)) * self.circumradius

    @cached_property
    def _edge_tree(self) -> Any:
        import shapely

        return shapely.STRtree(shapely.linestrings(as_table(np.column_stack(edges_of(self.unit_shape)))))

    def inner_area(self, depth: Reals) -> Reals:
        import shapely

        inner = shapely.buffer(self.unit_shape, -np.asarray(depth) / self.circumradius, quad_segs=32)
        return shapely.area(inner) * self.circumradius**2

    def overlap(self, shifts: Complexes) -> Reals:
        """The area shared with a copy moved by each shift, read from a raster to about 0.3% of the whole area."""
        from scipy.ndimage import map_coordinates  # slow to import, and sampling does not need it

        table, turn, box = self._overlaps
        w = np.ravel(shifts) / self.circumradius * turn
        cells = np.array([w.real / box.width, w.imag / box.height]) * (len(table) / 2)
        found = map_coordinates(table, cells, order=1, mode="grid-wrap").reshape(np.shape(shifts)) * self.area
        # The largest disc inside gives a lower bound, which keeps the raster from rounding a sliver to nothing.
        return np.maximum(found, Circle(0, 0, self.inradius).overlap(np.minimum(np.abs(shifts), 2 * self.inradius)))

    @cached_property
    def _overlaps(self) -> tuple[Reals, complex, Rectangle]:
        """The autocorrelation of a raster of the polygon, with the turn and the box in which it was laid."""
        turn = levelling_turn(self.unit_shape)
        box = bounds_of(transformed(self.unit_shape, turn))
        least, most = _RASTER_SIDES
        side = min(least * round(math.sqrt(box.area / self.unit_shape.area)), most)
        power = np.abs(np.fft.rfft2(_raster(self.unit_shape, turn, box, side), (2 * side, 2 * side))) ** 2
        table = np.fft.irfft2(power)
        return table / max(table[0, 0], 1), turn, box

    def centred(self, scale: float) -> Polygon:
        return self._of_valid([(ring - self.centre) * scale for ring in self._rings])

    def triangles(self) -> Complexes:
        """The corners of triangles that tile it, one triangle a row."""
        import shapely

        corners = shapely.get_coordinates(shapely.constrained_delaunay_triangles(self.unit_shape)) @ np.array([1, 1j])
        return self.centre + self.circumradius * corners.reshape(-1, 4)[:, :3]

    def with_unit_shape(self, shape: Any) -> Polygon:
        """The window for a Shapely polygon `shape` that is in the coordinates of `unit_shape`."""
        return self._of_valid([self.centre + self.circumradius * ring[:-1] for ring in _rings_of(shape)])


def as_table(z: Complexes) -> Reals:
    """The x and y of complex numbers `z`, along a new last axis."""
    return np.stack([z.real, z.imag], axis=-1)


def edges_of(shape: Any) -> tuple[Complexes, Complexes]:
    """The starts and the ends of the edges of a Shapely `shape`, each with the inside on its left."""
    import shapely

    rings = _rings_of(shapely.orient_polygons(shape))
    return np.concatenate([ring[:-1] for ring in rings]), np.concatenate([ring[1:] for ring in rings])


def bounds_of(shape: Any) -> Rectangle:
    """The bounding box of a Shapely `shape`."""
    x0, y0, x1, y1 = shape.bounds
    return Rectangle(x0, x1, y0, y1)


def transformed(shape: Any, factor: complex) -> Any:
    """A Shapely `shape` multiplied by `factor`, which turns and scales it about 0."""
    import shapely

    return shapely.transform(shape, lambda xy: as_table(xy @ np.array([1, 1j]) * factor))


def levelling_turn(shape: Any) -> complex:
    """The factor of modulus 1 that lays the smallest rectangle around a Shapely `shape` along the x axis."""
    side = max(np.diff(_rings_of(shape.oriented_envelope)[0])[:2], key=abs)
    return complex(abs(side) / side)


def _raster(shape: Any, turn: complex, box: Rectangle, side: int) -> Flags:
    """Whether `shape`, times `turn`, holds the middle of each of side² cells of `box`.

    Crossings are counted a row at a time, since Shapely would count them afresh for each cell.
    """
    import shapely

    middles = (np.arange(side) + 0.5) / side
    (u0, v0), (u1, v1) = (box.to_square(z * turn) for z in edges_of(shape))
    inside, doubtful = np.empty((2, side, side), bool)
    for row, v in enumerate(middles):
        cut = (v0 < v) != (v1 < v)
        crossings = np.sort(u0[cut] + (v - v0[cut]) / (v1 - v0)[cut] * (u1 - u0)[cut])
        before, after = np.searchsorted(crossings, [middles - 1e-9, middles + 1e-9])
        inside[:, row], doubtful[:, row] = before % 2, (before != after) | (np.abs(v0 - v).min() < 1e-9)
    w = box.from_square(*middles[np.argwhere(doubtful).T]) / turn
    inside[doubtful] = shapely.intersects_xy(shape, w.real, w.imag)
    return inside


def _shape(rings: Iterable[Complexes]) -> Any:
    import shapely

    outline, *holes = map(as_table, rings)
    return shapely.Polygon(outline, holes)


def _rings_of(shape: Any) -> list[Complexes]:
    import shapely

    return [shapely.get_coordinates(ring) @ np.array([1, 1j]) for ring in shapely.get_rings(shapely.get_parts(shape))]


def _ring(outline: ArrayLike, name: str, room: int) -> Complexes:
    """One checked outline of at most `room` vertices, with none repeated in a row and not closed."""
    if name != "the outline" and np.shape(outline) in [(), (2,)]:
        raise ValueError(f"holes must be a list of outlines, but {name} is {outline!r}; for one, pass holes=[hole]")
    z = as_points(outline, name)
    if np.any(differs := z != np.roll(z, -1)):
        z = z[differs]
    if len(z) > room:
        raise ValueError(
            f"a Polygon may have {MAX_VERTICES:,} vertices, holes included, and {name} brings it to "
            f"{MAX_VERTICES - room + len(z):,}; simplify it first, as Shapely's simplify does"
        )
    if (count := len(np.unique(z))) < 3:
        raise ValueError(f"{name} needs at least 3 different vertices, got {count}")
    if (largest := np.abs(as_table(z)).max()) > limits.MAX_RADIUS:
        raise ValueError(f"{name} must lie within ±{limits.MAX_RADIUS:g}, got a coordinate of size {largest:g}")
    if on_one_line(z) or min(np.ptp(z.real), np.ptp(z.imag)) < limits.MIN_RADIUS:
        raise ValueError(f"{name} encloses no area: its {len(z):,} vertices lie on one line")
    return z


def _is_anticlockwise(ring: Complexes) -> bool:
    w = (ring - ring[0]) / np.abs(ring - ring[0]).max()
    return bool((w.conj() * np.roll(w, -1)).imag.sum() > 0)
