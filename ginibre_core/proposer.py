"""The stream of candidate points for rejection sampling.

No candidate is thrown away between batches, so the points of a seed do not depend on the batch size. Saved links rely
on the order in which random numbers are spent here: it must not change.
"""

import math
from abc import ABC, abstractmethod
from typing import Generic, TypeVar

import numpy as np

from .arrays import Complexes, Integers, Reals
from .basis import Vectors
from .ginibre.basis import Basis
from .processes.base import Kept

V = TypeVar("V", bound=Vectors, covariant=True)


class Proposer(ABC, Generic[V]):
    """Candidates from a density q, with an envelope cost·q ≥ ‖v‖² ≥ i·p_i. The usual q is ‖v‖²/n."""

    def __init__(self, basis: V, rng: np.random.Generator) -> None:
        self.basis = basis
        self._rng = rng
        self._points: Complexes = np.empty(0, complex)
        self._draws: Reals = np.empty(0)

    def peek(self, count: int) -> tuple[Complexes, Reals]:
        """The next candidates, and for each the uniform that decides its fate."""
        while count > len(self._points):
            points, draws = self._more(count - len(self._points))
            self._points = np.concatenate([self._points, points])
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
    def _more(self, wanted: int) -> tuple[Complexes, Reals]:
        """Any number of further candidates, with their uniforms."""


class ByInversion(Proposer[V]):
    """Every candidate spends the same four uniforms, in order."""

    def _more(self, wanted: int) -> tuple[Complexes, Reals]:
        mode, radius, angle, draws = self._rng.random((wanted, 4)).T
        return self._candidates(mode, radius, np.exp(2j * math.pi * angle)), draws

    @abstractmethod
    def _candidates(self, mode: Reals, radius: Reals, turns: Complexes) -> Complexes:
        """One candidate for each two uniforms and point of the unit circle."""


class Mixture(ByInversion[Basis]):
    """q = ‖v‖²/n, an equal mixture of the |ψ_k|²: pick a mode and invert its gamma law."""

    def __init__(self, basis: Basis, rng: np.random.Generator) -> None:
        super().__init__(basis, rng)
        self._picks: list[Integers] = []

    def modes_of(self, candidates: slice) -> Integers:
        """The mode that was picked for each of these `candidates`."""
        return self.basis.modes[np.concatenate(self._picks)[candidates]]

    def _candidates(self, mode: Reals, radius: Reals, turns: Complexes) -> Complexes:
        self._picks.append((mode * len(self.basis)).astype(np.intp))
        return np.sqrt(self.basis.squared_radii(radius, self._picks[-1])) * turns


class Uniform(ByInversion[Basis]):
    """The paper's choice: q uniform on the disc, under a true upper bound on ‖v‖²."""

    @property
    def cost(self) -> float:
        """The bound times the disc's area."""
        return self.basis.ceiling * math.pi * self.basis.cut

    def envelope(self, norms: Reals) -> Reals:
        """The bound, in the shape of `norms`."""
        return np.full_like(norms, self.basis.ceiling)

    def _candidates(self, mode: Reals, radius: Reals, turns: Complexes) -> Complexes:
        return np.sqrt(radius * self.basis.cut) * turns


class FromModel(Proposer[Kept]):
    """q = ‖v‖²/n for modes other than Ginibre's, as their model draws it."""

    def _more(self, wanted: int) -> tuple[Complexes, Reals]:
        model, kept = self.basis.model, self.basis.modes
        points = model.draw(kept, min(64 + 8 * len(kept), 4096), self._rng)  # not `wanted`, which goes by the batch
        return points, self._rng.random(len(points))


PROPOSERS: dict[str, type[Proposer[Basis]]] = {"mixture": Mixture, "uniform": Uniform}
