"""Orthogonal polynomials on a square, whose points crowd at the edges."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Complexes, Integers, Reals
from ..spaces.windows import Rectangle
from .base import Table
from .products import Products


@dataclass(frozen=True)
class Legendre(Products):
    """Legendre polynomials P_a(x) P_b(y) on the square from −1 to 1. With n = d², they are those with a, b < d."""

    space = Rectangle(-1, 1, -1, 1)

    @cached_property
    def orders(self) -> Integers:
        """By the larger degree, and then by the total."""
        pairs = np.indices((math.isqrt(self.n) + 1,) * 2).reshape(2, -1)
        return pairs[:, np.lexsort([pairs.sum(axis=0), pairs.max(axis=0)])[: self.n]]

    def factors(self, orders: Integers, x: Reals) -> Table:
        """√(a + ½) P_a(x)."""
        rows = [np.ones_like(x), x]
        for a in range(1, orders[-1]):
            rows.append(((2 * a + 1) * x * rows[a] - a * rows[a - 1]) / (a + 1))
        return np.array(rows)[orders] * np.sqrt(orders + 0.5)[:, None]

    def draw(self, kept: Integers, tries: int, rng: np.random.Generator) -> Complexes:
        """Pick a mode, and then each coordinate as cos θ. By Bernstein's inequality, f_a(cos θ)² sin θ < 2/π."""
        pick, *uniforms = rng.random((5, tries))
        orders = self.orders[:, kept[(pick * len(kept)).astype(np.intp)]].ravel()
        turns, levels = np.reshape(uniforms, (2, -1))
        x = np.cos(math.pi * turns)
        heights = self.factors(np.arange(orders.max() + 1), x)[orders, np.arange(len(x))] ** 2 * np.sin(math.pi * turns)
        # Every mode passes with the same chance, a quarter, so the mixture stays even.
        return (x[:tries] + 1j * x[tries:])[(levels * 2 / math.pi < heights).reshape(2, -1).all(axis=0)]
