"""The steps that some settings ask for."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from ginibre_core import Ring, Step, rings, steps
from ginibre_core.arrays import Complexes, Flags, Integers, Reals
from ginibre_core.limits import SEQUENTIAL_POINTS
from ginibre_core.sampling.step import Proposals

from ..state.settings import Settings


def steps_of(settings: Settings) -> Iterator[Step]:
    """A step's `given` marks only the points that the viewer put where they are.

    A point keeps its proposals while neither it nor an earlier one has been moved.
    """
    model, proposal = settings.build(), settings.used_proposal
    run = steps(model, settings.seed, settings.given, proposal=proposal)
    if not settings.moved:
        return run
    points: list[complex] = []
    by_hand: list[bool] = []
    tried: dict[int, Proposals | None] = {}
    for number, move in enumerate(settings.moved, 1):
        if move.step > len(points):
            for reached in islice(run, move.step + 1):
                tried.setdefault(len(reached.points), reached.proposals)
            if len(reached.points) < move.step:
                raise ValueError(f"there is no step {move.step} to move a point at")
            points, by_hand = reached.points.tolist(), by_hand + reached.given.tolist()[len(by_hand) :]
        points, by_hand = points[: move.step], by_hand[: move.step]
        tried = {placed: record for placed, record in tried.items() if placed < (move.number or 1)}
        if move.number is None:
            points, by_hand = points[::-1], by_hand[::-1]
        else:
            points[move.number - 1 : move.number], by_hand[move.number - 1 : move.number] = [move.z], [True]
        # The seed's own coins, then new random numbers: the old ones would propose the earlier points again.
        generator = np.random.default_rng(settings.seed)
        run = steps(model, generator, points, proposal=proposal)
        generator.bit_generator.state = np.random.default_rng([settings.seed, number, 1]).bit_generator.state
    marked = np.flatnonzero(by_hand)
    return (
        replace(step, given=np.isin(np.arange(placed), marked), proposals=tried.get(placed, step.proposals))
        for placed, step in enumerate(run)
    )


@dataclass(frozen=True)
class Swept:
    """A finished sample from the sweep, with as much of a last `Step` as a picture needs."""

    points: Complexes
    remaining = 0

    @classmethod
    def of(cls, settings: Settings, on_ring: Callable[[Ring], object]) -> "Swept":
        if settings.is_edited:
            raise ValueError(f"points can be placed in samples of up to {SEQUENTIAL_POINTS:,}")
        found = []
        for ring in rings(settings.build_ginibre(), settings.seed):
            found.append(ring.points)
            on_ring(ring)
        return cls(np.concatenate(found))

    @property
    def given(self) -> Flags:
        return np.zeros(len(self.points), bool)

    @property
    def modes(self) -> Integers:
        """Only their number is known."""
        return np.arange(len(self.points))

    def density_grid(self, x: ArrayLike, y: ArrayLike) -> Reals:
        return np.zeros((np.size(y), np.size(x)))
