"""The causes of a failed check that a test of their own confirms. Any other failure is given none."""

import math

import numpy as np

from ..arrays import Complexes
from ..ginibre.models import Model
from .fits import fitting_model, fitting_scale
from .ring_law import RingLaw
from .shapes import Shapes, sums
from .statistics import Statistic, is_mirrored, is_real

_CLEAR = 5  # standard errors; independent samples almost never stray so far
# A pass confirms little unless the tests could have failed. So another model needs many points and a clear failure,
# and a scale must take out a misfit of 15 standard errors, which is six times what it may leave.
_MODEL_POINTS = 2000
_MODEL_LEVEL = 1e-9
_SCALE_LEVEL = 1e-50


def confirmed_causes(
    patterns: list[Complexes], model: Model, rings: RingLaw, theirs: Shapes, statistics: dict[str, list[Statistic]]
) -> tuple[str, ...]:
    """Those of `patterns`, whose shapes are `theirs` and whose `statistics`, by test, fail `model` and its `rings`."""
    causes = []
    if is_real(patterns):
        causes.append("every point lies on the real axis, as the eigenvalues of a Hermitian matrix do.")
    elif is_mirrored(patterns):
        causes.append("each sample is its own mirror image in the real axis, as the eigenvalues of a real matrix are.")
    if sign := dependence(patterns):
        causes.append(f"the samples are not independent, for {sign}")
    if causes:
        return tuple(causes)
    least = {test: min((statistic.p for statistic in found), default=1.0) for test, found in statistics.items()}
    is_clear = sum(map(len, patterns)) >= _MODEL_POINTS and min(least.values()) < _MODEL_LEVEL
    if is_clear and (other := fitting_model(patterns, model, theirs)):
        causes.append(f"the samples follow another model, for they pass as {other!r}. Compare it with yours.")
    of_shape = statistics["angles"], statistics["close pairs"]
    if least["radii"] < _SCALE_LEVEL and (factor := fitting_scale(patterns, model, rings, *of_shape)):
        causes.append(f"the scale is about {factor:.4g} times the model's, for the samples pass once rescaled.")
    return tuple(causes)


def dependence(patterns: list[Complexes]) -> str:
    """What shows that `patterns` are not independent, or ""."""
    if _repeat(patterns):
        return "the same ones come again, as they do from one seed."
    return "each resembles the one before, as a Markov chain's do." if _resemble_the_last(patterns) else ""


def _repeat(patterns: list[Complexes]) -> bool:
    """Whether a quarter of the samples are copies. Coarse rounding could make a few."""
    filled = [z.tobytes() for z in patterns if len(z) > 1]
    return 4 * len(set(filled)) < 3 * len(filled)


def _resemble_the_last(patterns: list[Complexes]) -> bool:
    """Whether the sum of a sample's points tends to lie on the same side of their mean as the one before."""
    totals = sums(patterns, np.concatenate(patterns))
    if len(totals) < 2:
        return False
    # Directions alone, so that the test holds whatever the tails of a wrong law.
    arrows = np.exp(1j * np.angle(totals - totals.mean()))
    arrows -= arrows.mean()
    return bool(np.vdot(arrows[:-1], arrows[1:]).real * math.sqrt(len(arrows)) > _CLEAR * np.vdot(arrows, arrows).real)
