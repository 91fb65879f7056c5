"""The likelihood of β for the points in one small window about 0, at intensity 1/π.

It is the Janossy density det(I − βG) · det[v(w_a)* (I − βG)⁻¹ v(w_b)], where w = z/√β, v holds the modes and
G_kl = ∫ v_k v̄_l over the window. Everything here is the logarithm of its ratio to the Poisson density.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import gammainc, ive, ndtr

from ..arrays import Complexes, Reals
from ..ginibre.basis import NaturalBasis
from ..spaces.windows import Circle, Rectangle, centred_rectangle
from .landau import Ridges
from .piece import EXACT_FROM, Piece

Shape = Rectangle | Circle | Piece

# At β = 1, I − G is singular to rounding. Losing one point in a million mends that and changes no fit.
_MOST_KEPT = 1 - 1e-6
_MARGIN = 5.5
_JITTER = 1e-14  # two points closer than rounding can tell give a tiny likelihood, not −∞


@dataclass(frozen=True, eq=False)
class Janossy:
    """The density for one window and one β."""

    empty: float
    """The log ratio for a window with no points."""
    matrices: Callable[[Complexes], Complexes]
    """From patterns of shape (..., m) to the matrices whose determinants multiply that ratio."""

    def log_ratio(self, z: Complexes) -> Reals:
        """For patterns of shape (..., m), the log ratio less `empty`."""
        matrices, diagonal = self.matrices(z), np.arange(z.shape[-1])
        matrices[..., diagonal, diagonal] *= 1 + _JITTER
        return np.linalg.slogdet(matrices)[1]


def janossy(window: Shape, beta: float) -> Janossy:
    """The density of the patterns in a `window` about 0, for this `beta`."""
    scale, chance = 1 / math.sqrt(beta), min(beta, _MOST_KEPT)
    if beta < EXACT_FROM:
        log_empty, matrices = _weak(window.centred(scale), beta)
    elif isinstance(window, Rectangle):
        log_empty, matrices = _on_rectangle(window.centred(scale), chance)
    elif isinstance(window, Piece):
        log_empty, matrices = _on_piece(window, scale, chance)
    else:
        log_empty, matrices = _on_disc(window.centred(scale).inradius ** 2, chance)
    return Janossy(log_empty + window.area / math.pi, lambda z: matrices(z / math.sqrt(beta)))


def count_variance(window: Shape, beta: float) -> float:
    """The variance of the number of points in the window: β tr G − β² tr G²."""
    natural = window.centred(1 / math.sqrt(beta))
    return beta * (1 - beta) * natural.area / math.pi + beta**2 * _edge_modes(natural)


_Parts = tuple[float, Callable[[Complexes], Complexes]]


def _on_disc(cut: float, chance: float) -> _Parts:
    basis = NaturalBasis(np.arange(math.ceil(cut + 7 * math.sqrt(cut) + 20)), math.inf)
    dropped = 1 - chance * gammainc(basis.modes + 1, cut)

    def matrices(w: Complexes) -> Complexes:
        values = basis.values(w.ravel()).T.reshape(*w.shape, -1) * np.sqrt(math.pi / dropped)
        values[np.abs(values) < 1e-40] = 0  # subnormal products are slow
        return values @ values.conj().swapaxes(-1, -2)

    return float(np.log(dropped).sum()), matrices


def _on_rectangle(window: Rectangle, chance: float) -> _Parts:
    ridges = Ridges(window.width, window.height, _MARGIN)
    factor = np.linalg.cholesky(np.eye(ridges.count) - chance * ridges.gram())
    whitener = math.sqrt(math.pi) * np.linalg.inv(factor).T

    def matrices(w: Complexes) -> Complexes:
        values = ridges.values(w.ravel())
        whitened = np.empty_like(values)
        whitened.real, whitened.imag = np.stack([values.real, values.imag]) @ whitener
        whitened = whitened.reshape(*w.shape, -1)
        return whitened @ whitened.conj().swapaxes(-1, -2)

    return 2 * float(np.log(np.diagonal(factor)).sum()), matrices


def _on_piece(piece: Piece, scale: float, chance: float) -> _Parts:
    from scipy.linalg import cholesky_banded, lapack

    ridges = Ridges(scale * piece.width, scale * piece.height, _MARGIN)
    band = -chance * ridges.banded_gram(*piece.quadrature(scale))
    band[0] += 1
    factor = cholesky_banded(band, lower=True, check_finite=False)

    def matrices(w: Complexes) -> Complexes:
        whitened = lapack.ztbtrs(factor, ridges.values(w.ravel()).T, uplo="L")[0].T.reshape(*w.shape, -1)
        return math.pi * (whitened @ whitened.conj().swapaxes(-1, -2))

    return 2 * float(np.log(factor[0].real).sum()), matrices


def _weak(window: Shape, beta: float) -> _Parts:
    """The eigenvalues μ of G are 1 inside and 0 outside, but for a few at the edge whose Σ μ(1 − μ) is known."""
    modes, edge = window.area / math.pi, _edge_modes(window)
    typical = min(max(1 - edge / modes, 1e-3), 0.5)
    excess = (math.log1p(-beta * typical) - typical * math.log1p(-beta)) / (typical * (1 - typical))

    def matrices(w: Complexes) -> Complexes:
        gaps = w[..., :, None] - w[..., None, :]
        squares = gaps.real**2 + gaps.imag**2
        near = np.nonzero(squares < 50)
        turns = (gaps[near] * w[near[:-1]].conj()).imag
        kernel = np.zeros_like(gaps)
        kernel[near] = np.exp(1j * turns - squares[near] / 2) / (1 - beta * _share_inside(window, w))[near[:-1]]
        return kernel

    return modes * math.log1p(-beta) + edge * excess, matrices


def _share_inside(window: Shape, w: Complexes) -> Reals:
    """How much of the bump e^{−|w′ − w|²}/π lies in the window."""
    if isinstance(window, Piece):
        return window.share_inside(w)
    if isinstance(window, Rectangle):
        x, y = math.sqrt(2) * w.real, math.sqrt(2) * w.imag
        right, top = math.sqrt(2) * window.x1, math.sqrt(2) * window.y1
        return (ndtr(right - x) - ndtr(-right - x)) * (ndtr(top - y) - ndtr(-top - y))
    return ndtr(math.sqrt(2) * (window.depth(w) - 1 / (4 * window.inradius)))


def _edge_modes(window: Shape) -> float:
    """tr G − tr G², which is the variance of the count at β = 1.

    It is set by the length of the edge, so a piece is taken as the rectangle of the same perimeter and area, or as the
    square of the same perimeter if it is rounder than that. A corner adds only about 0.03.
    """
    if isinstance(window, Piece):
        quarter = window.perimeter / 4
        long = quarter + math.sqrt(max(quarter**2 - window.area, 0))
        window = centred_rectangle(long, min(window.area / long, quarter))
    if isinstance(window, Rectangle):
        along = [
            side * math.sqrt(math.pi) * math.erf(side) + math.expm1(-(side**2))
            for side in (window.width, window.height)
        ]
        return window.area / math.pi - along[0] * along[1] / math.pi**2
    cut = window.inradius**2
    return float(cut * (ive(0, 2 * cut) + ive(1, 2 * cut)))
