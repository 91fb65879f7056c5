"""Cut a pattern into pieces small enough for an exact likelihood. Lengths are those at intensity 1/π."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..arrays import Complexes
from ..spaces.polygon import Polygon, as_table, bounds_of, edges_of, levelling_turn, transformed
from ..spaces.windows import Circle, Rectangle, Window, centred_rectangle
from .janossy import Shape
from .piece import Piece

WHOLE_RECTANGLE = 120  # the most points that are taken in one piece
WHOLE_CIRCLE = 400

_TILE_POINTS = 50
_LONGEST_SIDE = 60.0  # the modes of a thin tile grow with its length, however few points it holds
_BATCH_POINTS = 2000
_WHOLE_BOX = 200  # a polygon's modes grow with its box, which may have room for this many points
_DETAIL = 0.01  # an outline is simplified by this much, which is a two-hundredth of the mean spacing


@dataclass(frozen=True, eq=False)
class Tiles:
    """`count` tiles of one shape, and the points of those that hold any, each about its tile's centre."""

    shape: Shape
    count: int
    batches: list[Complexes]
    """Each of shape (tiles, m): tiles with the same number of points are worked on together."""


def tiled(z: Complexes, window: Window) -> list[Tiles]:
    """The points `z` of a `window` about 0, in tiles. These cover it, but for slivers at a large circle's rim."""
    if isinstance(window, Polygon):
        return _polygon_tiles(z, window)
    assert isinstance(window, Rectangle | Circle)
    if is_whole(len(z), window):
        return [Tiles(window, 1, [z[None]])]
    blocks = [window] if isinstance(window, Rectangle) else _strips(window.inradius)
    return [_grid(z[block.contains(z)] - block.centre, block.width, block.height) for block in blocks]


def is_whole(n: int, window: Rectangle | Circle) -> bool:
    """Whether `n` points in `window` are taken in one tile."""
    if isinstance(window, Circle):
        return n <= WHOLE_CIRCLE
    return n <= WHOLE_RECTANGLE and 2 * window.circumradius <= _LONGEST_SIDE


def _strips(radius: float) -> Iterator[Rectangle]:
    count = round(2 * radius / math.sqrt(math.pi * _TILE_POINTS)) + 1
    edges = np.linspace(-radius, radius, count + 1) * count / (count + 0.7)
    for low, high in pairwise(edges):
        half = math.sqrt(radius**2 - max(low**2, high**2))
        yield Rectangle(-half, half, low, np.nextafter(high, low))


def _polygon_tiles(z: Complexes, window: Polygon) -> list[Tiles]:
    """The tiles of the smallest rectangle around the polygon. Each one that its edge cuts has its own shape."""
    turn = levelling_turn(window.unit_shape)
    shape = transformed(window.unit_shape, turn * window.circumradius).simplify(_DETAIL)
    z, box, piece = z * turn, bounds_of(shape), Piece(*edges_of(shape))
    if len(z) <= WHOLE_RECTANGLE and box.area <= math.pi * _WHOLE_BOX and box.width <= _LONGEST_SIDE:
        return [_levelled(z, piece)]
    columns, rows = _divisions(box.width, box.height)
    cell = centred_rectangle(box.width / columns, box.height / rows)
    cut, whole, count = [], [], 0
    blocks = [(z, piece, box)]
    while blocks:
        z, piece, box = blocks.pop()
        if piece.area <= 1e-9:
            continue
        if round(box.area / cell.area) > 1:
            low, high = _halves(box, cell)
            axis, at = (1, low.x1) if low.x1 < box.x1 else (1j, low.y1)
            is_low, (below, above) = (z / axis).real < at, piece.halves(axis, at)
            blocks += [(z[is_low], below, low), (z[~is_low], above, high)]
        elif piece.area < (1 - 1e-6) * cell.area:
            cut.append(_levelled(z, piece))
        else:
            whole += _one_batch(z - box.centre)
            count += 1
    return [*cut, Tiles(cell, count, whole)] if count else cut


def _halves(block: Rectangle, cell: Rectangle) -> tuple[Rectangle, Rectangle]:
    columns, rows = round(block.width / cell.width), round(block.height / cell.height)
    if columns >= rows:
        x = block.x0 + columns // 2 * cell.width
        return replace(block, x1=x), replace(block, x0=x)
    y = block.y0 + rows // 2 * cell.height
    return replace(block, y1=y), replace(block, y0=y)


