"""One state of the sampler, and the record of how it was reached."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Flags, Integers, Points, Reals, frozen
from ..basis import Vectors
from ..process import Process
from ..proposer import Proposer
from .coins import ModeChoice
from .densities import Densities


@dataclass(frozen=True, eq=False)
class Proposals:
    """The candidates tried for one point, in order. The last was accepted and the others rejected.

    Attributes:
        points: the candidates.
        draws: the uniform that decided each candidate: it is accepted when its draw is below its chance.
    """

    points: Points
    draws: Reals
    _placed_before: int = field(repr=False)
    _tried_before: int = field(repr=False)
    _densities: Densities = field(repr=False)
    _proposer: Proposer[Vectors] = field(repr=False)

    def __len__(self) -> int:
        return len(self.points)

    @property
    def expected(self) -> float:
        """The mean number of candidates at this step: n/i for the mixture proposal."""
        return self._proposer.cost / (len(self._proposer.basis) - self._placed_before)

    @property
    def modes(self) -> Integers | None:
        """The mode k from whose ring each candidate was drawn. None unless the proposal is the mixture of rings."""
        return self._proposer.modes_of(slice(self._tried_before, self._tried_before + len(self)))

    @cached_property
    def chances(self) -> Reals:
        """Each candidate's chance of acceptance: i·p_i/‖v‖² for the mixture proposal."""
        area = self._densities.basis.factor**2
        left = self._densities.left(self._placed_before, self.points) / area
        return frozen(left / self._proposer.envelope(self._densities.left(0, self.points) / area))


@dataclass(frozen=True, eq=False)
class Step:
    """The sampler after `len(points)` points. It stays valid when the generator moves on.

    Attributes:
        points: the points placed so far, in order.
        remaining: how many points are still to come, which is the paper's i.
        given: which of `points` the caller placed.
        choice: the `ModeChoice` that records the coin flips.
        proposals: the `Proposals` that led to the newest point; None if there is none or the caller placed it.
    """

    points: Points
    remaining: int
    given: Flags = field(repr=False)
    choice: ModeChoice = field(repr=False)
    proposals: Proposals | None = field(repr=False)
    _densities: Densities = field(repr=False)

    @property
    def model(self) -> Process:
        """The process that is being sampled."""
        return self._densities.model

    @property
    def modes(self) -> Integers:
        """The kept indices k."""
        return self.choice.kept

    def density(self, z: ArrayLike) -> Reals:
        """The density of the next point: p_i(z) = (‖v(z)‖² − Σ_j |e_j* v(z)|²) / i.

        Args:
            z: complex numbers of any shape, or a table of x and y.

        Returns:
            An array with a value for each place. It is 0 outside the support, and when i = 0.
        """
        return self._densities.left(len(self.points), self.model.space.as_places(z)) / max(self.remaining, 1)

    def density_grid(self, x: ArrayLike, y: ArrayLike) -> Reals:
        """`density` on a grid, at about the same cost for any step.

        Args:
            x: the grid's real parts, as a 1-D array.
            y: its imaginary parts.

        Returns:
            An array of shape (len(y), len(x)).
        """
        values = self._densities.left_grid(len(self.points), x, y)
        values /= max(self.remaining, 1)
        return values

    def removed(self, z: ArrayLike) -> Reals:
        """|e_j* v(z)|², the unit of mass that the newest point took from i·p_i; 0 before the first point.

        Args:
            z: complex numbers of any shape, or a table of x and y.

        Returns:
            An array with a value for each place.
        """
        z = self.model.space.as_places(z)
        if not len(self.points):
            return np.zeros(np.shape(z))[()]
        return self._densities.term(len(self.points) - 1, z)

    def removed_grid(self, x: ArrayLike, y: ArrayLike) -> Reals:
        """`removed` on a grid.

        Args:
            x: the grid's real parts, as a 1-D array.
            y: its imaginary parts.

        Returns:
            An array of shape (len(y), len(x)).
        """
        if not len(self.points):
            return self._densities.left_grid(len(self.modes), x, y)  # zeros, with the axes checked
        return self._densities.term_grid(len(self.points) - 1, x, y)

    def bound(self, z: ArrayLike) -> Reals:
        """The paper's closed-form bound on p_i: min_j (K(z, z) − |K(z, X_j)|² / K(X_j, X_j)) / i.

        Args:
            z: complex numbers of any shape, or a table of x and y.

        Returns:
            An array with a value for each place.
        """
        z = self.model.space.as_places(z)
        if not self.remaining:
            return np.zeros(np.shape(z))[()]
        return self._densities.left_by_nearest(self.points, z) / self.remaining


def newest_weights(step: Step) -> Reals:
    """The squared size of each entry of e_j, for the newest point of `step`."""
    return np.abs(step._densities.directions.rows(len(step.points))[-1]) ** 2


def without_gram_schmidt(step: Step, x: ArrayLike, y: ArrayLike) -> Reals:
    """The wrong `density_grid` of `step` on the axes `x` and `y`, in which each e_j is just v(X_j) at length 1.

    The terms of close points overlap, so it is negative around them. With all points placed it is the mass left,
    of which only the total is then 0.
    """
    densities = step._densities
    if len(step.points) < 2:
        return step.density_grid(x, y)
    rows = densities.basis.directions(step.points).conj().T
    return (densities.left_grid(0, x, y) - densities.terms_grid(rows, x, y)) / max(step.remaining, 1)
