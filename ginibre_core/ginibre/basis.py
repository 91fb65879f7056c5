"""The vector v(w) = (ψ_k(w))_k of the kept modes, in the natural coordinate and in logarithms."""

import math
from functools import cached_property

import numpy as np

from ..arrays import Complexes, Integers, Reals, column_norms
from ..basis import Blocks
from ..special import gammainc, gammaincinv, gammaln

_NEGLIGIBLE = math.log(1e-17)  # an amplitude this far below the largest is lost in rounding
_SMALL = 4096  # below this many values, the bookkeeping of the fast paths costs more than it saves
_LEAST_MASS = 1e-303  # a share of less is a subnormal float, with few digits
_TINY = 1e-300  # stands in for |w| = 0, so that 0·log 0 is 0


def masses_inside(modes: Integers, cut: float) -> Reals:
    """P(k+1, `cut`) for each of `modes`, or a ValueError if one is too small to divide by."""
    masses: Reals = gammainc(modes + 1, cut)
    if masses.min(initial=1) < _LEAST_MASS:
        first = modes[masses < _LEAST_MASS].min()
        raise ValueError(
            f"mode {first:,} has under {_LEAST_MASS:g} of its mass inside the rim, which is too little to sample; "
            f"keep only modes below {first:,}, or raise the rim or the scale (their product is {math.sqrt(cut):g})"
        )
    return masses


class NaturalBasis:
    """ψ_k(w) = w^k e^{−|w|²/2} / √(π k! P(k+1, cut)) for k in `modes`: orthonormal on |w|² ≤ cut."""

    def __init__(self, modes: Integers, cut: float) -> None:
        self.modes = modes
        self.cut = cut
        self.masses = masses_inside(modes, cut)
        self._log_norms = -0.5 * (math.log(math.pi) + gammaln(modes + 1) + np.log(self.masses))

    def __len__(self) -> int:
        return len(self.modes)

    def log_amplitudes(self, radii: Reals, band: slice = slice(None)) -> Reals:
        """log |ψ_k|, one row a mode and one column a radius."""
        radii = np.clip(radii, _TINY, 1e150)
        logs: Reals = np.multiply(self.modes[band, None], np.log(radii), dtype=np.float64)
        logs += self._log_norms[band, None]
        logs -= 0.5 * radii**2
        return logs

    def values(self, w: Complexes, band: slice = slice(None)) -> Complexes:
        """ψ_k(w), one row a mode and one column a point."""
        values = phases(self.modes[band], np.angle(w))
        values *= np.exp(self.log_amplitudes(np.abs(w), band))
        return values

    def paired_values(self, w: Complexes, which: Integers) -> Complexes:
        """ψ_k(w) for each row of `w`, and the modes at the positions in that row of `which`, along a new last axis."""
        if len(self) == self.modes[-1] + 1 <= 3 * which.shape[1]:  # each from the last, which is far quicker than exp
            values = np.empty((*w.shape, len(self)), complex)
            values[..., 0] = value = np.exp(self._log_norms[0] - 0.5 * np.abs(w) ** 2)
            for k, ratio in enumerate(np.exp(np.diff(self._log_norms)), 1):
                values[..., k] = value = value * (ratio * w)
            if which.shape[1] == len(self) and (which == self.modes).all():
                return values
            return np.take_along_axis(values, which[:, None], 2)
        w, which = w[..., None], which[:, None]
        radii, modes = np.maximum(np.abs(w), _TINY), self.modes[which]
        return np.exp(modes * (np.log(radii) + 1j * np.angle(w)) + (self._log_norms[which] - 0.5 * radii**2))

    def directions(self, w: Complexes) -> Complexes:
        """v(w) / ‖v(w)‖, which exists even where v underflows; zero where v truly vanishes."""
        logs = self.log_amplitudes(np.abs(w))
        values = phases(self.modes, np.angle(w)) * np.exp(logs - logs.max(axis=0))
        values /= np.sqrt(column_norms(values))
        if self.modes[0] > 0:
            values[:, w == 0] = 0
        return values

    def squared_radii(self, shares: Reals, which: Integers | slice = slice(None)) -> Reals:
        """The |w|² within which each of these modes has a given share of its mass: a gamma law inverted."""
        return np.minimum(gammaincinv(self.modes[which] + 1, shares * self.masses[which]), self.cut)

    def blocks(self, w: Complexes, size: int) -> Blocks:
        """v(w) in pieces: (which points, which modes, their values). The other modes are negligible there."""
        if len(self) * len(w) <= _SMALL:
            yield slice(None), slice(None), self.values(w)
            return
        radii = np.abs(w)
        order = np.argsort(radii)
        for start in range(0, len(w), size):
            points = order[start : start + size]
            band = self._band(radii[points[0]], radii[points[-1]])
            yield points, band, self.values(w[points], band)

    @cached_property
    def ceiling(self) -> float:
        """A true upper bound on ‖v‖² over the support, within about 1% of the supremum."""
        reach = min(math.sqrt(self.cut), math.sqrt(self.modes[-1]))  # past this every |ψ_k| falls
        edges = np.linspace(0, reach, 2 + int(100 * reach))
        return max(
            float(np.exp(2 * self._log_peaks(cells[:-1, None], cells[1:, None])).sum(axis=1).max())
            for cells in (edges[start : start + 257] for start in range(0, len(edges) - 1, 256))
        ) * (1 + 1e-9)

    def _log_peaks(self, inner: Reals | float, outer: Reals | float) -> Reals:
        """The largest log |ψ_k| on a ring. Each |ψ_k| rises up to |w| = √k and then falls."""
        radii = np.clip(np.clip(np.sqrt(self.modes), inner, outer), _TINY, 1e150)
        return self.modes * np.log(radii) - 0.5 * radii**2 + self._log_norms

    def _band(self, inner: float, outer: float) -> slice:
        floor = self.log_amplitudes(np.array([inner, outer])).max(axis=0).min() + _NEGLIGIBLE
        live = np.flatnonzero(self._log_peaks(inner, outer) >= floor - 1e-9 * abs(floor))
        return slice(live[0], live[-1] + 1)


def phases(modes: Integers, angles: Reals) -> Complexes:
    """e^{ikθ}. For many values, products from two small tables replace most complex exponentials."""
    if len(modes) * len(angles) <= _SMALL or len(modes) < 48:
        return np.exp(1j * (modes[:, None] * angles))
    coarse, coarse_index = np.unique(modes // 16, return_inverse=True)
    turns = np.exp(1j * (16 * coarse[:, None] * angles))[coarse_index]
    turns *= np.exp(1j * (np.arange(16)[:, None] * angles))[modes % 16]
    return turns
