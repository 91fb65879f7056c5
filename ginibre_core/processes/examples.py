"""Three processes whose modes are known to be orthonormal, and whose starting mass can be drawn from exactly."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from .. import limits
from ..arrays import Complexes, Integers, Reals
from ..spaces.windows import Circle, Rectangle
from .base import InWindow, Table

MAX_HYPERBOLIC_RADIUS = 6  # 100 points on average. Further out, most lie within a pixel of the rim


@dataclass(frozen=True)
class Products(InWindow):
    """The first `n` of the products f_a(x) f_b(y), in some order."""

    n: int

    def __post_init__(self) -> None:
        self._settle(n=limits.whole_number("n", self.n, 1, limits.MAX_FUNCTIONS))

    @property
    def mode_count(self) -> int:
        """`n`."""
        return self.n

    @property
    @abstractmethod
    def orders(self) -> Integers:
        """The a and the b of each mode, as two rows."""

    @abstractmethod
    def factors(self, orders: Integers, x: Reals) -> Table:
        """f_a(x), one row for each of the ascending `orders`."""

    def values(self, kept: Integers, z: Complexes) -> Table:
        """f_a(x) f_b(y) for the `kept` modes."""
        (first, a), (second, b) = (np.unique(row, return_inverse=True) for row in self.orders[:, kept])
        return self.factors(first, z.real)[a] * self.factors(second, z.imag)[b]

    def grid_of(self, weights: Complexes, x: Reals, y: Reals) -> Reals:
        """Σ_kl weights[k, l] ψ_k ψ̄_l with shape (len(y), len(x)). It takes two matrix products, however many modes."""
        orders, (a, b) = np.unique(self.orders), np.searchsorted(np.unique(self.orders), self.orders)
        middle = np.zeros((len(orders),) * 4, complex)
        middle[b[:, None], b, a[:, None], a] = weights
        across, up = (
            (f[:, None] * f.conj()).reshape(len(f) ** 2, -1) for f in (self.factors(orders, s) for s in (x, y))
        )
        middle = middle if np.iscomplexobj(up) else middle.real
        return (up.T @ middle.reshape(len(up), -1) @ across).real.copy()


@dataclass(frozen=True)
class Legendre(Products):
    """Legendre polynomials P_a(x) P_b(y) on the square from −1 to 1. With n = d², they are those with a, b < d."""

    window: ClassVar[Rectangle] = Rectangle(-1, 1, -1, 1)  # type: ignore[misc]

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


@dataclass(frozen=True)
class Waves(Products):
    """Plane waves e^{2πi(ax + by)} on the unit square."""

    window: ClassVar[Rectangle] = Rectangle(0, 1, 0, 1)  # type: ignore[misc]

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
        return self.window.from_square(*rng.random((2, tries)))


@dataclass(frozen=True)
class Hyperbolic(InWindow):
    """The zeros of Σ a_k z^k, with independent complex Gaussian a_k, within a hyperbolic `radius` of 0.

    Peres and Virág showed that their modes are the powers z^k, each kept with the chance r^{2k+2}, where r is the rim.
    """

    radius: float
    random_count = True

    def __post_init__(self) -> None:
        self._settle(radius=limits.real_number("radius", self.radius, 1e-100, MAX_HYPERBOLIC_RADIUS))

    @cached_property
    def window(self) -> Circle:  # type: ignore[override]
        """The circle of radius r = tanh(`radius`/2)."""
        return Circle(0, 0, math.tanh(self.radius / 2))

    @property
    def mode_count(self) -> int:
        """Enough that the chances of all later modes add up to less than 1e-20."""
        square = self.window.radius**2
        return math.ceil(math.log(1e-20 * (1 - square)) / math.log(square))

    def keep_chances(self) -> Reals:
        """r^{2k+2}."""
        return self.window.radius ** (2.0 * np.arange(1, self.mode_count + 1))

    def values(self, kept: Integers, z: Complexes) -> Table:
        """The `kept` powers, each made from the one before, which is many times quicker than NumPy's."""
        table, squares = np.empty((len(kept), len(z)), complex), [z / self.window.radius]
        power = np.full(len(z), 1 / (math.sqrt(math.pi) * self.window.radius), complex)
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
        return self.window.from_square(shares ** (1 / (kept[(pick * len(kept)).astype(np.intp)] + 1)), turns)
