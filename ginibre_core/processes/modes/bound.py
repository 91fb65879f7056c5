"""A step function over the starting mass, to propose points from where no formula can."""

import math
from collections.abc import Callable

import numpy as np

from ...arrays import Complexes, Integers, Reals
from ...basis import CHUNK
from ...spaces.windows import place_name
from .advice import NARROW, infinite_edge
from .cells import Cells

_LEAST_CELLS = 48  # across the window
_FIRST_HEIGHTS = 2_000_000
_MOST_CELLS = 100_000
_MOST_HEIGHTS = 20_000_000
_MOST_SPLITS = 12
_MOST_WASTE = 100  # the bound's total over the mass's
_MARGIN = 1.15
_FLOOR = 0.05  # of the mean, added everywhere for the sake of faint tails
# Just inside the cell and just off its middle, where a function such as sin(z)/z is 0/0.
_SHARES = np.array([1e-9, 0.5 + 1e-7, 1 - 1e-9])
_SIMPSON = np.array([1, 4, 1]) / 6

Masses = Callable[[Complexes], Reals]


class StepBound:
    """A height on each cell for each of the `rows` of `masses`, whose integrals add up to `total`.

    It is found from nine values a cell, and so is no proof. `draw` checks it at every proposal. Cells start as
    fine as the quadrature's `fineness`, where that is cheap, since a quick wave can look flat at even steps.
    """

    def __init__(self, masses: Masses, rows: int, total: int, pieces: Cells, fineness: Reals) -> None:
        self._failure = ""
        floor = _FLOOR * total / rows / pieces.window.area
        shrunk = min(1, math.sqrt(min(_FIRST_HEIGHTS / total, _MOST_CELLS / 2) / fineness.prod()))
        waiting = pieces.split(np.ceil(np.maximum(shrunk * fineness, _LEAST_CELLS) * pieces.spans).astype(int))
        self._cells, heights, found = waiting[:0], [], 0.0
        for splits in range(_MOST_SPLITS, -1, -1):
            size = max(CHUNK // (9 * total), 1)
            parts = [_measured(masses, waiting[at : at + size], floor) for at in range(0, len(waiting), size)]
            tops, integrals, is_bent = (np.concatenate(part) for part in zip(*parts, strict=True))
            counts = 1 + is_bent
            has_room = len(self._cells) + counts.prod(axis=1).sum() <= min(_MOST_CELLS, _MOST_HEIGHTS // rows)
            done = (counts.prod(axis=1) == 1) | (not (splits and has_room))
            self._cells, found = self._cells + waiting[done], found + integrals[done].sum()
            heights.append(tops[done])
            if not len(waiting := waiting[~done].split(counts[~done])):
                break
        self._heights, self._areas = np.concatenate(heights).T.copy(), self._cells.areas
        waste = self._heights.sum(axis=0) * self._areas
        if abs(found - total) > 0.02 + 0.005 * total or waste.sum() > _MOST_WASTE * total:
            raise ValueError(_spike(self._cells[waste.argmax(keepdims=True)]))

    def draw(self, rows: Integers | slice, mass: Masses, tries: int, rng: np.random.Generator) -> Complexes:
        """Those of `tries` proposals that fall under `mass`, which is the sum of these `rows`."""
        heights = self._heights[rows].sum(axis=0)
        totals = np.cumsum(heights * self._areas)
        pick, s, t, levels = rng.random((4, tries))
        which = np.searchsorted(totals, pick * totals[-1])
        z = self._cells[which].uniform(s, t)
        shares = mass(z) / heights[which]
        if shares.max() > 1:  # and so it is wrong for every other seed too
            cause = _spike(self._cells[which[shares.argmax(keepdims=True)]])
            self._failure = f"the bound on the proposals failed, so no points are given: {cause}"
        if self._failure:
            raise ValueError(self._failure)
        return z[levels < shares]


def _spike(cell: Cells) -> str:
    z = cell.places(_SHARES[1:2], _SHARES[1:2]).item()
    if edge := infinite_edge(cell.window, z):
        return f"a function grows {edge}"
    where = place_name(z, cell.window.circumradius)
    return f"the functions are unbounded, or change too quickly, near {where}. Smooth them; or, {NARROW}"


def _measured(masses: Masses, cells: Cells, floor: float) -> tuple[Reals, Reals, Integers]:
    """For each cell: its heights, its mass, and whether it bends too much along u and along v to be left whole."""
    values = masses(cells.places(np.repeat(_SHARES, 3), np.tile(_SHARES, 3)).ravel()).reshape(-1, len(cells), 3, 3)
    tops = _MARGIN * values.max(axis=(2, 3)) + floor
    bends = np.stack([np.abs(np.diff(values, 2, axis)).max(axis=(2, 3)) for axis in (2, 3)], axis=-1)
    integrals = (values.sum(axis=0) @ _SIMPSON * cells.weights(_SHARES)) @ _SIMPSON
    return (tops + bends.sum(axis=-1) / 2).T, integrals, (bends > tops[..., None] / 3).any(axis=0).astype(int)
