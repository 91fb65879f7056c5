"""What β does, on points: thin a Ginibre sample out, then shrink the plane."""

import math

import numpy as np

from ginibre_core import Disc, sample
from ginibre_core.arrays import Complexes

from ..picture import look
from ..picture.run import Plane
from ..protocol.cards import Card
from ..protocol.content import Gallery
from ..words import say
from .cards import picture

RADIUS = 20


def stages(beta: float, seed: int) -> Gallery:
    """The three stages at `beta`. The `seed` fixes the sample and each point's coin, so that only β moves them."""
    points: Complexes = sample(Disc(RADIUS), seed)
    kept, root = np.random.default_rng([seed, 2]).random(len(points)) < beta, math.sqrt(beta)

    def stage(name: str, shown: Complexes, marks: str | list[str], count: int, chance: float, scale: float) -> Card:
        facts = {
            say("thinning.count"): f"{count}",
            say("thinning.intensity"): f"{chance / (math.pi * scale**2):.2f}",
            say("thinning.hole"): f"{scale:.0%}",
        }
        plane = Plane.centred(1.03 * RADIUS, 1.3 * look.marker_size(RADIUS**2), rim=scale * RADIUS)
        title = say(f"thinning.{name}", beta=beta, root=root)
        return picture(title, plane, shown, marks, facts=facts, axes=False)

    return Gallery(
        heading=say("thinning.heading"),
        note=say("thinning.note"),
        hint=say("thinning.hint"),
        cards=[
            stage("start", points, "point", len(points), 1, 1),
            stage("thinned", points, ["point" if one else "dropped" for one in kept], int(kept.sum()), beta, 1),
            stage("shrunk", root * points[kept], "point", int(kept.sum()), beta, root),
        ],
        columns=(1, 1, 1),
    )
