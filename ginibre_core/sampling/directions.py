"""The Gram–Schmidt vectors e_j of a run, worked out again where given points are too packed for the sampler's."""

import numpy as np

from ..arrays import Complexes, Integers, Points
from ..basis import Basis
from ..special.volume import AIM, TOLERANCE, magnification


class Directions:
    """Follows a sampler whose `rows[j]` is e_j* once point j is placed. It never changes those rows.

    Drawn points repel, which keeps their vectors well apart. Only given points can cost digits.
    """

    def __init__(self, basis: Basis, rows: Complexes) -> None:
        self.points: Points = np.empty(len(rows), basis.space.dtype)
        """The sampler writes each point here."""
        self.is_rounded = False
        """Whether the given points have cost the sampler's rows too many digits to draw from."""
        self.basis = basis
        self._rows = rows
        self._trusted = len(rows)
        self._through_given = 0
        self._mended: Complexes = rows[:0]

    def note_given(self, positions: Integers) -> None:
        """Estimate what the given points at these `positions`, all that are placed so far, have cost."""
        errors = self.basis.rounding * magnification(
            np.triu(self._rows[positions] @ self.basis.directions(self.points[positions]))
        )
        self.is_rounded, self._through_given = bool(errors.max() > TOLERANCE), int(positions[-1]) + 1
        self._trusted = int(positions[errors > AIM].min(initial=self._trusted))

    def rows(self, placed: int) -> Complexes:
        """e_j* for the first `placed` points, one a row."""
        if placed <= self._trusted:
            return self._rows[:placed]
        mended = self._mended
        if len(mended) < min(placed, self._through_given):
            mended = self._in_long_arithmetic(self._through_given)
        if len(mended) < placed:
            rest = self.basis.directions(self.points[len(mended) : placed])
            for _ in range(2):  # once leaves rounding errors along the earlier vectors
                rest = np.linalg.qr(rest - mended.conj().T @ (mended @ rest))[0]
            mended = np.concatenate([mended, rest.conj().T])
        self._mended = mended
        return mended[:placed]

    def complement(self, placed: int) -> Complexes:
        """Orthonormal rows that span what the first `placed` points leave."""
        return np.linalg.qr(self.rows(placed).conj().T, mode="complete")[0][:, placed:].conj().T

    def _in_long_arithmetic(self, count: int) -> Complexes:
        if (directions := self.basis.exact_directions(self.points[:count])) is not None:
            return directions.conj().T
        if self.is_rounded:
            raise ValueError(
                f"the given points are packed so tightly that from point {self._trusted + 1:,} on the density is lost "
                "to rounding; give fewer, or spread them out"
            )
        return self._rows[:count]
