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

_BAND = 6.0  # ridges further apart than this overlap by under 1e-8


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
        """T, the height after which the modes repeat."""
        return self.height + self.margin

    @property
    def extent(self) -> float:
        """The cylinder's area over π: how many modes it takes, before rounding."""
        return (self.width + self.margin) * self.period / math.pi

    @property
    def count(self) -> int:
        """How many modes there are."""
        return math.ceil(self.extent) + 1

    def centres(self, modes: Integers | Reals) -> Reals:
        """c_j for each j of `modes`, which are numbered from 0."""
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

    def banded_gram(self, x: Reals, y: Reals, weights: Reals) -> Complexes:
        """G over any region, from a quadrature of ∮ f dy along its edge, as `Piece.quadrature` gives it.

        By Green's theorem G_jl = e^{−(c_j − c_l)²/2} / T · ∮ Φ(2x − c_j − c_l) e^{2i(c_j − c_l)y} dy. It is Hermitian
        and banded, so the result holds G[l + d, l] at [d, l], as LAPACK takes it.
        """
        step = math.pi / self.period
        offsets = np.arange(min(math.ceil(_BAND / step), self.count))
        waves = np.empty((len(y), len(offsets)), complex)
        waves[:, 0], waves[:, 1:] = weights if weights.ndim == 1 else 1, np.exp(2j * step * y)[:, None]
        parts = np.cumprod(waves, axis=1, out=waves).view(float)
        parts = parts if weights.ndim == 1 else weights @ parts
        middles = self.centres(np.arange(2 * self.count + len(offsets)) / 2)
        # Φ is 0 or 1 but for the nodes near each middle, so the middles are taken a run at a time.
        sums, beyond = np.empty((len(middles), parts.shape[1])), np.zeros(parts.shape[1])
        run, last = math.ceil(_BAND / step / 2), len(x)
        for start in reversed(range(0, len(middles), run)):
            some = middles[start : start + run]
            low, high = np.searchsorted(x, [some[0] - _BAND / 2, some[-1] + _BAND / 2])
            beyond, last = beyond + parts[high:last].sum(axis=0), high
            sums[start : start + run] = ndtr(2 * (x[low:high] - some[:, None])) @ parts[low:high] + beyond
        by_gap = np.exp(-((offsets * step) ** 2) / 2) / self.period
        return by_gap[:, None] * sums.view(complex)[2 * np.arange(self.count) + offsets[:, None], offsets[:, None]]
