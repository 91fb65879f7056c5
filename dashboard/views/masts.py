"""What it is for: masts placed by Ginibre and by Poisson, with the area that each leaves uncovered."""

import math

import numpy as np

from ginibre_core import Disc, estimate, sample, theory
from ginibre_core.arrays import Complexes

from ..picture import look
from ..picture.run import Plane
from ..protocol.cards import Card
from ..protocol.content import Gallery
from ..words import say
from .cards import picture

RADIUS, REACH = 10, 1.2
TOWN = RADIUS - REACH  # so that every mast which could reach it is in the sample

_SIDE = 400


def coverage(beta: float, seed: int) -> Gallery:
    """The two networks for this `beta` and `seed`, which are the points of the main topic for Disc at `RADIUS`."""
    model = Disc(RADIUS, beta)
    plane = Plane.centred(RADIUS + REACH, 0.8 * look.marker_size(RADIUS**2), rim=TOWN)

    def network(name: str, masts: Complexes, mark: str, mean: float) -> Card:
        facts = {
            say("masts.count"): f"{len(masts)}",
            say("masts.uncovered"): f"{uncovered(masts):.0%}",
            say("masts.mean"): f"{mean:.0%}",
        }
        return picture(say(f"masts.{name}"), plane, masts, mark, facts=facts, axes=False, reach=REACH)

    return Gallery(
        heading=say("masts.heading" if beta > 0.5 else "poisson.heading_weak"),
        note=say("masts.note"),
        cards=[
            network("ginibre", sample(model, seed), "point", float(theory.hole_probability(model, REACH))),
            network("poisson", estimate.matched_poisson(model, [seed, 1]), "poisson", math.exp(-(REACH**2))),
        ],
        columns=(1, 1),
    )


def uncovered(masts: Complexes) -> float:
    """The share of the town that is further than `REACH` from all the `masts`, counted on a fine grid."""
    axis = TOWN * (2 * np.arange(_SIDE) + 1 - _SIDE) / _SIDE
    left = (town := axis**2 + axis[:, None] ** 2 <= TOWN**2).copy()
    for mast in masts:
        left &= (axis - mast.real) ** 2 + (axis[:, None] - mast.imag) ** 2 > REACH**2
    return float(left.sum() / town.sum())
