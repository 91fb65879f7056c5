"""Signs that the points which were read are not one flat pattern."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ...arrays import Complexes, Integers
from ...windows.shapes import Rectangle
from . import geography, names, numerals
from .filters import LEAST_GROUP
from .table import Row, Table, cells_at, holds_numbers, spread
from .wording import plain, quoted

_CLEAR = 3.5  # standard deviations
_EQUATORIAL = 5  # degrees of latitude, within which taking degrees as flat changes distances by under 0.4%

MAY_BE_DEGREES = (
    "These may be degrees of longitude and latitude. They were taken as lengths, which would stretch the pattern "
    "from east to west. If they are degrees, say so, or label the columns lon and lat."
)


def pooled(
    table: Table, rows: list[Row], taken: Sequence[int], points: Complexes
) -> tuple[tuple[str, str] | None, list[str]]:
    """The column that tells apart patterns laid over each other, with its first value, and a note; or None and none.

    `rows` of `table` gave the distinct `points`, from the columns `taken`. Points repel only within their own
    pattern, so a point's nearest neighbour is then too seldom in its group. A label such as "frame" is enough, unless
    the groups lie apart.
    """
    found, pairs = [], None
    for position, label in enumerate(table.labels):
        cells = [] if position in taken else cells_at(rows, position)
        sizes = Counter(cells)
        values = [cell for cell, size in sizes.items() if cell and size >= LEAST_GROUP]
        if len(values) >= 2 and len(sizes) <= len(rows) / LEAST_GROUP:
            codes = {cell: code for code, cell in enumerate(sizes)}
            pairs = _neighbours(points) if pairs is None else pairs
            excess = _excess(np.array([codes[cell] for cell in cells]), pairs)
            if excess < (_CLEAR if names.is_pattern_name(label) else -_CLEAR):
                found.append((excess, position, len(sizes), plain(values[0])))
    if not found:
        return None, []
    _, position, count, first = min(found)
    return (table.labels[position], first), [
        f"The column {quoted(table.labels[position])} has {count:,} values, and the rows of all were pooled. "
        "Separate patterns laid over each other look like Poisson: if that is what these are, "
        f"keep the rows with one value, such as {quoted(first)}."
    ]


def third_axis(table: Table, rows: list[Row], taken: Sequence[int]) -> list[str]:
    """A note if `rows` of `table` vary in a third coordinate, beside the columns `taken`; otherwise none."""
    if len(taken) == 1:
        points = map(numerals.wkt_point, spread(cells_at(rows, taken[0])))
        heights = [point["third"] or "" for point in points if point and point["extra"].upper() != "M"]
        what = f"z in {quoted(table.labels[taken[0]])}"
    elif (position := names.third_axis(table.labels, *taken)) is not None:
        heights, what = cells_at(rows, position), quoted(table.labels[position])
    else:
        return []
    if len(set(heights) - {""}) < 2 or not holds_numbers(heights):
        return []
    return [
        f"Ignored the third coordinate, {what}. If the points fill a volume, flattening them hides their repulsion, "
        "so fit a thin slice."
    ]


def may_be_degrees(points: Complexes) -> bool:
    """Whether `points` would lie on the globe, either way round, well away from 0 and given to fine decimals."""
    sides = np.array([points.real, points.imag])
    if not (geography.on_the_globe(points).all() or geography.on_the_globe(sides[1] + 1j * sides[0]).all()):
        return False
    low, high = np.quantile(sides, [0.05, 0.95], axis=1)  # 0,0 often stands for a missing place
    away = np.maximum(low, -high) > np.maximum((high - low) / 2, _EQUATORIAL)
    return bool(away.any() and (sides != sides.round(2)).any())


def outline_too_large(points: Complexes, box: Rectangle) -> list[str]:
    """A note if `points` span far less than the `box` of their outline both ways, as in another unit; or none."""
    if len(points) < 15:  # so many uniform points span under two thirds in one pattern of 2,700
        return []
    width, height = np.ptp(points.real) / box.width, np.ptp(points.imag) / box.height
    if max(width, height) >= 2 / 3:
        return []
    return [
        f"The points fill a small part of the outline: they span {width:.0%} of its width and {height:.0%} of its "
        "height. Its unit may differ from theirs, as pixels do from µm, which would make β far too low."
    ]


def _neighbours(points: Complexes) -> Integers:
    """Each pair of a point and its nearest neighbour once, as two rows of indices."""
    from scipy.spatial import KDTree  # slow to import, and sampling does not need it

    plane = np.column_stack([points.real, points.imag])
    plane /= np.abs(plane).max()  # so that no squared distance overflows
    first, second = np.sort(KDTree(plane).query(plane, k=2)[1]).T
    return np.array(np.divmod(np.unique(first * len(points) + second), len(points)))


def _excess(groups: Integers, pairs: Integers) -> float:
    """By how many standard deviations more pairs lie within a group than if the groups were dealt at random."""
    sizes, count = np.bincount(groups), pairs.shape[1]
    chance = (sizes * (sizes - 1)).sum() / (len(groups) * (len(groups) - 1))
    within = (groups[pairs[0]] == groups[pairs[1]]).sum()
    return float((within - count * chance) / np.sqrt(count * chance * (1 - chance)))
