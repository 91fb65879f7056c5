"""Modes that are a function of x times a function of y, whose densities on a grid are two matrix products."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from .. import limits
from ..arrays import Complexes, Integers, Reals
from ..basis import Basis
from ..spaces.windows import Rectangle
from .base import ExplicitProcess, Table


@dataclass(frozen=True)
class Products(ExplicitProcess):
    """The first `n` of the products f_a(x) f_b(y), in some order."""

    n: int
    space: ClassVar[Rectangle]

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

    def basis(self, kept: Integers) -> Basis:
        """The `kept` modes, which are all, with this process as their `Grid`."""
        basis = super().basis(kept)
        basis.grid = self
        return basis

    def left_on_grid(self, rows: Complexes, x: Reals, y: Reals) -> Reals:
        return self._on_grid(np.eye(self.n) - rows.T @ rows.conj(), x, y)

    def terms_on_grid(self, rows: Complexes, x: Reals, y: Reals) -> Reals:
        return self._on_grid(rows.T @ rows.conj(), x, y)

    def _on_grid(self, weights: Complexes, x: Reals, y: Reals) -> Reals:
        """Σ_kl weights[k, l] ψ_k ψ̄_l with shape (len(y), len(x)). It takes two matrix products, however many modes."""
        box = self.space
        inside = np.outer((box.y0 <= y) & (y <= box.y1), (box.x0 <= x) & (x <= box.x1))
        x, y = np.clip(x, box.x0, box.x1), np.clip(y, box.y0, box.y1)
        orders, (a, b) = np.unique(self.orders), np.searchsorted(np.unique(self.orders), self.orders)
        middle = np.zeros((len(orders),) * 4, complex)
        middle[b[:, None], b, a[:, None], a] = weights
        across, up = (
            (f[:, None] * f.conj()).reshape(len(f) ** 2, -1) for f in (self.factors(orders, s) for s in (x, y))
        )
        middle = middle if np.iscomplexobj(up) else middle.real
        return np.maximum((up.T @ middle.reshape(len(up), -1) @ across).real, 0) * inside
