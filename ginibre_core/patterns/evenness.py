"""Whether the counts in equal cells of the window vary more than one intensity allows. It needs no simulation."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, fdtrc

from ..arrays import Complexes
from .windows import Window

_LEAST_DISPERSION = 0.25  # a lattice can put the very same count in every cell


@dataclass(frozen=True)
class Evenness:
    p_trend: float
    """Of an F test of a quadratic surface against the scatter about it. Small clusters raise both, so they pass."""
    p_patches: float
    """Of a χ² test of the counts against Poisson's variance, which no β exceeds."""


def evenness(z: Complexes, window: Window) -> Evenness:
    """For points in a window about 0."""
    side = min(max(round(math.sqrt(len(z) / 2)), 4), 16)
    u, v = np.clip(window.to_square(z), 0, 1)
    counts = np.histogram2d(u, v, side, [(0, 1), (0, 1)])[0].ravel()
    deviations = (counts - counts.mean()) / math.sqrt(counts.mean())
    middles = (np.arange(side) + 0.5) / side
    centres = window.from_square(np.repeat(middles, side), np.tile(middles, side))
    x, y = centres.real / centres.real.max(), centres.imag / centres.imag.max()
    terms = np.column_stack([np.ones_like(x), x, y, x * x, x * y, y * y])
    weights, _, rank, _ = np.linalg.lstsq(terms, deviations, rcond=1e-9)
    total, explained = (deviations**2).sum(), ((terms @ weights) ** 2).sum()
    spare = len(counts) - rank
    ratio = explained / (rank - 1) / max((total - explained) / spare, _LEAST_DISPERSION)
    return Evenness(float(fdtrc(rank - 1, spare, ratio)), float(chdtrc(len(counts) - 1, total)))
