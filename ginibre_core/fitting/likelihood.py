"""The likelihood as a curve over β, and what is read from it. Lengths are those at intensity 1/π."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import logit

from ..arrays import Complexes, Reals, frozen
from .janossy import Shape, count_variance, janossy
from .tiles import Tiles, in_batches

_HALF_CHI_SQUARE = 1.920729410347062  # half the 95% point, with one degree of freedom
_COARSE = (0.1, 0.15, 0.22, 0.3, 0.4, 0.5, 0.6, 0.7, 0.78, 0.85, 0.91, 0.955, 0.98, 0.993, 0.998, 1.0)
_SHOWN = 201

Tick = Callable[[int], object]
"""Told how many points have just been worked through at one β."""


@dataclass(frozen=True, eq=False)
class Likelihood:
    """The log-likelihood at each `beta` from 0 to 1, less its largest value."""

    beta: Reals
    relative: Reals
    drop: float
    """How far below the peak the interval ends."""

    @property
    def best(self) -> float:
        """The β at the peak."""
        return float(self.beta[self.relative.argmax()])

    @property
    def interval(self) -> tuple[float, float]:
        """The least and the greatest β that a likelihood ratio test at 5% does not reject."""
        kept = self.beta[self.relative >= -self.drop]
        return float(kept[0]), float(kept[-1])


def nodes(n: int) -> Reals:
    """Where the likelihood is computed. β removes about nβ/2 close pairs, so it can be told from 0 down to 1/n."""
    halvings = math.ceil(math.log2(n)) + 1
    return np.concatenate([0.1 / 2.0 ** np.arange(halvings, 0, -1), _COARSE])


def log_ratios(pattern: list[Tiles], betas: Reals, tick: Tick) -> Reals:
    """The log-likelihood of each β, less that of Poisson: a sum over the tiles."""
    totals = np.zeros(len(betas))
    for index, beta in enumerate(betas):
        variance = mean = 0.0
        for tiles in pattern:
            density = janossy(tiles.shape, beta)
            totals[index] += tiles.count * density.empty
            for z in tiles.batches:
                totals[index] += density.log_ratio(z).sum()
                tick(z.size)
            variance += tiles.count * count_variance(tiles.shape, beta)
            mean += tiles.count * tiles.shape.area / math.pi
        totals[index] += _given_the_count(variance, mean)
    return totals


def log_ratios_of_each(patterns: Complexes, window: Shape, betas: Reals, tick: Tick) -> Reals:
    """The same for many patterns of one size, each taken whole: one row a pattern."""
    columns = []
    for beta in betas:
        density = janossy(window, beta)
        shared = density.empty + _given_the_count(count_variance(window, beta), window.area / math.pi)
        columns.append(shared + np.concatenate([density.log_ratio(z) for z in in_batches(patterns)]))
        tick(patterns.size)
    return np.column_stack(columns)


def _given_the_count(variance: float, mean: float) -> float:
    """The intensity is set so that the count equals its mean. That would flatter a large β, whose count varies
    least, so the chance of such a count is divided out."""
    return math.log(variance / mean) / 2


def curve(betas: Reals, ratios: Reals, n: int) -> Likelihood:
    """A spline through the nodes, on a grid that is finest about the peak."""
    from scipy.interpolate import CubicSpline  # slow to import, and sampling does not need it

    # Close pairs add terms like log β and holes terms like log(1 − β). Both are smooth in logit β, short of the ends.
    spline = CubicSpline(logit(betas[:-1]), ratios[:-1])
    inner = np.unique(np.linspace(betas[:-2], betas[1:-1], 1001))
    fine, values = np.concatenate([[0], inner, [1]]), np.concatenate([[0], spline(logit(inner)), ratios[-1:]])
    best = fine[values.argmax()]
    values -= values.max()
    # Bartlett's correction: in simulations of 25 and of 70 points the mean drop to the true β is 1.2 times χ²'s.
    drop = _HALF_CHI_SQUARE * (1 + 20 / max(n, 100))
    low, high = Likelihood(fine, values, drop).interval
    around = np.linspace(max(0, 2 * low - best), min(1, 2 * high - best), _SHOWN // 4)
    shown = np.unique(np.concatenate([np.linspace(0, 1, _SHOWN), around, [low, best, high]]))
    return Likelihood(frozen(shown), frozen(np.interp(shown, fine, values)), drop)
