"""Modes of the Ginibre kernel that suit a rectangle, as the φ_k suit a disc.

A phase at each point changes no determinant, and turns the kernel into Σ_j ψ_j(w) ψ̄_j(w′) with

    ψ_j(x + iy) = (2/π)^¼ T^−½ e^{−(x − c_j)²} e^{2i c_j y},    c_j = jπ/T.

Each is a ridge along the line x = c_j; physicists call this the Landau gauge. The sum repeats in y with period T,
so T exceeds the rectangle's height by a margin across which the kernel has died away.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from ..arrays import Complexes, Integers, Reals


@dataclass(frozen=True)
class Ridges:
    """The modes for a `width` × `height` rectangle about 0, in the natural coordinate.

    Inside it they give the kernel to within e^{−margin²/2} of its peak.
    """

    width: float
    height: float
    margin: float

    @property
    def period(self) -> float:
        return self.height + self.margin

    @property
    def extent(self) -> float:
        """The cylinder's area over π: how many modes it takes, before rounding."""
        return (self.width + self.margin) * self.period / math.pi

    @property
    def count(self) -> int:
        return math.ceil(self.extent) + 1

    def centres(self, modes: Integers | Reals) -> Reals:
        return (modes - (self.count - 1) / 2) * (math.pi / self.period)

    def values(self, w: Complexes) -> Complexes:
        """ψ_j(w) for every mode, along a new last axis, up to a phase at each point."""
        values = np.ones((*w.shape, self.count), complex)
        values[..., 1:] = np.exp(2j * math.pi / self.period * w.imag)[..., None]
        np.cumprod(values, axis=-1, out=values)
        values *= self.amplitudes(w.real[..., None] - self.centres(np.arange(self.count)))
        return values

    def amplitudes(self, offsets: Reals) -> Reals:
        """|ψ_j| at these distances from c_j. The floor keeps products clear of subnormal floats, which are slow."""
        return (2 / math.pi) ** 0.25 / math.sqrt(self.period) * np.exp(-np.minimum(offsets**2, 100))

    def gram(self) -> Reals:
        """G_jl = ∫ ψ_j ψ̄_l over the rectangle: a factor from c_j − c_l times one from c_j + c_l."""
        modes = np.arange(self.count)
        gaps, middles = modes * math.pi / self.period, self.centres(np.arange(2 * self.count - 1) / 2)
        by_gap = self.height / self.period * np.sinc(gaps * self.height / math.pi) * np.exp(-(gaps**2) / 2)
        by_gap[gaps > 10] = 0
        by_middle = ndtr(self.width - 2 * middles) - ndtr(-self.width - 2 * middles)
        return by_gap[np.abs(modes[:, None] - modes)] * by_middle[modes[:, None] + modes]
