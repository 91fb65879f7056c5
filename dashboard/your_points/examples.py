"""Three simulated patterns, for a viewer who has no file at hand."""

from functools import cache

import numpy as np

from ginibre_core import Reading, Rectangle, simulate
from ginibre_core.arrays import Complexes

from ..words import WORDS

WINDOW = Rectangle(0, 120, 0, 90)

_INTENSITY = 0.01
_BETA = 0.7
_CLUSTER_POINTS, _CLUSTER_SPREAD = 5, 3.0
_SEED = 0


@cache
def example(name: str) -> Reading:
    """The points of the example `name`, which lie in `WINDOW`."""
    rng = np.random.default_rng(_SEED)
    if name == "clustered":
        points = _clusters(rng)
    else:
        points = simulate(WINDOW, _INTENSITY, _BETA if name == "repelling" else 0, rng)
    words = WORDS["examples"][name]
    return Reading(words["title"], points, (), (), (words["note"].format(beta=_BETA),), "")


def _clusters(rng: np.random.Generator) -> Complexes:
    """A Thomas process. Centres just outside the window send points into it too."""
    reach = 5 * _CLUSTER_SPREAD
    around = Rectangle(WINDOW.x0 - reach, WINDOW.x1 + reach, WINDOW.y0 - reach, WINDOW.y1 + reach)
    centres = simulate(around, _INTENSITY / _CLUSTER_POINTS, 0, rng)
    z = np.repeat(centres, rng.poisson(_CLUSTER_POINTS, len(centres)))
    z = z + _CLUSTER_SPREAD * (rng.normal(size=len(z)) + 1j * rng.normal(size=len(z)))
    return z[WINDOW.contains(z)]
