"""`check_samples`. The count and the radii meet their exact laws; angles and pairs meet samples of our own."""

from __future__ import annotations

import math
import tomllib
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from .. import theory
from ..arrays import Complexes
from ..models import Model, checked_model
from ..patterns.estimators import Samples, _checked_samples
from ..sampling.modes import mean_count
from ..sampling.sampler import checked_generator, fastest_method, sample
from . import p_values
from .result import LEVEL, Check, Outcome
from .ring_law import RingLaw
from .shapes import Shapes, shapes

_STATISTICS = 13  # the most that share the level: 3 of the count, 3 of the radii, 5 of the angles and 2 of pairs
_RIM_SLACK = 1e-6  # single precision may round a point over the rim
_ENOUGH = 2000
_NOTICED = 5.3  # standard errors by which a statistic must move to be noticed 9 times in 10


class _Clue(NamedTuple):
    p: float
    finding: str
    cause: str


def check_samples(samples: Samples, model: Model, rng: Any = 0) -> Check:
    """Test whether independent samples follow a model: their support, count, radii, angles and close pairs.

    With 2,000 samples of about 8 points it notices a scale that is off by 2%, and the usual mistakes in a sampler.

    Args:
        samples: a list of patterns, each an array of complex numbers, a real table of shape (n, 2) or a data frame.
            The order of the points in a pattern does not matter.
        model: the process that they should follow.
        rng: a seed or a NumPy `Generator`, for the samples that the angles and the pairs are compared with.

    Returns:
        A `Check`, with `passed`, `p_value` and `tests`. Printed, it says what failed and what usually causes that.

    Example:
        >>> from ginibre_core import Truncated, check_samples, sample
        >>> samples = sample(Truncated(5), rng=1, size=500)
        >>> check_samples(samples, Truncated(5)).passed
        True
        >>> check_samples([1.2 * points for points in samples], Truncated(5)).passed
        False
    """
    model, generator = checked_model(model), checked_generator(rng)
    patterns = list(_checked_samples(samples))
    if not patterns:
        raise ValueError("samples must hold at least one sample, got none")
    rings = RingLaw(model)
    theirs, ours = shapes(patterns), shapes(_reference(model, patterns, generator))
    clues = {
        "support": _support(patterns, model),
        "count": _count(patterns, model),
        "radii": _radii(patterns, model, rings),
        "angles": _angles(patterns, theirs, ours),
        "close pairs": _pairs(theirs, ours),
    }
    tests = {name: _outcome(list(found)) for name, found in clues.items()}
    return Check(model, len(patterns), MappingProxyType(tests), _caveat(len(patterns), theirs, rings))


def _outcome(clues: list[_Clue]) -> Outcome:
    """Clues come with the most telling first, and the first that fails is the one reported."""
    p = min(1.0, _STATISTICS * min((clue.p for clue in clues), default=1.0))
    for clue in clues:
        if _STATISTICS * clue.p <= LEVEL:
            return Outcome(p, clue.finding, _causes()[clue.cause])
    return Outcome(p)


@cache
def _causes() -> dict[str, str]:
    return tomllib.loads(files(__package__).joinpath("causes.toml").read_text("utf-8"))


