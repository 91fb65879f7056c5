"""What samples that failed a check do pass as: the same model at another scale, or another of the paper's models."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress

import numpy as np

from .. import theory
from ..arrays import Complexes, Integers
from ..ginibre.models import Conditioned, Disc, Model, Truncated, TruncatedDisc
from ..special import gammainc
from .result import LEVEL
from .ring_law import RingLaw
from .shapes import Shapes, root_mean_square, shapes
from .statistics import Statistic, angle_tests, count_tests, pair_tests, radius_tests, reference_samples, support_tests

_BETAS = np.array([1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.05])


def fitting_scale(patterns: list[Complexes], model: Model, rings: RingLaw, *of_shape: list[Statistic]) -> float | None:
    """The factor by which `patterns` are too large, if they pass once it is taken out. `of_shape` are the statistics
    that no scale changes."""
    radii = np.abs(np.concatenate(patterns))
    if not radii.any() or not rings.typical_radius:
        return None
    factor = float(max(root_mean_square(radii) / rings.typical_radius, radii.max() / model.rim))
    scaled = [z / factor for z in patterns]
    tests = *of_shape, support_tests(scaled, model), count_tests(scaled, model), radius_tests(scaled, model, rings)
    # No statistic may even come near failing, since many mistakes change the size most and the shape a little.
    return factor if all(statistic.p > LEVEL for test in tests for statistic in test) else None


def fitting_model(patterns: list[Complexes], model: Model, theirs: Shapes) -> Model | None:
    """Another of the paper's models against which `check_samples` passes `patterns`, with its default seed."""
    for other in _candidates(patterns, model):
        if other == model or not _pass(support_tests(patterns, other), count_tests(patterns, other)):
            continue
        if _pass(radius_tests(patterns, other, RingLaw(other))):
            ours = shapes(reference_samples(other, patterns, np.random.default_rng(0)))
            if _pass(angle_tests(patterns, theirs, ours), pair_tests(theirs, ours)):
                return other
    return None


def _pass(*tests: Iterable[Statistic]) -> bool:
    return not any(statistic.failed for test in tests for statistic in test)


def _candidates(patterns: list[Complexes], model: Model) -> Iterator[Model]:
    """Up to two models that suit the counts and the reach of `patterns`. They have yet to be tested."""
    counts, radii = np.array([len(z) for z in patterns]), np.sort(np.abs(np.concatenate(patterns)))
    # A single point in every sample is what the paper's loop for the count gives, and is better told as that.
    if not radii.any() or (model.random_count and (counts == 1).all()):
        return
    # The rim lies beyond the outermost point, by less than the width of the ring that holds the outermost ten.
    low, high = radii[-1] * (1 - 1e-6), 2 * radii[-1] - radii[-10:][0]
    with suppress(ValueError):  # a size beyond the library's limits
        radius = model.rim if low <= model.rim <= high else _roundest(low, high, low)
        if np.ptp(counts) == 0:
            yield Truncated(counts[0])
            yield Conditioned(counts[0], radius)
            return
        if abs(counts.mean() - radius**2) < 5 * math.sqrt(counts.mean() / len(counts)) + high**2 - low**2:
            yield from (Disc(radius, beta) for beta in _betas(counts, radius))
        means = gammainc(np.arange(1, 2 * counts.max() + 10), radius**2).cumsum()
        yield TruncatedDisc(max(counts.max(), np.abs(means - counts.mean()).argmin() + 1), radius)


def _betas(counts: Integers, radius: float) -> list[float]:
    """The β at which the count on a disc has the variance of `counts`; none if they may be Poisson's."""
    variances = [float(theory.count_variance(Disc(radius, beta))) for beta in _BETAS]
    high, best, low = np.interp(counts.var() * (1 + np.array([-3, 0, 3]) / math.sqrt(len(counts))), variances, _BETAS)
    return [_roundest(low, high, best)] if low > _BETAS[-1] else []


def _roundest(low: float, high: float, best: float) -> float:
    """Of the numbers from `low` to `high` with the fewest digits, the nearest to `best`."""
    for digits in range(7):
        places = digits - math.floor(math.log10(high))
        near = [round(float(best) + step * 10.0**-places, places) for step in (0, 1, -1)]
        if inside := [value for value in near if low <= value <= high]:
            return inside[0]
    return float(high)
