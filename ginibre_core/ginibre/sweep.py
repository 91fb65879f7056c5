"""The sweep: an exact sample in N² time and linear memory, drawn a ring at a time from the centre outward.

Mode k lives near |w| = √k, so only a band of about 21·r modes matters at radius r. See docs/mathematics.md.
"""

from __future__ import annotations

import math
from collections.abc import Generator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Complexes, Integers, frozen
from ..sampling.memory import explained_shortage
from .annulus import draw_ring
from .band import Band

if TYPE_CHECKING:
    from .models import Model


@dataclass(frozen=True, eq=False)
class Ring:
    """The points between the previous ring's radius and this one's.

    Attributes:
        points: this ring's points, in the order placed. There may be none.
        radius: the outer radius. The last ring ends at the model's rim, which is infinite for `Truncated`.
        placed: how many points lie in this ring and the earlier ones.
        total: how many points the whole sample has.
    """

    points: Complexes
    radius: float
    placed: int
    total: int


def sweep(model: Model, kept: Integers, rng: np.random.Generator) -> Generator[Ring, None, None]:
    """The rings of the projection process on the `kept` modes."""
    with explained_shortage(model, "sweep"):
        band, placed = Band(kept, model.cut), 0
        # A stream for each ring, so that candidates drawn ahead and never tried do not shift the next ring's.
        entropy = rng.integers(2**32, size=4).tolist()
        for index, outer in enumerate([*(edge**2 for edge in ring_edges(model)), model.cut]):
            points = draw_ring(band, outer, np.random.default_rng([index, *entropy]))
            placed += len(points)
            last = outer == model.cut
            radius = model.rim if last else math.sqrt(outer) / model.scale
            yield Ring(frozen(points / model.scale), radius, placed, len(kept))
            if not last:
                band.cross(points, outer)


def ring_edges(model: Model) -> list[float]:
    """The radii |w| between one ring and the next. Saved seeds rely on this layout: it must not change."""
    reach = math.sqrt(min(model.cut, model.mode_count))
    edges = [0.0]
    while edges[-1] + 1.25 * _width(edges[-1]) < reach:
        edges.append(edges[-1] + _width(edges[-1]))
    return edges[1:]


def _width(radius: float) -> float:
    """Wide rings are cheapest. Near the centre all are cheap, and narrow ones show more of the progress."""
    return min(max(radius / 10, 3.0), 6.0)
