"""The statistics of the check. The count and the radii meet exact laws; angles and pairs meet samples of our own."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .. import theory
from ..arrays import Complexes
from ..ginibre.methods import fastest_method
from ..ginibre.models import Model
from ..sampling.coins import mean_count
from ..sampling.sampler import sample
from . import p_values
from .result import LEVEL
from .ring_law import RingLaw
from .shapes import Shapes, first_indices, root_mean_square, sums

STATISTICS = 13  # the most that share the level: 3 of the count, 3 of the radii, 5 of the angles and 2 of pairs
_RIM_SLACK = 1e-6  # single precision may round a point over the rim
_MIRROR_SLACK = 1e-5  # likewise


class Statistic(NamedTuple):
    """Its p-value, and what it shows if it fails."""

    p: float
    finding: str

    @property
    def failed(self) -> bool:
        """Whether `p` is within its share of the level."""
        return STATISTICS * self.p <= LEVEL


def reference_samples(model: Model, patterns: list[Complexes], rng: np.random.Generator) -> list[Complexes]:
    """Samples of `model` to compare the shapes of `patterns` with."""
    # The stream depends on the patterns too. They may come from the same seed, and with the default seed one unlucky
    # reference would otherwise raise the false alarms of everyone who checks that model.
    digits = math.frexp(np.hypot.reduce(np.abs(np.concatenate(patterns)), initial=0))[0]
    rng = np.random.default_rng([*rng.integers(2**32, size=4), int(min(digits, 1) * 2**24)])
    count = max(math.ceil(1.5 * len(patterns)), min(100, 2000 // (mean_count(model) + 1)))
    return sample(model, rng, fastest_method(model), size=count)


def support_tests(patterns: list[Complexes], model: Model) -> Iterator[Statistic]:
    """Whether the points lie where the model has none."""
    radii = np.abs(np.concatenate(patterns))
    if is_real(patterns):
        yield Statistic(0.0, "Every point lies on the real axis.")
    elif is_mirrored(patterns):
        yield Statistic(0.0, "Every sample is its own mirror image in the real axis.")
    if outside := int((radii > model.rim * (1 + _RIM_SLACK)).sum()):
        where = f"beyond the rim at {model.rim:g}, out to {radii.max():.6g}"
        yield Statistic(0.0, f"{outside:,} of the {len(radii):,} points lie {where}.")


def is_real(patterns: list[Complexes]) -> bool:
    """Whether all the points of `patterns` lie on the real axis."""
    z = np.concatenate(patterns)
    return len(z) > 1 and bool((np.abs(z.imag) <= 1e-9 * np.abs(z).max()).all())


def is_mirrored(patterns: list[Complexes]) -> bool:
    """Whether two sums are real in each of the `patterns`. No symmetry but that in the real axis cancels the second."""
    if len(z := np.concatenate(patterns)) <= 3:
        return False
    z = z / np.abs(z).max()
    terms = (z, z * np.abs(z - 1))
    return all((np.abs(sums(patterns, w).imag) <= _MIRROR_SLACK * sums(patterns, np.abs(w))).all() for w in terms)


def count_tests(patterns: list[Complexes], model: Model) -> Iterator[Statistic]:
    """The range, mean, variance and tallies of the count."""
    counts, pmf = np.array([len(z) for z in patterns]), theory.count_pmf(model)
    possible = np.flatnonzero(pmf)
    if len(odd := counts[~np.isin(counts, possible)]):
        allowed = f"exactly {possible[0]:,}" if len(possible) == 1 else f"{possible[0]:,} to {possible[-1]:,}"
        finding = f"The count is impossible in {len(odd):,} of the samples: one has {odd[0]:,}, not {allowed}."
        yield Statistic(0.0, finding)
    if len(odd) or len(possible) == 1:
        return
    values = np.arange(len(pmf), dtype=float)
    mean, variance = p_values.moments(pmf[None], values)
    # Counts far out in a tail are held at a limit, or their scores would allow only slight tilts.
    reach = 8 * math.sqrt(variance) + 3
    scores = np.clip(values - mean, -reach, reach)
    found = p_values.of_mean(scores[counts].mean(), len(counts), pmf[None], scores)
    amount = "many" if found.above else "few"
    yield Statistic(found.p, f"Too {amount} points: {counts.mean():.4g} on average, and not {mean:.4g}.")
    found = p_values.of_mean((scores[counts] ** 2).mean(), len(counts), pmf[None], scores**2)
    amount = "much" if found.above else "little"
    spread = ((counts - mean) ** 2).mean()
    yield Statistic(found.p, f"The count varies too {amount}: its variance is {spread:.3g}, and not {variance:.3g}.")
    tallies = np.bincount(counts, minlength=len(pmf))
    found, at = p_values.of_tallies(tallies[possible], np.minimum(pmf[possible], 1))
    value, amount = possible[at], "many" if found.above else "few"
    seen = f"{tallies[value]:,}, and not about {len(counts) * pmf[value]:.3g}"
    yield Statistic(found.p, f"Too {amount} samples have a count of {value:,}: {seen}.")


def radius_tests(patterns: list[Complexes], model: Model, rings: RingLaw) -> Iterator[Statistic]:
    """All the radii, and the largest and the smallest of each sample."""
    radii = np.abs(np.concatenate(patterns))
    filled = -math.expm1(float(theory.log_hole_probability(model, math.inf)))
    if not len(radii) or not filled:
        return

    def statistic(found: p_values.Evidence, subject: str, detail: str = "") -> Statistic:
        side = "far from" if found.above else "near"
        return Statistic(found.p, f"{subject} too {side} the centre{detail}.")

    found = p_values.of_mean(rings.scored(radii).sum() / len(patterns), len(patterns), rings.chances, rings.scores)
    size = root_mean_square(radii)
    # The statistic gives a far point no more weight than the last ring, so the two may disagree.
    agrees = (size > rings.typical_radius) == found.above and abs(size / rings.typical_radius - 1) > 1e-3
    detail = f": their root mean square radius is {size:.4g}, and not {rings.typical_radius:.4g}"
    yield statistic(found, "The points lie", detail if agrees else "")
    starts = first_indices(patterns)
    found = p_values.of_law(
        np.maximum.reduceat(radii, starts), lambda r: 1 + np.expm1(theory.log_all_inside_probability(model, r)) / filled
    )
    yield statistic(found, "A sample's outermost point tends to lie")
    found = p_values.of_law(
        np.minimum.reduceat(radii, starts), lambda r: -np.expm1(theory.log_hole_probability(model, r)) / filled
    )
    yield statistic(found, "A sample's innermost point tends to lie")


def angle_tests(patterns: list[Complexes], theirs: Shapes, ours: Shapes) -> Iterator[Statistic]:
    """Favoured directions, and how evenly the points surround the centre."""
    z = np.concatenate(patterns)
    if not z.any():
        return
    z = z / np.abs(z).max()
    for power, favoured in (
        (1, "one side of the centre"),
        (2, "one axis"),
        (4, "four directions, like a square's corners"),
    ):
        yield Statistic(p_values.of_directions(sums(patterns, z**power)), f"The points favour {favoured}.")
    for term, values, reference in (
        ("the sum of the points", theirs.imbalance, ours.imbalance),
        ("the sum of their squares", theirs.elongation, ours.elongation),
    ):
        found = p_values.of_ranks(values, reference)
        amount, size = ("unevenly", "large") if found.above else ("evenly", "small")
        yield Statistic(found.p, f"The points are spread too {amount} around the centre: {term} is too {size}.")


def pair_tests(theirs: Shapes, ours: Shapes) -> Iterator[Statistic]:
    """The gaps between nearest neighbours."""
    for subject, values, reference in (
        ("Nearest neighbours are", theirs.spacing, ours.spacing),
        ("The closest two points of a sample are", theirs.closest, ours.closest),
    ):
        found = p_values.of_ranks(values, reference)
        side = "far apart" if found.above else "close together"
        yield Statistic(found.p, f"{subject} too {side}, for the size of the pattern.")
