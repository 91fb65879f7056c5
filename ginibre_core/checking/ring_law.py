"""The exact law of the sum of a sample's squared radii, once they are rounded to thin rings."""

import math

import numpy as np

from ..arrays import Reals
from ..ginibre.models import Model
from ..ginibre.spectrum import fates
from ..process import chances_of


class RingLaw:
    """Each mode of `model` gives a point in one of the rings, or none, independently of the others (Kostlan)."""

    def __init__(self, model: Model) -> None:
        last = int(np.flatnonzero(chances_of(model)).max(initial=0)) + 1
        reach = min(model.rim, math.sqrt(last + 5 * math.sqrt(last) + 5) / model.scale)
        squares = np.linspace(0, 1, int(np.clip(2**21 // model.mode_count, 4, 64)) + 1)
        self._edges = reach * np.sqrt(squares[1:-1])
        fate = fates(model, np.append(self._edges, math.inf))
        by_ring = np.maximum(np.diff(np.exp(fate.inside), axis=0, prepend=0), 0).T
        middles = (squares[1:] + squares[:-1]) / 2
        self.chances: Reals = np.column_stack([by_ring, np.exp(fate.dropped)])
        """One row a mode, and one column a ring; the last column is for no point."""
        self.total = float(by_ring.sum(axis=0) @ middles)
        """The mean sum of the squared radii, in the units of `scores`."""
        mean = self.total / max(by_ring.sum(), 1e-300)
        self.scores: Reals = np.append(middles - mean, 0)
        """Each ring's squared radius less the mean, so that one point more or less moves their sum little."""
        self.typical_radius = reach * math.sqrt(mean)
        """The root mean square."""

    def scored(self, radii: Reals) -> Reals:
        """The score of each of `radii`."""
        return self.scores[np.searchsorted(self._edges, radii)]
