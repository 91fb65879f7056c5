"""P-values that hold for any number of samples. Each is two-sided, and comes with the side that the data fell on."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import bdtr, bdtrc, ndtr

from ..arrays import Complexes, Integers, Reals

_PROBES = 64


class Evidence(NamedTuple):
    """A p-value, and whether the samples' statistic lay above the model's."""

    p: float
    above: bool


def of_mean(mean: float, count: int, chances: Reals, scores: Reals) -> Evidence:
    """Chernoff's bound for the `mean` over `count` samples of a sum of independent terms.

    Term k takes the value `scores[b]` with the chance `chances[k, b]`.
    """
    expected, variance = moments(chances, scores)
    above, possible = mean > expected, chances.any(axis=0)
    chances, scores = chances[:, possible], scores[possible]
    if variance < 1e-300 or abs(mean - expected) <= 1e-9 * np.abs(scores).max():
        return Evidence(1.0, above)
    # The best tilt for a normal law, and a wide range about it. Any tilt gives a true bound.
    steepest = 600 / np.ptp(scores)
    tilts = np.minimum(min(abs(mean - expected) / variance, steepest) * np.geomspace(1e-3, 8, 60), steepest)
    tilts *= 1 if above else -1
    exponents = scores[:, None] * tilts
    tops = exponents.max(axis=0)
    log_bounds = (np.log(chances @ np.exp(exponents - tops)) + tops).sum(axis=0) - tilts * mean
    return Evidence(min(1.0, 2 * math.exp(count * min(log_bounds.min(), 0))), above)


def moments(chances: Reals, scores: Reals) -> tuple[float, float]:
    """The mean and the variance of the sum that `of_mean` takes, for the same `chances` and `scores`."""
    means = chances @ scores
    return float(means.sum()), float((chances * (scores - means[:, None]) ** 2).sum())


def of_tallies(tallies: Integers, chances: Reals) -> tuple[Evidence, int]:
    """The binomial test of the strangest of `tallies` against its chance, allowing for the choice; and its index."""
    count = int(tallies.sum())
    fewer, more = bdtr(tallies, count, chances), bdtrc(tallies - 1, count, chances)
    # A cell's share of the level is its chance, but for a floor that keeps the rare ones in play.
    shares = (chances + 1 / len(chances)) / 2
    adjusted = 2 * np.minimum(fewer, more) / shares
    worst = int(adjusted.argmin())
    return Evidence(min(1.0, float(adjusted[worst])), bool(more[worst] < fewer[worst])), worst


def of_law(values: Reals, cdf: Callable[[Reals], Reals]) -> Evidence:
    """Kolmogorov's distance of `values` from `cdf`, taken at some of them, under Massart's bound."""
    ranks = np.unique(np.linspace(0, len(values) - 1, _PROBES).round().astype(int))
    exact = cdf(np.sort(values)[ranks])
    late, early = (exact - ranks / len(values)).max(), ((ranks + 1) / len(values) - exact).max()
    return Evidence(min(1.0, 2 * math.exp(-2 * len(values) * max(late, early) ** 2)), bool(late > early))


def of_ranks(values: Reals, reference: Reals) -> Evidence:
    """Mann and Whitney's test of `values` against `reference`. Its normal tail errs on the safe side."""
    ordered, pairs = np.sort(reference), len(values) * len(reference)
    if not pairs:
        return Evidence(1.0, False)
    excess = (np.searchsorted(ordered, values) + np.searchsorted(ordered, values, "right")).sum() / 2 - pairs / 2
    deviation = math.sqrt(pairs * (len(values) + len(reference) + 1) / 12)
    return Evidence(2 * float(ndtr(-max(abs(excess) - 0.5, 0) / deviation)), bool(excess > 0))


def of_directions(arrows: Complexes) -> float:
    """Rayleigh's test that `arrows` point every way alike. Its limiting tail errs on the safe side."""
    return math.exp(-(abs(np.exp(1j * np.angle(arrows)).sum()) ** 2) / max(len(arrows), 1))
