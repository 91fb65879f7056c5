"""Candidates about a centre, each from a radius and an angle."""

import math
from abc import abstractmethod

import numpy as np

from ..arrays import Complexes, Integers, Reals
from ..proposer import Proposer, V
from .scaled import ScaledBasis


class ByInversion(Proposer[V]):
    """Every candidate spends the same four uniforms, in order."""

    def _more(self, wanted: int) -> tuple[Complexes, Reals]:
        mode, radius, angle, draws = self._rng.random((wanted, 4)).T
        return self._candidates(mode, radius, np.exp(2j * math.pi * angle)), draws

    @abstractmethod
    def _candidates(self, mode: Reals, radius: Reals, turns: Complexes) -> Complexes:
        """One candidate for each two uniforms and point of the unit circle."""


class Mixture(ByInversion[ScaledBasis]):
    """q = ‖v‖²/n, an equal mixture of the |ψ_k|²: pick a mode and invert its gamma law."""

    def __init__(self, basis: ScaledBasis, rng: np.random.Generator) -> None:
        super().__init__(basis, rng)
        self._picks: list[Integers] = []

    def modes_of(self, candidates: slice) -> Integers:
        """The mode that was picked for each of these `candidates`."""
        return self.basis.modes[np.concatenate(self._picks)[candidates]]

    def _candidates(self, mode: Reals, radius: Reals, turns: Complexes) -> Complexes:
        self._picks.append((mode * len(self.basis)).astype(np.intp))
        return np.sqrt(self.basis.natural.squared_radii(radius, self._picks[-1])) * turns / self.basis.factor


class Uniform(ByInversion[ScaledBasis]):
    """The paper's choice: q uniform on the disc, under a true upper bound on ‖v‖²."""

    @property
    def cost(self) -> float:
        """The bound times the disc's area."""
        return self.basis.natural.ceiling * math.pi * self.basis.natural.cut

    def envelope(self, norms: Reals) -> Reals:
        """The bound, in the shape of `norms`."""
        return np.full_like(norms, self.basis.natural.ceiling)

    def _candidates(self, mode: Reals, radius: Reals, turns: Complexes) -> Complexes:
        return np.sqrt(radius * self.basis.natural.cut) * turns / self.basis.factor
