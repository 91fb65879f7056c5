"""The modes between two circles. Under |φ_k|², |w|² has a gamma law, used by the tail that does not cancel."""

import math

import numpy as np

from ..arrays import Integers, Reals
from ..special import gammainc, gammaincc, gammainccinv, gammaincinv
from .basis import NaturalBasis


class Rescaled(NaturalBasis):
    """The functions φ_k / √masses[k]."""

    def __init__(self, modes: Integers, masses: Reals) -> None:
        super().__init__(modes, math.inf)
        self._log_norms = self._log_norms - 0.5 * np.log(masses)


class Tails:
    """The modes' mass beyond |w|² = `inner`."""

    def __init__(self, modes: Integers, inner: float) -> None:
        self._orders = modes + 1
        self._past = self._orders < inner  # most of such a mode lies further in
        self._start = self._tail(inner)

    def masses(self, outer: float) -> Reals:
        """Each mode's mass on inner < |w|² < outer."""
        return np.abs(self._tail(outer) - self._start)

    def squared_radii(self, which: Integers, masses: Reals) -> Reals:
        """The inverse of `masses`, for the modes at the positions `which`."""
        orders, start, past = self._orders[which], self._start[which], self._past[which]
        squares = np.empty(len(which))
        squares[past] = gammainccinv(orders[past], (start - masses)[past])
        squares[~past] = gammaincinv(orders[~past], (start + masses)[~past])
        return squares

    def _tail(self, square: float) -> Reals:
        return np.concatenate(
            [gammaincc(self._orders[self._past], square), gammainc(self._orders[~self._past], square)]
        )
