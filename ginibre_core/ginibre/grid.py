"""Sums of terms |e* v|² on a Cartesian grid, with no table of basis values.

Read e as a wave function f(q) = Σ_k e*_k h_k(q) in the Hermite functions h_k. Then e* v is its Bargmann transform,
and with S(q, q′) = Σ_j f_j(q) f̄_j(q′),

    Σ_j |e_j* v(x + iy)|² = π^{−3/2} ∬ e^{−(u − √2·x)²} · S(q, q′) e^{−d²/4} · e^{i√2·y·d} dq dq′,

where u = (q + q′)/2 and d = q − q′. The first factor holds only x and the last only y, so a whole grid is two matrix
products, however many terms there are. Everything is band-limited, so the trapezoid rule is exact to rounding.
"""

import math

import numpy as np
from numpy.lib.stride_tricks import as_strided

from ..arrays import Complexes, Integers, Reals
from .basis import NaturalBasis

_GAUSSIAN_REACH = 6.1  # e^{−t²} is below 1e-16 past this
_STRIP = 128


class GridTransform:
    """Turns rows e* into "a band": the near-diagonal part of S, which is all that e^{−d²/4} leaves."""

    def __init__(self, basis: NaturalBasis) -> None:
        self.reach, self.spacing, half = self._layout(basis)
        self.nodes: Reals = self.spacing * np.arange(-half, half + 1, dtype=np.float64)
        self.lags = 2 * math.ceil(_GAUSSIAN_REACH / self.spacing)
        self.waves = hermite_functions(basis.modes, self.nodes) / np.sqrt(basis.masses)[:, None]
        self.whole = self._band_of_waves(self.waves)
        """The band of ‖v‖²."""

    @classmethod
    def suits(cls, basis: NaturalBasis) -> bool:
        """False where the modes are too sparse to pay for the nodes, or rounding would be magnified."""
        nodes = 2 * cls._layout(basis)[2]
        return bool(basis.masses.min() > 1e-5) and nodes <= max(8_000, 40 * len(basis)) and nodes < 40_000

    @staticmethod
    def _layout(basis: NaturalBasis) -> tuple[float, float, int]:
        """The radius past which v is negligible, the spacing of the nodes, and half their number."""
        turning = math.sqrt(2 * basis.modes[-1] + 1)
        reach = min(math.sqrt(basis.cut), turning / math.sqrt(2) + _GAUSSIAN_REACH)
        spacing = 2 * math.pi / (turning + math.sqrt(2) * reach + 12.5)
        return reach, spacing, math.ceil((turning + 8) / spacing)

    def band(self, rows: Complexes) -> Complexes:
        """Element [a, d] is S(q_{a+d}, q_a) for these rows."""
        band = np.zeros((len(self.nodes), self.lags), complex)
        for start in range(0, len(rows), 512):
            part = rows[start : start + 512]
            both = np.concatenate([part.real, part.imag]) @ self.waves
            band += self._band_of_waves(both[: len(part)] + 1j * both[len(part) :])
        return band

    def _band_of_waves(self, waves: Reals | Complexes) -> Complexes:
        count = len(self.nodes)
        band = np.empty((count, self.lags), complex)
        for start in range(0, count, _STRIP):
            strip, ahead = waves[:, start : start + _STRIP], waves[:, start : start + _STRIP + self.lags]
            block = np.zeros((strip.shape[1], _STRIP + self.lags), waves.dtype)
            block[:, : ahead.shape[1]] = strip.conj().T @ ahead
            down, across = block.strides
            band[start : start + _STRIP] = as_strided(block, (len(block), self.lags), (down + across, across))
        return band


class GridFactors:
    """The two outer factors for one grid, which every step of a run can share."""

    def __init__(self, transform: GridTransform, x: Reals, y: Reals) -> None:
        self._shape = len(x), transform.lags
        spacing = transform.spacing
        lags = spacing * np.arange(transform.lags).reshape(-1, 2).T.ravel()  # even lags, then odd ones
        # S is Hermitian, so each positive lag stands for its mirror image too.
        weights = np.where(lags > 0, 2, 1) * np.exp(-(lags**2) / 4) * spacing**2 / math.pi**1.5
        near = np.abs(y) <= transform.reach
        self._waves = np.zeros((len(y), len(lags)), complex)
        self._waves[near] = np.exp(-1j * math.sqrt(2) * y[near, None] * lags) * weights

        self._windows: list[tuple[Integers, slice, Reals]] = []
        order = np.argsort(x)
        order = order[np.abs(x[order]) <= transform.reach]
        for start in range(0, len(order), 48):
            columns = order[start : start + 48]
            centres = math.sqrt(2) * x[columns]
            ends = centres[0] - _GAUSSIAN_REACH - spacing, centres[-1] + _GAUSSIAN_REACH
            nodes = slice(*np.searchsorted(transform.nodes, ends))
            # At odd lags u lies halfway between two nodes.
            midpoints = transform.nodes[nodes] + np.array([0, spacing / 2])[:, None, None]
            self._windows.append((columns, nodes, np.exp(-np.minimum((centres[:, None] - midpoints) ** 2, 99))))

    def values(self, band: Complexes) -> Reals:
        """The sum that `band` stands for, with shape (len(y), len(x))."""
        columns, half = self._shape[0], self._shape[1] // 2
        padded = np.concatenate([np.zeros((half, 2 * half), complex), band])
        down, across = padded.strides
        by_midpoint = as_strided(padded[half:], (2, len(band), half), (across, down, 2 * across - down))
        parts = np.ascontiguousarray(by_midpoint).view(np.float64)
        smoothed = np.zeros((columns, 2, 2 * half))
        for which, nodes, windows in self._windows:
            smoothed[which] = (windows @ parts[:, nodes]).transpose(1, 0, 2)
        return self._waves.view(np.float64) @ smoothed.reshape(columns, 4 * half).T


def hermite_functions(orders: Integers, q: Reals) -> Reals:
    """The orthonormal h_k(q) for ascending `orders`.

    The Gaussian factor is carried as a logarithm, since it underflows past |q| ≈ 38 where high orders do not.
    """
    row_of = {order: row for row, order in enumerate(orders.tolist())}
    table = np.empty((len(orders), len(q)))
    log_scale = -(q**2) / 2 - math.log(math.pi) / 4
    previous, current = np.zeros_like(q), np.ones_like(q)
    for order in range(int(orders[-1]) + 1):
        if order % 16 == 0:
            size = np.hypot(previous, current)
            previous, current, log_scale = previous / size, current / size, log_scale + np.log(size)
            # Exact zeros, because denormal numbers slow the later matrix products many times over.
            scale = np.where(log_scale > -140, np.exp(log_scale), 0)
        if order in row_of:
            table[row_of[order]] = current * scale
        following = math.sqrt(2 / (order + 1)) * q * current - math.sqrt(order / (order + 1)) * previous
        previous, current = current, following
    return table
