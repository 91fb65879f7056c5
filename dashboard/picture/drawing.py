"""The steps that some settings ask for."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ginibre_core import Ring, Step, rings, steps
from ginibre_core.arrays import Complexes, Flags, Integers, Reals

from ..state.settings import Settings


def steps_of(settings: Settings) -> Iterator[Step]:
    return steps(settings.build(), settings.seed, settings.given, proposal=settings.used_proposal)


@dataclass(frozen=True)
class Swept:
    """A finished sample from the sweep, with as much of a last `Step` as a picture needs."""

    points: Complexes
    remaining = 0

    @classmethod
    def of(cls, settings: Settings, on_ring: Callable[[Ring], object]) -> "Swept":
        if settings.placed:
            raise ValueError(f"points can be placed in samples of up to {settings.sequential_points:,}")
        found = []
        for ring in rings(settings.build(), settings.seed):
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
