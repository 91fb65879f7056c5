"""The few points that may be faults of recording, and that would sway a fit: near repeats and far strays."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import betainc, gammainc

from ..arrays import Complexes, Integers, Reals
from ..spaces.pairs import nearest_neighbours
from ..spaces.windows import on_one_line
from .likelihood import Likelihood

_LEAST_POINTS = 15  # fewer set no standard to judge by
_CLOSE = 0.1  # the most points, on average, in a disc as wide as a near repeat's gap: under a fifth of the spacing
_APART_LEVEL = 0.05  # only spares the work of a second fit
_FAULT_LEVEL = 0.002
_CLEAR_BETA = 0.25
_FAR = 3.0  # times the usual distance to the third neighbour
_STRETCH = 15.0  # the points that the area added to the bounding box should hold
_LISTED = 6


@dataclass(frozen=True)
class Suspects:
    """Points that were kept in a fit, but may be faults of recording.

    Attributes:
        repeats: pairs of points that almost coincide, by their positions from 0 in the points given.
        strays: the positions of points that lie far from all the others.
        places: where the first point of each pair lies, and then each stray, as text.
        beta: the estimate without the strays and the second point of each pair.
        interval: its 95% confidence interval.
    """

    repeats: tuple[tuple[int, int], ...]
    strays: tuple[int, ...]
    places: tuple[str, ...]
    beta: float
    interval: tuple[float, float]

    def note(self, rows: Sequence[int] = (), noun: str = "row") -> str:
        """The note that names these points, and gives β without them.

        Args:
            rows: the number in a file of each point given, as in `Reading.rows`. Without them it gives their indices.
            noun: what those numbers count, as in `Reading.row_noun`.
        """
        one, many = (noun, f"{noun}s") if len(rows) else ("index", "indices")
        names = []
        for group, place in zip([*self.repeats, *((index,) for index in self.strays)], self.places, strict=True):
            numbers = " and ".join(str(rows[index] if len(rows) else index) for index in group)
            names.append(f"{many if len(group) > 1 else one} {numbers} at {place}")
        pairs, far = names[: len(self.repeats)], names[len(self.repeats) :]
        sentences, left_out = [], []
        if pairs:
            subject = "1 pair of points is" if len(pairs) == 1 else f"{len(pairs):,} pairs of points are"
            sentences.append(f"{subject} so close that one object may have been recorded twice: {_listed(pairs)}.")
            left_out.append("the second point of each pair" if len(pairs) > 1 else "the second point of the pair")
        if far:
            subject = "1 point lies" if len(far) == 1 else f"{len(far):,} points lie"
            sentences.append(f"{subject} far from the rest, as a stand-in for a missing place would: {_listed(far)}.")
            left_out.append("the far points" if len(far) > 1 else "the far point")
        low, high = self.interval
        return (
            f"{' '.join(sentences)} The fit includes them all. Without {' and '.join(left_out)}, "
            f"β = {self.beta:.2f} (95% interval {low:.2f} to {high:.2f})."
        )


def strays(z: Complexes) -> Integers:
    """The indices of a few of the different points `z` that lie far from the rest, and stretch their bounding box."""
    if len(z) < _LEAST_POINTS:
        return np.empty(0, np.intp)
    reaches = nearest_neighbours(z, 3)[0]
    far = reaches > _FAR * np.median(reaches)
    rest = z[~far]
    far &= (np.clip(z.real, rest.real.min(), rest.real.max()) != z.real) | (
        np.clip(z.imag, rest.imag.min(), rest.imag.max()) != z.imag
    )
    if not 0 < far.sum() <= max(3, len(z) / 100) or on_one_line(rest):
        return np.empty(0, np.intp)
    stretch = np.ptp(z.real) / np.ptp(rest.real) * (np.ptp(z.imag) / np.ptp(rest.imag))
    return np.flatnonzero(far & (len(z) * (stretch - 1) > _STRETCH))


def near_repeats(z: Complexes, area: float, level: float = _APART_LEVEL) -> Integers:
    """Pairs of indices, one pair a row, of the closest of the points `z` in this `area`, if they stand apart from
    the next closest at this `level`."""
    if len(z) < _LEAST_POINTS:
        return np.empty((0, 2), np.intp)
    pairs = np.unique(np.sort(np.column_stack([np.arange(len(z)), nearest_neighbours(z, 1)[1]])), axis=0)
    gaps = _disc_counts(z, pairs, area)
    pairs, gaps = pairs[np.argsort(gaps)], np.maximum(np.sort(gaps), 1e-300)
    most, count = min(int(np.searchsorted(gaps, _CLOSE)), max(3, len(z) // 10), len(gaps) - 3), 0
    while more := _run_apart(gaps[count:], most - count, _FAULT_LEVEL if count else level):
        count += more
    return pairs[:count]


def _run_apart(gaps: Reals, most: int, level: float) -> int:
    """How many of these increasing squared gaps, up to `most`, stand apart from the rest.

    For independent points they are spread evenly, so the kth is a Beta share of a later one.
    """
    k = np.arange(1, most + 1)
    tries = np.maximum(k / 3, 1) ** 2  # a large pattern has many k to try
    if not np.any(tries * betainc(k, 3, gaps[k - 1] / gaps[k + 2]) <= level):
        return 0
    return int(k[np.argmax(k * np.log(gaps[k] / gaps[k - 1]))])


def are_faults(z: Complexes, pairs: Integers, area: float, without: Likelihood) -> bool:
    """Whether these close `pairs` of the points `z` in this `area` are no chance, given the likelihood `without` them.

    Independent points seem to repel a little once their closest pairs are gone. So the pairs must stand far apart from
    the next, or else the rest must repel clearly.
    """
    disc, beta = _disc_counts(z, pairs, area).max(), without.best
    expected = len(z) / 2 * max(disc + (beta * math.expm1(-disc / beta) if beta else 0), 0)
    is_clear = without.interval[0] > _CLEAR_BETA or len(near_repeats(z, area, _FAULT_LEVEL))
    return bool(is_clear and gammainc(len(pairs), expected) <= _FAULT_LEVEL)


def _disc_counts(z: Complexes, pairs: Integers, area: float) -> Reals:
    """How many points a disc holds on average, if its radius is the gap of each pair."""
    return math.pi * len(z) * (np.abs(z[pairs[:, 0]] - z[pairs[:, 1]]) / math.sqrt(area)) ** 2


def _listed(names: list[str]) -> str:
    return "; ".join(names[:_LISTED]) + (f"; and {len(names) - _LISTED:,} more" if len(names) > _LISTED else "")
