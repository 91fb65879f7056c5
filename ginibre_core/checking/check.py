"""`check_samples`: it gathers the statistics into a verdict, with causes or a caveat."""

from __future__ import annotations

import math
from types import MappingProxyType
from typing import Any

import numpy as np

from ..estimate import Samples, _checked_samples
from ..ginibre.models import Model
from ..process import required
from ..sampling.sampler import checked_generator
from . import p_values
from .causes import confirmed_causes, dependence
from .result import Check, Outcome
from .ring_law import RingLaw
from .shapes import Shapes, shapes
from .statistics import (
    STATISTICS,
    Statistic,
    angle_tests,
    count_tests,
    pair_tests,
    radius_tests,
    reference_samples,
    support_tests,
)

_ENOUGH = 2000
_NOTICED = 5.3  # standard errors by which a statistic must move to be noticed 9 times in 10


def check_samples(samples: Samples, model: Model, rng: Any = 0) -> Check:
    """Test whether independent samples follow a model: their support, count, radii, angles and close pairs.

    With 2,000 samples of about 8 points it notices a scale that is off by 2%, and the usual mistakes in a sampler.

    Args:
        samples: a list of patterns, each an array of complex numbers, a real table of shape (n, 2) or a data frame.
            The order of the points in a pattern does not matter.
        model: the process that they should follow.
        rng: a seed or a NumPy `Generator`, for the samples that the angles and the pairs are compared with.

    Returns:
        A `Check`, with `passed`, `p_value`, `tests` and `cause`. Printed, it says what failed, and any confirmed cause.

    Example:
        >>> from ginibre_core import Truncated, check_samples, sample
        >>> samples = sample(Truncated(5), rng=1, size=500)
        >>> check_samples(samples, Truncated(5)).passed
        True
        >>> check_samples([1.2 * points for points in samples], Truncated(5)).passed
        False
    """
    model, generator = required(model, Model, "check_samples"), checked_generator(rng)
    patterns = list(_checked_samples(samples))
    if not patterns:
        raise ValueError("samples must hold at least one sample, got none")
    rings = RingLaw(model)
    reference = reference_samples(model, patterns, generator)
    theirs, ours = shapes(patterns), shapes(reference)
    statistics = {
        "support": list(support_tests(patterns, model)),
        "count": list(count_tests(patterns, model)),
        "radii": list(radius_tests(patterns, model, rings)),
        "angles": list(angle_tests(patterns, theirs, ours)),
        "close pairs": list(pair_tests(theirs, ours)),
    }
    tests = {name: _outcome(found) for name, found in statistics.items()}
    causes: tuple[str, ...] = ()
    with np.errstate(all="ignore"):  # wrong samples may be empty, or of any size
        if dependence(patterns):
            tests["independence"] = Outcome(0.0, "The other tests hold for independent samples only.")
        if not all(test.passed for test in tests.values()):
            causes = confirmed_causes(patterns, model, rings, theirs, statistics)
    return Check(model, len(patterns), MappingProxyType(tests), _caveat(len(patterns), theirs, rings), causes)


def _outcome(statistics: list[Statistic]) -> Outcome:
    """Statistics come with the most telling first, and the first that fails is the one reported."""
    p = min(1.0, STATISTICS * min((statistic.p for statistic in statistics), default=1.0))
    for statistic in statistics:
        if statistic.failed:
            return Outcome(p, statistic.finding)
    return Outcome(p)


def _caveat(count: int, theirs: Shapes, rings: RingLaw) -> str:
    paired = len(theirs.closest)
    if count >= _ENOUGH or not rings.total:
        return ""
    deviation = math.sqrt(p_values.moments(rings.chances, rings.scores)[1] / count)
    scale = _NOTICED * deviation / (2 * rings.total)
    missed = [f"a scale that is off by {math.ceil(100 * scale)}%" if scale < 0.5 else "a wrong scale"]
    if paired < 1000:
        missed.append("a sampler with no Gram–Schmidt")
    if paired < 50:
        missed.append("independent angles")
    if rings.chances[:, -1].any():
        missed.append("a slightly wrong law of the count")
    listed = ", ".join(missed[:-1]) + " or " * (len(missed) > 1) + missed[-1]
    return f"So few samples could have missed {listed}. Pass {_ENOUGH:,} for a firm check."
