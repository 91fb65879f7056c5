"""The zeros of the hyperbolic Gaussian analytic function."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .. import limits
from ..arrays import Complexes, Integers, Reals
from ..spaces.windows import Circle
from .base import ExplicitProcess, Table

MAX_HYPERBOLIC_RADIUS = 6  # 100 points on average. Further out, most lie within a pixel of the rim


@dataclass(frozen=True)
class Hyperbolic(ExplicitProcess):
    """The zeros of Σ a_k z^k, with independent complex Gaussian a_k, within a hyperbolic `radius` of 0.

    Peres and Virág showed that their modes are the powers z^k, each kept with the chance r^{2k+2}, where r is the rim.
    """

    radius: float
    random_count = True

    def __post_init__(self) -> None:
        self._settle(radius=limits.real_number("radius", self.radius, 1e-100, MAX_HYPERBOLIC_RADIUS))

    @cached_property
    def space(self) -> Circle:
        """The circle of radius r = tanh(`radius`/2)."""
        return Circle(0, 0, math.tanh(self.radius / 2))

    @property
    def mode_count(self) -> int:
        """Enough that the chances of all later modes add up to less than 1e-20."""
        square = self.space.radius**2
        return math.ceil(math.log(1e-20 * (1 - square)) / math.log(square))

    def keep_chances(self) -> Reals:
        """r^{2k+2}."""
        return self.space.radius ** (2.0 * np.arange(1, self.mode_count + 1))

    def values(self, kept: Integers, z: Complexes) -> Table:
        """The `kept` powers, each made from the one before, which is many times quicker than NumPy's."""
        table, squares = np.empty((len(kept), len(z)), complex), [z / self.space.radius]
        power = np.full(len(z), 1 / (math.sqrt(math.pi) * self.space.radius), complex)
        for row, gap in enumerate(np.diff(kept, prepend=0).tolist()):
            for bit in range(gap.bit_length()):
                if bit == len(squares):
                    squares.append(squares[-1] ** 2)
                if gap >> bit & 1:
                    power *= squares[bit]
            np.multiply(power, math.sqrt(kept[row] + 1), out=table[row])
        return table

    def draw(self, kept: Integers, tries: int, rng: np.random.Generator) -> Complexes:
        """Pick a mode k, under which (|z|/r)^{2k+2} is uniform."""
        pick, shares, turns = rng.random((3, tries))
        return self.space.from_square(shares ** (1 / (kept[(pick * len(kept)).astype(np.intp)] + 1)), turns)
