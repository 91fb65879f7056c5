"""The sweep's state: the process that is left outside a circle, given every point inside it."""

import numpy as np

from ..arrays import Complexes, Integers, Reals, column_norms
from ..sampling.householder import reflect
from .basis import NaturalBasis
from .tails import Rescaled, Tails

NEGLIGIBLE = 1e-26  # a mass, so an amplitude of 1e-13
_BLOCK = 128  # points or rows handled at once
_REGROWTH = 1e4  # a margin for how much a weight may grow when the rows are made orthonormal again


class Band:
    """Orthonormal `rows` that span the functions which vanish at the points within |w|² = `inner`.

    Column j is `modes[j]`, normalised on inner < |w|² < cut, where its mass is `masses[j]`. Kept modes below the band
    have no weight left. Those above it have not been reached, and each is still a function of its own.
    """

    def __init__(self, kept: Integers, cut: float) -> None:
        self.cut = cut
        self.inner = 0.0
        self.rows: Complexes = np.empty((0, 0), complex)
        self._kept = kept
        basis = NaturalBasis(kept, cut)
        self._masses = basis.masses
        self._entries = basis.squared_radii(np.full(len(kept), NEGLIGIBLE))
        self._start = self._stop = 0

    @property
    def modes(self) -> Integers:
        """The indices k of the columns."""
        return self._kept[self._start : self._stop]

    @property
    def masses(self) -> Reals:
        """The mass of each column's mode beyond `inner`."""
        return self._masses[self._start : self._stop]

    def arriving(self, outer: float) -> Integers:
        """The modes above the band whose mass within |w|² = `outer` is not negligible."""
        return self._kept[self._stop : np.searchsorted(self._entries, outer, side="right")]

    def cross(self, points: Complexes, outer: float) -> None:
        """Move out to |w|² = `outer`, given all the `points` on the way."""
        points = points[np.argsort(np.abs(points))]
        # From the inside outward, so that each block meets only the modes that live near it.
        for start in range(0, len(points), _BLOCK):
            block = points[start : start + _BLOCK]
            shares = self._masses_beyond(abs(block[0]) ** 2) / self.masses
            self._drop(_REGROWTH * shares * column_norms(self.rows))
            self._admit(abs(block[-1]) ** 2)
            self._condition(block)
        self._admit(outer)
        self._restrict(outer)
        self._drop(column_norms(self.rows))

    def _masses_beyond(self, square: float) -> Reals:
        return Tails(self.modes, square).masses(self.cut)

    def _admit(self, outer: float) -> None:
        count = len(self.arriving(outer))
        self.rows = with_new_modes(self.rows, count)
        self._stop += count

    def _condition(self, points: Complexes) -> None:
        reflect(self.rows, self.rows @ Rescaled(self.modes, self.masses).values(points))
        self.rows = self.rows[len(points) :]

    def _restrict(self, outer: float) -> None:
        masses = self._masses_beyond(outer)
        self.rows *= np.sqrt(masses / self.masses)
        self.masses[:] = masses
        self.inner = outer
        _orthonormalise(self.rows)

    def _drop(self, weights: Reals) -> None:
        count = int(np.searchsorted(np.cumsum(weights), NEGLIGIBLE))
        self.rows = self.rows[:, count:]
        self._start += count


def with_new_modes(rows: Complexes, count: int) -> Complexes:
    """A copy of `rows` with `count` more rows and columns of the identity."""
    height, width = rows.shape
    grown = np.zeros((height + count, width + count), complex)
    grown[:height, :width] = rows
    np.fill_diagonal(grown[height:, width:], 1)
    return grown


def _orthonormalise(rows: Complexes) -> None:
    """Gram–Schmidt in place, by a Cholesky factor within each strip. The rows are never close to dependent."""
    for start in range(0, len(rows), _BLOCK):
        done, strip = rows[:start], rows[start : start + _BLOCK]
        strip -= (done @ strip.conj().T).conj().T @ done
        strip[:] = np.linalg.inv(np.linalg.cholesky(strip @ strip.conj().T)) @ strip
