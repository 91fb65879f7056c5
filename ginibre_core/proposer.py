"""The stream of candidate points for rejection sampling.

No candidate is thrown away between batches, so the points of a seed do not depend on the batch size. Saved links rely
on the order in which random numbers are spent here: it must not change.
"""

from abc import ABC, abstractmethod
from typing import Generic, TypeVar

import numpy as np

from .arrays import Integers, Points, Reals
from .basis import Vectors

V = TypeVar("V", bound=Vectors, covariant=True)


class Proposer(ABC, Generic[V]):
    """Candidates from a density q, with an envelope cost·q ≥ ‖v‖² ≥ i·p_i. The usual q is ‖v‖²/n."""

    def __init__(self, basis: V, rng: np.random.Generator) -> None:
        self.basis = basis
        self._rng = rng
        self._points: Points = np.empty(0)
        self._draws: Reals = np.empty(0)

    def peek(self, count: int) -> tuple[Points, Reals]:
        """The next candidates, and for each the uniform that decides its fate."""
        while count > len(self._points):
            points, draws = self._more(count - len(self._points))
            self._points = np.concatenate([self._points, points]) if len(self._points) else points
            self._draws = np.concatenate([self._draws, draws])
        return self._points[:count], self._draws[:count]

    def spend(self, count: int) -> None:
        """Discard the next `count` candidates, which have been tried."""
        self._points, self._draws = self._points[count:], self._draws[count:]

    @property
    def cost(self) -> float:
        """With i points left, a step takes cost / i candidates on average."""
        return len(self.basis)

    def envelope(self, norms: Reals) -> Reals:
        """cost·q at points where ‖v‖² = `norms`. A candidate is accepted with chance i·p_i / envelope."""
        return norms

    def modes_of(self, candidates: slice) -> Integers | None:
        """The mode that each of these `candidates` of the stream came from, if they come from single modes."""
        return None

    @abstractmethod
    def _more(self, wanted: int) -> tuple[Points, Reals]:
        """Any number of further candidates, with their uniforms."""
