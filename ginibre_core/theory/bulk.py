"""Laws of the stationary β-Ginibre process.

They are exact for `Disc`, which is a window on that process. The other models obey them only well inside their
edge, so for those each function asks for `bulk=True`.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Reals, distances
from ..ginibre.models import Disc, Model
from ..ginibre.spectrum import summed_over_modes
from ..process import needs
from ..special import gammainc

_CERTAIN = 7.0  # at intensity 1/π, a neighbour within this distance is certain to double precision


@needs(Model)
def pair_correlation(model: Model, r: ArrayLike, *, bulk: bool = False) -> Reals:
    """The pair correlation g(r) = 1 − e^{−r²/β}: how likely a pair at distance r is, against independent points.

    Args:
        model: a `Disc`.
        r: distances, of any shape.
        bulk: True to get, for any other model, the law that it approaches well inside its edge.

    Returns:
        An array in the shape of `r`.
    """
    _require_stationary(model, bulk)
    return -np.expm1(-((model.scale * distances("r", r)) ** 2))


@needs(Model)
def ripley_k(model: Model, r: ArrayLike, *, bulk: bool = False) -> Reals:
    """Ripley's K(r) = πr² − πβ (1 − e^{−r²/β}): the mean number of neighbours within r, over the intensity.

    Args:
        model: a `Disc`.
        r: distances, of any shape.
        bulk: True to get, for any other model, the law that it approaches well inside its edge.

    Returns:
        An array in the shape of `r`.
    """
    _require_stationary(model, bulk)
    x = (model.scale * distances("r", r)) ** 2
    return math.pi * (x * gammainc(1, x) - gammainc(2, x)) / model.scale**2  # no cancellation at small r


@needs(Model)
def nearest_neighbour_cdf(model: Model, r: ArrayLike, *, bulk: bool = False) -> Reals:
    """G(r) = 1 − Π_{k≥1} (1 − β P(k+1, r²/β)): the chance that a point has a neighbour within r.

    The product starts at 1 because, seen from one of its points, the process lacks mode 0.

    Args:
        model: a `Disc`.
        r: distances, of any shape.
        bulk: True to get, for any other model, the law that it approaches well inside its edge.

    Returns:
        An array in the shape of `r`.
    """
    _require_stationary(model, bulk)
    radii = np.minimum(distances("r", r) * model.scale * math.sqrt(model.thinning), _CERTAIN)
    window = Disc(max(radii.max(initial=0), 1e-9), model.thinning)
    return -np.expm1(summed_over_modes(window, radii, lambda fate: fate.not_inside[:, 1:])) + 0.0


@needs(Model)
def structure_factor(model: Model, k: ArrayLike, *, bulk: bool = False) -> Reals:
    """The structure factor S(k) = 1 − β e^{−β k²/4}.

    Args:
        model: a `Disc`.
        k: wave numbers, of any shape.
        bulk: True to get, for any other model, the law that it approaches well inside its edge.

    Returns:
        An array in the shape of `k`.
    """
    _require_stationary(model, bulk)
    beta = model.thinning
    return 1 - beta - beta * np.expm1(-((distances("k", k) / model.scale) ** 2) / 4)


def _require_stationary(model: Model, bulk: bool) -> None:
    if not ((model.stationary and not model.has_own_chances) or bulk):
        raise ValueError(
            f"this law is exact for Disc only; pass bulk=True for the law that {model!r} "
            "approaches well inside its edge"
        )