def _reference(model: Model, patterns: list[Complexes], rng: np.random.Generator) -> list[Complexes]:
    # The stream depends on the patterns too. They may come from the same seed, and with the default seed one unlucky
    # reference would otherwise raise the false alarms of everyone who checks that model.
    digits = math.frexp(np.hypot.reduce(np.abs(np.concatenate(patterns)), initial=0))[0]
    rng = np.random.default_rng([*rng.integers(2**32, size=4), int(min(digits, 1) * 2**24)])
    count = max(math.ceil(1.5 * len(patterns)), min(100, 2000 // (mean_count(model) + 1)))
    return sample(model, rng, fastest_method(model), size=count)


def _support(patterns: list[Complexes], model: Model) -> Iterator[_Clue]:
    z = np.concatenate(patterns)
    radii = np.abs(z)
    if len(z) > 1 and (np.abs(z.imag) <= 1e-9 * radii.max()).all():
        yield _Clue(0.0, "Every point lies on the real axis.", "line")
    if outside := int((radii > model.rim * (1 + _RIM_SLACK)).sum()):
        where = f"beyond the rim at {model.rim:g}, out to {radii.max():.6g}"
        yield _Clue(0.0, f"{outside:,} of the {len(radii):,} points lie {where}.", "outside")


def _count(patterns: list[Complexes], model: Model) -> Iterator[_Clue]:
    counts, pmf = np.array([len(z) for z in patterns]), theory.count_pmf(model)
    possible = np.flatnonzero(pmf)
    if len(odd := counts[~np.isin(counts, possible)]):
        allowed = f"exactly {possible[0]:,}" if len(possible) == 1 else f"{possible[0]:,} to {possible[-1]:,}"
        finding = f"The count is impossible in {len(odd):,} of the samples: one has {odd[0]:,} points, not {allowed}."
        yield _Clue(0.0, finding, "count" if model.random_count else "fixed_count")
    if len(odd) or len(possible) == 1:
        return
    values = np.arange(len(pmf), dtype=float)
    mean, variance = p_values.moments(pmf[None], values)
    # Counts far out in a tail are held at a limit, or their scores would allow only slight tilts.
    reach = 8 * math.sqrt(variance) + 3
    scores = np.clip(values - mean, -reach, reach)
    found = p_values.of_mean(scores[counts].mean(), len(counts), pmf[None], scores)
    amount = "many" if found.above else "few"
    yield _Clue(found.p, f"Too {amount} points: {counts.mean():.4g} on average, for {mean:.4g}.", "count")
    found = p_values.of_mean((scores[counts] ** 2).mean(), len(counts), pmf[None], scores**2)
    amount, cause = ("much", "count_wide") if found.above else ("little", "count_narrow")
    spread = ((counts - mean) ** 2).mean()
    yield _Clue(found.p, f"The count varies too {amount}: its variance is {spread:.3g}, for {variance:.3g}.", cause)
    tallies = np.bincount(counts, minlength=len(pmf))
    found, at = p_values.of_tallies(tallies[possible], np.minimum(pmf[possible], 1))
    value, amount = possible[at], "many" if found.above else "few"
    seen = f"{tallies[value]:,}, for about {len(counts) * pmf[value]:.3g}"
    yield _Clue(found.p, f"Too {amount} samples have a count of {value:,}: {seen}.", "count")


def _radii(patterns: list[Complexes], model: Model, rings: RingLaw) -> Iterator[_Clue]:
    radii, counts = np.abs(np.concatenate(patterns)), np.array([len(z) for z in patterns])
    filled = -math.expm1(float(theory.log_hole_probability(model, math.inf)))
    if not len(radii) or not filled:
        return

    def clue(found: p_values.Evidence, subject: str, detail: str = "") -> _Clue:
        side, cause = ("far from", "radii_large") if found.above else ("near", "radii_small")
        return _Clue(found.p, f"{subject} too {side} the centre{detail}.", cause)

    found = p_values.of_mean(rings.scored(radii).sum() / len(patterns), len(patterns), rings.chances, rings.scores)
    size = np.hypot.reduce(radii) / math.sqrt(len(radii))
    yield clue(
        found,
        "The points lie",
        f": their root mean square radius is {size:.3g}, for {rings.typical_radius:.3g}",
    )
    starts = (np.cumsum(counts) - counts)[counts > 0]
    found = p_values.of_law(
        np.maximum.reduceat(radii, starts), lambda r: 1 + np.expm1(theory.log_all_inside_probability(model, r)) / filled
    )
    yield clue(found, "A sample's outermost point tends to lie")
    found = p_values.of_law(
        np.minimum.reduceat(radii, starts), lambda r: -np.expm1(theory.log_hole_probability(model, r)) / filled
    )
    yield clue(found, "A sample's innermost point tends to lie")


def _angles(patterns: list[Complexes], theirs: Shapes, ours: Shapes) -> Iterator[_Clue]:
    z, counts = np.concatenate(patterns), np.array([len(z) for z in patterns])
    if not z.any():
        return
    z, starts = z / np.abs(z).max(), (np.cumsum(counts) - counts)[counts > 0]
    for power, favoured in (
        (1, "one side of the centre"),
        (2, "one axis"),
        (4, "four directions, like a square's corners"),
    ):
        yield _Clue(
            p_values.of_directions(np.add.reduceat(z**power, starts)), f"The points favour {favoured}.", "direction"
        )
    for term, values, reference in (
        ("z", theirs.imbalance, ours.imbalance),
        ("z²", theirs.elongation, ours.elongation),
    ):
        found = p_values.of_ranks(values, reference)
        amount, size, cause = ("unevenly", "large", "independent") if found.above else ("evenly", "small", "rigid")
        yield _Clue(found.p, f"The points are spread too {amount} around the centre: |Σ {term}| is too {size}.", cause)


def _pairs(theirs: Shapes, ours: Shapes) -> Iterator[_Clue]:
    for subject, values, reference in (
        ("Nearest neighbours are", theirs.spacing, ours.spacing),
        ("The closest two points of a sample are", theirs.closest, ours.closest),
    ):
        found = p_values.of_ranks(values, reference)
        side, cause = ("far apart", "apart") if found.above else ("close together", "close")
        yield _Clue(found.p, f"{subject} too {side}, for the size of the pattern.", cause)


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