def _levelled(z: Complexes, piece: Piece) -> Tiles:
    import shapely

    hull = shapely.linestrings(as_table(piece.starts)).convex_hull
    turn = levelling_turn(hull)
    centre = bounds_of(transformed(hull, turn)).centre
    return Tiles(Piece(piece.starts * turn - centre, piece.ends * turn - centre), 1, _one_batch(z * turn - centre))


def _one_batch(z: Complexes) -> list[Complexes]:
    """A crowded tile would cost the cube of its count. Only a pattern far from the model has one."""
    return [z[None, :WHOLE_RECTANGLE]] if len(z) else []


def _divisions(width: float, height: float) -> tuple[int, int]:
    """How many columns and rows of tiles a rectangle takes."""
    short, long = sorted([width, height])
    across = max(1, round(short / math.sqrt(math.pi * _TILE_POINTS)))
    along = max(round(width * height / (math.pi * _TILE_POINTS * across)), math.ceil(long / _LONGEST_SIDE))
    return (along, across) if width >= height else (across, along)


def _grid(z: Complexes, width: float, height: float) -> Tiles:
    columns, rows = _divisions(width, height)
    while True:
        column = np.clip(np.floor((z.real / width + 0.5) * columns), 0, columns - 1)
        row = np.clip(np.floor((z.imag / height + 0.5) * rows), 0, rows - 1)
        _, tile, sizes = np.unique(column + 1j * row, return_inverse=True, return_counts=True)
        # A crowded tile would cost the cube of its count. Only a pattern far from the model has one.
        if sizes.max(initial=0) <= WHOLE_RECTANGLE or max(columns, rows) > 2**52:
            break
        columns, rows = 2 * columns, 2 * rows
    offsets = z - ((column + 0.5) / columns - 0.5) * width - 1j * ((row + 0.5) / rows - 0.5) * height
    order = np.argsort(tile, kind="stable")
    offsets, held = offsets[order], sizes[tile[order]]
    batches = []
    for size in np.unique(sizes):  # a tile is still crowded only if its points are equal to rounding
        batches += in_batches(offsets[held == size].reshape(-1, size)[:, :WHOLE_RECTANGLE])
    return Tiles(centred_rectangle(width / columns, height / rows), columns * rows, batches)


def in_batches(patterns: Complexes) -> list[Complexes]:
    """The rows of `patterns`, in groups small enough to work on at once."""
    step = max(1, _BATCH_POINTS // patterns.shape[1])
    return [patterns[start : start + step] for start in range(0, len(patterns), step)]


def central_part(z: Complexes, window: Window, most: int) -> tuple[Complexes, Window]:
    """The pattern itself, or the disc or near-square about the window's centre that holds `most` of its points."""
    if len(z) <= most:
        return z, window
    if isinstance(window, Polygon):
        return _polygon_part(z, window, most)
    offsets = z - window.centre
    reaches = np.abs(offsets) if isinstance(window, Circle) else np.maximum(np.abs(offsets.real), np.abs(offsets.imag))
    order = np.argsort(reaches, kind="stable")
    reach, (x, y) = reaches[order[most - 1 : most + 1]].mean(), (window.centre.real, window.centre.imag)
    reach = max(reach, 1e-9 * window.inradius)
    if not isinstance(window, Rectangle):
        return z[order[:most]], Circle(x, y, reach)
    right, up = min(reach, window.width / 2), min(reach, window.height / 2)
    return z[order[:most]], Rectangle(x - right, x + right, y - up, y + up)


def _polygon_part(z: Complexes, window: Polygon, most: int) -> tuple[Complexes, Window]:
    """A polygon's centre may lie outside it, so the square is about the point of `z` nearest to its deepest place."""
    import shapely

    inner = shapely.maximum_inscribed_circle(window.unit_shape, window.inradius / window.circumradius / 10).coords[0]
    offsets = (z - window.centre) / window.circumradius - complex(*inner)
    offsets -= (nearest := offsets[np.abs(offsets).argmin()])
    reaches = np.sort(np.maximum(np.abs(offsets.real), np.abs(offsets.imag)))
    middle, reach = complex(*inner) + nearest, max(reaches[most - 1 : most + 1].mean(), 1e-9)
    square = shapely.box(middle.real - reach, middle.imag - reach, middle.real + reach, middle.imag + reach)
    parts = shapely.get_parts(window.unit_shape.intersection(square))
    part = window.with_unit_shape(parts[shapely.distance(parts, shapely.Point(middle.real, middle.imag)).argmin()])
    return z[part.contains(z)][:most], part
