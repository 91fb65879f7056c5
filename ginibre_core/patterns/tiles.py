"""Cut a pattern into pieces small enough for an exact likelihood. Lengths are those at intensity 1/π."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..arrays import Complexes
from .windows import Circle, Rectangle, Window, centred_rectangle

WHOLE_RECTANGLE = 120  # the most points that are taken in one piece
WHOLE_CIRCLE = 400

_TILE_POINTS = 50
_LONGEST_SIDE = 60.0  # the modes of a thin tile grow with its length, however few points it holds
_BATCH_POINTS = 2000


@dataclass(frozen=True, eq=False)
class Tiles:
    """`count` tiles of one shape, and the points of those that hold any, each about its tile's centre."""

    shape: Window
    count: int
    batches: list[Complexes]
    """Each of shape (tiles, m): tiles with the same number of points are worked on together."""


def tiled(z: Complexes, window: Window) -> list[Tiles]:
    """The pattern in a window about 0. Tiles cover a rectangle, and a large circle but for slivers at its rim."""
    if is_whole(len(z), window):
        return [Tiles(window, 1, [z[None]])]
    blocks = [window] if isinstance(window, Rectangle) else _strips(window.inradius)
    return [_grid(z[block.contains(z)] - block.centre, block.width, block.height) for block in blocks]


def is_whole(n: int, window: Window) -> bool:
    if isinstance(window, Circle):
        return n <= WHOLE_CIRCLE
    return n <= WHOLE_RECTANGLE and 2 * window.circumradius <= _LONGEST_SIDE


def _strips(radius: float) -> Iterator[Rectangle]:
    count = round(2 * radius / math.sqrt(math.pi * _TILE_POINTS)) + 1
    edges = np.linspace(-radius, radius, count + 1) * count / (count + 0.7)
    for low, high in pairwise(edges):
        half = math.sqrt(radius**2 - max(low**2, high**2))
        yield Rectangle(-half, half, low, np.nextafter(high, low))


def _grid(z: Complexes, width: float, height: float) -> Tiles:
    short, long = sorted([width, height])
    across = max(1, round(short / math.sqrt(math.pi * _TILE_POINTS)))
    along = max(round(width * height / (math.pi * _TILE_POINTS * across)), math.ceil(long / _LONGEST_SIDE))
    columns, rows = (along, across) if width >= height else (across, along)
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
    step = max(1, _BATCH_POINTS // patterns.shape[1])
    return [patterns[start : start + step] for start in range(0, len(patterns), step)]


def central_part(z: Complexes, window: Window, most: int) -> tuple[Complexes, Window]:
    """The pattern itself, or the disc or near-square about the window's centre that holds `most` of its points."""
    if len(z) <= most:
        return z, window
    offsets = z - window.centre
    reaches = np.abs(offsets) if isinstance(window, Circle) else np.maximum(np.abs(offsets.real), np.abs(offsets.imag))
    order = np.argsort(reaches, kind="stable")
    reach, (x, y) = reaches[order[most - 1 : most + 1]].mean(), (window.centre.real, window.centre.imag)
    reach = max(reach, 1e-9 * window.inradius)
    if not isinstance(window, Rectangle):
        return z[order[:most]], Circle(x, y, reach)
    right, up = min(reach, window.width / 2), min(reach, window.height / 2)
    return z[order[:most]], Rectangle(x - right, x + right, y - up, y + up)
