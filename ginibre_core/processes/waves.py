"""Plane waves, whose holes wrap round the edges."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Complexes, Integers, Reals
from ..spaces.windows import Rectangle
from .base import Table
from .products import Products


@dataclass(frozen=True)
class Waves(Products):
    """Plane waves e^{2πi(ax + by)} on the unit square."""

    space = Rectangle(0, 1, 0, 1)

    @cached_property
    def orders(self) -> Integers:
        """The longest waves first, which makes the holes round."""
        reach = math.isqrt(self.n)
        pairs = np.indices((2 * reach + 1,) * 2).reshape(2, -1) - reach
        return pairs[:, np.lexsort([np.arctan2(*pairs[::-1]) % (2 * math.pi), (pairs**2).sum(axis=0)])[: self.n]]

    def factors(self, orders: Integers, x: Reals) -> Table:
        """e^{2πiax}."""
        return np.exp(2j * math.pi * orders[:, None] * x)

    def draw(self, kept: Integers, tries: int, rng: np.random.Generator) -> Complexes:
        """The starting mass is flat."""
        return self.space.from_square(*rng.random((2, tries)))
