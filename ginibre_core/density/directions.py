"""The Gram–Schmidt vectors e_j of a run, worked out again where given points are too packed for the sampler's."""

import numpy as np

from ..arrays import Complexes, Integers, warn
from .determinant import AIM, ROUNDING, TOLERANCE, long_directions, magnification
from .vectors import KeptModes


class Directions:
    """Follows a sampler whose `rows[j]` is e_j* once point j is placed. It never changes those rows.

    Drawn points repel, which keeps their vectors well apart. Only given points can cost digits.
    """

    def __init__(self, basis: KeptModes, rows: Complexes) -> None:
        self.points: Complexes = np.empty(len(rows), complex)
        """The sampler writes each point here, in the natural coordinate."""
        self.error = 0.0
        """An estimate of the error in the sampler's rows."""
        self.basis = basis
        self._rows = rows
        self._trusted = len(rows)
        self._through_given = 0
        self._mended: Complexes = rows[:0]

    @property
    def doubt(self) -> str:
        """`error` in words, for a warning about the density."""
        return f"up to {self.error:.0e} of its starting peak" if self.error < 0.01 else "any amount"

    def note_given(self, positions: Integers) -> None:
        """Estimate what the given points at these `positions`, all that are placed so far, have cost."""
        errors = ROUNDING * magnification(
            np.triu(self._rows[positions] @ self.basis.directions(self.points[positions]))
        )
        self.error, self._through_given = float(errors.max()), int(positions[-1]) + 1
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

    def _in_long_arithmetic(self, count: int) -> Complexes:
        if (directions := long_directions(self.basis, self.points[:count])) is not None:
            return directions.conj().T
        if self.error > TOLERANCE:
            warn(
                f"digits were lost to rounding: the given points are packed so tightly that from point "
                f"{self._trusted + 1:,} on the density may be off by {self.doubt}",
                RuntimeWarning,
            )
        return self._rows[:count]
