"""The global envelope test of a fitted model on L(r) = √(K(r)/π), by extreme rank length.

Lengths are those at intensity 1/π, until `Envelope.scaled` gives them the user's units.
"""

import math
from collections.abc import Iterable
from dataclasses import astuple, dataclass
from itertools import chain

import numpy as np

from ..arrays import Complexes, Reals, frozen
from ..ginibre.models import Disc
from ..spaces.pairs import ripley_k_of_one
from ..spaces.windows import Window
from ..theory import ripley_k

LEVEL = 0.05

_SPACINGS = 2  # how far L is followed, in mean spacings 1/√intensity; the repulsion has died away by 1
_DISTANCES = 65


@dataclass(frozen=True, eq=False)
class Envelope:
    """L at each distance `r`: `observed` in the pattern, and exact for the fitted `model`.

    A pattern of that model stays between `low` and `high`, at every r at once, 95 times in 100.
    """

    r: Reals
    observed: Reals
    low: Reals
    high: Reals
    model: Reals

    def scaled(self, factor: float) -> "Envelope":
        """The same curves, with every length `factor` times as large."""
        return Envelope(*(frozen(factor * curve) for curve in astuple(self)))


def envelope_test(z: Complexes, window: Window, beta: float, twins: Iterable[Complexes]) -> tuple[float, Envelope]:
    """The p-value of `z` among `twins` drawn from the model, and the envelope of the curves that pass."""
    r = np.linspace(0, min(_SPACINGS * math.sqrt(math.pi), window.inradius), _DISTANCES)
    curves = np.sqrt(np.array([ripley_k_of_one(pattern, r, window) for pattern in chain([z], twins)]) / math.pi)
    p_values = _p_values(curves)
    passing = curves[p_values > LEVEL]
    return float(p_values[0]), Envelope(r, curves[0], passing.min(axis=0), passing.max(axis=0), model_l(r, beta))


def model_l(r: Reals, beta: float) -> Reals:
    """The exact L of the stationary process with this `beta`, at each distance `r`."""
    return np.sqrt(ripley_k(Disc(math.sqrt(beta), beta), r) / math.pi) if beta else r


def _p_values(curves: Reals) -> Reals:
    """For each curve, the share of all that are as extreme.

    At each r a curve has a rank from the nearer end. Curves are compared by their lowest rank, then their next.
    """
    ranks = np.empty(curves.shape, int)
    for index, values in enumerate(curves.T):
        ordered = np.sort(values)
        below, above = np.searchsorted(ordered, values, "right"), len(values) - np.searchsorted(ordered, values)
        ranks[:, index] = np.minimum(below, above)
    _, place, ties = np.unique(np.sort(ranks, axis=1), axis=0, return_inverse=True, return_counts=True)
    return np.cumsum(ties)[place.ravel()] / len(curves)
