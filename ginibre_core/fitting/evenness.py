"""What a pattern shows with no simulation: a trend, patches, the even gaps of a lattice, or rounded coordinates."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import chdtrc, fdtrc

from ..arrays import Complexes, Reals
from ..spaces.pairs import nearest_neighbours
from ..spaces.polygon import Polygon, bounds_of, edges_of, levelling_turn, transformed
from ..spaces.windows import Circle, Rectangle, Window
from .piece import Piece

_LEAST_DISPERSION = 0.25  # a lattice can put the very same count in every cell
_MOST_CELLS = 1024
_FEW_VERTICES = 500  # up to here Shapely cuts the cells quickly
_HALF_POWER = 12  # the noncentrality at which the test of a slope succeeds about half the time
_STEP_SLACK = 0.2  # how far a gap may be from a whole number of pixels, since coordinates are rounded again in print


@dataclass(frozen=True)
class Evenness:
    """What the counts in cells of the window show, and the gaps between neighbours."""

    p_trend: float
    """Of F tests of a slope and of a quadratic surface, against the scatter about the surface. Small clusters raise
    both sides of the ratio, so they pass."""
    p_patches: float
    """Of a χ² test of the counts against Poisson's variance, which no β exceeds."""
    is_lattice: bool
    """Whether the gaps between neighbours are far more alike than at any β. A lattice beats against the cells, and
    stops short of the window's edge or runs along it, so the p-values then mean nothing."""
    densest: complex
    sparsest: complex
    visible_trend: float
    """The ratio of intensities at opposite sides that the test would notice about half the time. It may be infinite."""


def evenness(z: Complexes, window: Window) -> Evenness:
    """The evenness of the points `z` in a `window` about 0, at intensity 1/π."""
    counts, areas, centres = _cells(z, window, min(max(round(math.sqrt(len(z) / 2)), 4), 16))
    roots = np.sqrt(areas / areas.sum() * max(counts.sum(), 1))
    deviations = counts / roots - roots
    x, y = centres.real / window.x1, centres.imag / window.y1
    terms = np.column_stack([np.ones_like(x), x, y, x * x, x * y, y * y]) * roots[:, None]
    (slope, slope_rank), (surface, rank) = _projection(terms[:, :3], deviations), _projection(terms, deviations)
    spare = max(len(counts) - rank, 1)
    scatter = max(((deviations - surface) ** 2).sum() / spare, _LEAST_DISPERSION)
    p_trends = [
        fdtrc(degrees, spare, (fitted**2).sum() / degrees / scatter)
        for fitted, degrees in [(slope, max(slope_rank - 1, 1)), (surface, max(rank - 1, 1))]
    ]
    rise = math.sqrt(12 * _HALF_POWER * scatter / len(z))  # from side to side, over the mean
    return Evenness(
        p_trend=min(2 * float(min(p_trends)), 1),
        p_patches=float(chdtrc(max(len(counts) - 1, 1), (deviations**2).sum())),
        is_lattice=_is_lattice(z),
        densest=centres[(surface / roots).argmax()],
        sparsest=centres[(surface / roots).argmin()],
        visible_trend=(2 + rise) / (2 - rise) if rise < 2 else math.inf,
    )


def pixel_area(z: Complexes) -> float:
    """The area of a cell of the grid that the points `z` were rounded to, or 0 if they were not."""
    return _step(z.real) * _step(z.imag)


def _step(values: Reals) -> float:
    gaps = np.diff(np.unique(values))
    if not 0 < len(gaps) < len(values) - 1:
        return 0
    step = gaps[gaps < 1.5 * gaps.min()].mean()
    short = gaps[gaps < 5.5 * step] / step  # over a long gap the error of the step adds up
    slack = _STEP_SLACK if len(short) >= 10 else 0.02
    fits = len(short) > len(gaps) / 2 and np.abs(short - np.round(short)).max() <= slack
    return float(step) if fits else 0


