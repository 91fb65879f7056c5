"""Refuse points that are not one flat pattern in one unit of length."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..arrays import Complexes, Integers
from . import geography, names, numerals
from .errors import PooledPatterns, ThirdCoordinate, UnclearDegrees, UnclearInput
from .filters import LEAST_GROUP, in_order
from .table import Row, Table, cells_at, holds_numbers
from .wording import listed, plain, quoted

_CLEAR = 3.5  # standard deviations
_EQUATORIAL = 5  # degrees of latitude, within which taking degrees as flat changes distances by under 0.4%
_STRETCHED = 45  # degrees of latitude, within which it changes β by about 0.01 at most
_WIDEST = 10  # degrees; numbers that span more both ways are far likelier a plot than a continent
_CLOSE = 0.4  # points, on average, in a disc as wide as a close pair's gap
_EDGE_LOSS = 0.8  # at least this share of close pairs lie wholly in the bounding box
_REPEL_LEVEL = 0.01
_LEAST_POINTS = 10  # fewer get no verdict anyway
_THICK = 0.5  # the rise between neighbours over their gap, in a slab that is one spacing thick


def check_one_pattern(
    table: Table, rows: list[Row], taken: Sequence[int], selecting: Sequence[int], points: Complexes
) -> None:
    """Raise `PooledPatterns` if a column tells apart patterns that are laid over each other.

    `rows` of `table` gave the distinct `points`, from the columns `taken`. Points repel only within their own
    pattern, so a point's nearest neighbour is then too seldom in its group. A label such as "frame" is enough, unless
    the groups lie apart or repel each other. The user named the values of the columns `selecting`, and so chose to
    pool those.
    """
    found, pairs = [], None
    chosen = [cells_at(rows, position) for position in selecting]
    groups = len(set(zip(*chosen, strict=True)))
    for position, label in enumerate(table.labels):
        cells = [] if position in taken else cells_at(rows, position)
        sizes = Counter(cells)
        values = [cell for cell, size in sizes.items() if cell and size >= LEAST_GROUP]
        if len(values) < 2 or len(sizes) > len(rows) / LEAST_GROUP:
            continue
        if len(set(zip(cells, *chosen, strict=True))) == groups:  # as the time is, once the frames are named
            continue
        codes = {cell: code for code, cell in enumerate(sizes)}
        pairs = _neighbours(points) if pairs is None else pairs
        excess = _excess(members := np.array([codes[cell] for cell in cells]), pairs)
        if excess < -_CLEAR or (excess < _CLEAR and names.is_pattern_name(label) and not _repel(members, points)):
            found.append((excess, position))
    if found:
        position = min(found)[1]
        label, choices = table.labels[position], in_order({plain(cell) for cell in cells_at(rows, position) if cell})
        raise PooledPatterns(
            f"the column {quoted(label)} tells apart {len(choices):,} patterns, which would hide each other's "
            f"repulsion if pooled; choose among {listed(choices)}",
            label,
            choices,
        )


def third_axis(table: Table, rows: list[Row], taken: Sequence[int], points: Complexes, is_flat: bool) -> list[str]:
    """A note if `rows` of `table` vary in a third coordinate, beside the columns `taken`; otherwise none.

    Raises `ThirdCoordinate` if their `points` fill a volume, unless it is known that the pattern `is_flat`.
    """
    if len(taken) == 1:
        matches = map(numerals.wkt_point, cells_at(rows, taken[0]))
        cells = [(point["third"] or "") if point and point["extra"].upper() != "M" else "" for point in matches]
        what = f"z in {quoted(table.labels[taken[0]])}"
    elif (position := names.third_axis(table.labels, *taken)) is not None:
        cells, what = cells_at(rows, position), quoted(table.labels[position])
    else:
        return []
    if len(set(cells) - {""}) < 2 or not holds_numbers(cells):
        return []
    if not is_flat and len(points) >= _LEAST_POINTS:
        heights, (first, second) = np.array(list(map(numerals.real, cells))), _neighbours(points)
        if np.mean(np.abs(heights[first] - heights[second]) > _THICK * np.abs(points[first] - points[second])) > 0.5:
            raise ThirdCoordinate(
                f"with the third coordinate, {what}, the points fill a volume, and flattening it would hide their "
                "repulsion; keep a thin slice or, if the pattern is flat after all, name the columns of x and y",
                [table.labels[position] for position in taken],
            )
    return [f"Ignored the third coordinate, {what}."]


def may_be_degrees(points: Complexes) -> bool:
    """Whether `points` would lie on the globe, either way round, well away from 0 and given to fine decimals."""
    sides = np.array([points.real, points.imag])
    if not (geography.on_the_globe(points).all() or geography.on_the_globe(sides[1] + 1j * sides[0]).all()):
        return False
    low, high = np.quantile(sides, [0.05, 0.95], axis=1)  # 0,0 often stands for a missing place
    away = np.maximum(low, -high) > np.maximum((high - low) / 2, _EQUATORIAL)
    return bool(away.any() and (sides != sides.round(2)).any())


def check_stretch(points: Complexes) -> None:
    """Raise `UnclearDegrees` if `points` that may be degrees would then be so far north or south that it matters."""
    low, high = np.quantile([points.real, points.imag], [0.05, 0.95], axis=1)
    nearest, furthest = np.maximum(low, -high), np.maximum(-low, high)
    is_regional = len(points) >= _LEAST_POINTS and np.min(high - low) < _WIDEST
    if is_regional and np.any((nearest > _STRETCHED) & (furthest <= 90)):
        raise UnclearDegrees(
            "the numbers look like longitude and latitude, which would be stretched from east to west if taken as "
            "lengths; say which they are"
        )


def common_unit(labels: Sequence[str]) -> str:
    """The unit of length that the `labels` of x and y name, or "". Raises `UnclearInput` if they name two."""
    units = [unit for unit in map(names.unit, labels) if unit]
    if len(set(map(names.symbol, units))) > 1:
        raise UnclearInput(f"{listed(labels)} name different units; convert one column to the other's")
    return units[0] if units else ""


def _neighbours(points: Complexes) -> Integers:
    """Each pair of a point and its nearest neighbour once, as two rows of indices."""
    from scipy.spatial import KDTree  # slow to import, and sampling does not need it

    plane = np.column_stack([points.real, points.imag])
    plane /= np.abs(plane).max()  # so that no squared distance overflows
    first, second = np.sort(KDTree(plane).query(plane, k=2)[1]).T
    return np.array(np.divmod(np.unique(first * len(points) + second), len(points)))


def _repel(groups: Integers, points: Complexes) -> bool:
    """Whether far fewer close pairs of `points` join two `groups` than if those were independent patterns."""
    from scipy.spatial import KDTree
    from scipy.special import pdtr

    sides = np.ptp(points.real), np.ptp(points.imag)
    reach = np.sqrt(_CLOSE / len(points) / np.pi * sides[0]) * np.sqrt(sides[1])
    if not 0 < 4 * reach < min(sides):  # the edges would hide too many pairs
        return False
    first, second = KDTree(np.column_stack([points.real, points.imag]) / reach).query_pairs(1, output_type="ndarray").T
    expected = (len(points) ** 2 - (np.bincount(groups) ** 2).sum()) / 2 * _CLOSE / len(points)
    return bool(pdtr((groups[first] != groups[second]).sum(), _EDGE_LOSS * expected) < _REPEL_LEVEL)


def _excess(groups: Integers, pairs: Integers) -> float:
    """By how many standard deviations more pairs lie within a group than if the groups were dealt at random."""
    sizes, count = np.bincount(groups), pairs.shape[1]
    chance = (sizes * (sizes - 1)).sum() / (len(groups) * (len(groups) - 1))
    within = (groups[pairs[0]] == groups[pairs[1]]).sum()
    return float((within - count * chance) / np.sqrt(count * chance * (1 - chance)))