def _projection(terms: Reals, values: Reals) -> tuple[Reals, int]:
    weights, _, rank, _ = np.linalg.lstsq(terms, values, rcond=1e-9)
    return terms @ weights, int(rank)


def _is_lattice(z: Complexes) -> bool:
    gaps = nearest_neighbours(z, 1)[0] / math.sqrt(math.pi)  # in mean spacings
    if gaps.mean() < 0.1:  # as for points recorded twice, with one offset
        return False
    spread = gaps.std() / gaps.mean()
    # Ginibre's spread is 0.31, give or take 0.3/√n. Gaps shorter than Poisson's ½ may be those within clumps.
    return bool(spread < min(0.27 - 0.7 / math.sqrt(len(z)), 0.22 if gaps.mean() > 0.5 else 0.08))


def _cells(z: Complexes, window: Window, side: int) -> tuple[Reals, Reals, Complexes]:
    """The count, the area and the centre of each of about side² cells."""
    if isinstance(window, Polygon):
        return _polygon_cells(z, window, side)
    assert isinstance(window, Rectangle | Circle)
    shape = _nearly_square(window, side**2) if isinstance(window, Rectangle) else (side, side)
    counts, centres = _counts_and_centres(z, window, shape)
    return counts, np.ones(len(counts)), centres


def _polygon_cells(z: Complexes, window: Polygon, side: int) -> tuple[Reals, Reals, Complexes]:
    import shapely

    turn = levelling_turn(window.unit_shape) * window.circumradius
    shape = transformed(window.unit_shape, turn)
    box = bounds_of(shape)
    columns, rows = _nearly_square(box, min(round(side**2 * box.area / shape.area), _MOST_CELLS))
    counts, centres = _counts_and_centres(z * turn / abs(turn), box, (columns, rows))
    if shapely.get_num_coordinates(shape) <= _FEW_VERTICES:
        half = complex(box.width / columns, box.height / rows) / 2
        low, high = centres - half, centres + half
        cells = shapely.intersection(shapely.box(low.real, low.imag, high.real, high.imag), shape)
    else:
        strips = _slices(Piece(*edges_of(shape)), 1, np.linspace(box.x0, box.x1, columns + 1))
        cells = [cell for strip in strips for cell in _slices(strip, 1j, np.linspace(box.y0, box.y1, rows + 1))]
    areas = np.array([cell.area for cell in cells])
    kept = np.flatnonzero(areas >= areas.max() / 4)  # one point in a sliver would seem a cluster
    middles = np.array([_centroid(cells[index]) for index in kept])
    return counts[kept], areas[kept], middles * abs(turn) / turn


def _centroid(cell: Any) -> complex:
    return cell.centroid if isinstance(cell, Piece) else complex(*cell.centroid.coords[0])


def _slices(piece: Piece, axis: complex, sides: Reals) -> list[Piece]:
    """The part of `piece` between each of `sides` and the next."""
    if len(sides) == 2:
        return [piece]
    below, above = piece.halves(axis, sides[middle := len(sides) // 2])
    return _slices(below, axis, sides[: middle + 1]) + _slices(above, axis, sides[middle:])


def _nearly_square(box: Rectangle, count: int) -> tuple[int, int]:
    """Columns and rows of about `count` cells. Thin cells could fall between the rows of a regular pattern."""
    across = max(round(math.sqrt(count * 2 * box.inradius / max(box.width, box.height))), 1)
    along = round(count / across)
    return (along, across) if box.width >= box.height else (across, along)


def _counts_and_centres(z: Complexes, window: Rectangle | Circle, shape: tuple[int, int]) -> tuple[Reals, Complexes]:
    u, v = np.clip(window.to_square(z), 0, 1)
    across, up = ((np.arange(count) + 0.5) / count for count in shape)
    return np.histogram2d(u, v, shape, [(0, 1), (0, 1)])[0].ravel(), window.from_square(across[:, None], up).ravel()
