"""Numbers of points. In any centred disc the count is a sum of independent Bernoulli variables, one a mode."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Reals, distances
from ..ginibre.models import Model
from ..ginibre.spectrum import Fates, summed_over_modes
from ..process import Process, chances_of, needs, required

_GROUP = 32


@needs(Process)
def count_pmf(model: Process) -> Reals:
    """The law of the number of points.

    Args:
        model: the process.

    Returns:
        An array whose element m is P(exactly m points). For `Disc` it ends where the chances underflow.
    """
    first, law = _bernoulli_sum(_group_laws(model.formulas().drop_chances(), chances_of(model)))
    pmf = np.zeros(max(first + len(law), 2) if model.stationary else model.mode_count + 1)
    pmf[first : first + len(law)] = law
    return pmf


@needs(Process)
def count_mean(model: Process, r: ArrayLike = math.inf) -> Reals:
    """The mean number of points within `r` of the centre: Σ_k μ_k(r).

    Args:
        model: the process.
        r: distances from the centre, of any shape. The default counts every point.

    Returns:
        An array in the shape of `r`.
    """
    return _within(model, r, "count_mean", chances_of(model).sum(), lambda fate: np.exp(fate.inside))


@needs(Process)
def count_variance(model: Process, r: ArrayLike = math.inf) -> Reals:
    """The variance of the number of points within `r` of the centre: Σ_k μ_k(r) (1 − μ_k(r)).

    Args:
        model: the process.
        r: distances from the centre, of any shape. The default counts every point.

    Returns:
        An array in the shape of `r`.
    """
    whole = (chances_of(model) * model.formulas().drop_chances()).sum()
    return _within(model, r, "count_variance", whole, lambda fate: np.exp(fate.inside + fate.not_inside))


@needs(Model)
def log_hole_probability(model: Model, r: ArrayLike) -> Reals:
    """The logarithm of `hole_probability`, for where that underflows.

    Args:
        model: the process.
        r: distances from the centre, of any shape.

    Returns:
        An array in the shape of `r`.
    """
    return summed_over_modes(model, r, lambda fate: fate.not_inside)


@needs(Model)
def hole_probability(model: Model, r: ArrayLike) -> Reals:
    """P(no point within `r` of the centre) = Π_k (1 − μ_k(r)).

    Args:
        model: the process.
        r: distances from the centre, of any shape.

    Returns:
        An array in the shape of `r`.

    Example:
        >>> from ginibre_core import Disc, theory
        >>> theory.hole_probability(Disc(3), [0.5, 1.0]).round(4)
        array([0.7564, 0.2431])
    """
    return np.exp(log_hole_probability(model, r))


@needs(Model)
def log_all_inside_probability(model: Model, r: ArrayLike | None = None) -> Reals:
    """The logarithm of `all_inside_probability`, for where that underflows.

    Args:
        model: the process.
        r: distances from the centre, of any shape. For `Truncated` the default is √N.

    Returns:
        An array in the shape of `r`.
    """
    return summed_over_modes(model, _circle(model, r), lambda fate: fate.not_outside)


@needs(Model)
def all_inside_probability(model: Model, r: ArrayLike | None = None) -> Reals:
    """P(no point beyond `r`). For `Truncated` and √N it is Π_{k<N} P(k+1, N).

    Args:
        model: the process.
        r: distances from the centre, of any shape. For `Truncated` the default is √N.

    Returns:
        An array in the shape of `r`.
    """
    return np.exp(log_all_inside_probability(model, r))


@needs(Model)
def mean_outside(model: Model, r: ArrayLike | None = None) -> Reals:
    """The mean number of points beyond `r`. For `Truncated` and √N it is e^{−N} N^{N+1} / N!.

    Args:
        model: the process.
        r: distances from the centre, of any shape. For `Truncated` the default is √N.

    Returns:
        An array in the shape of `r`.
    """
    return summed_over_modes(model, _circle(model, r), lambda fate: np.exp(fate.outside))


def _within(model: Process, r: ArrayLike, name: str, whole: float, term: Callable[[Fates], Reals]) -> Reals:
    """Any process has the value for its `whole` space, but a part of it takes modes that are rings."""
    if np.isinf(radii := distances("r", r)).all():
        return np.full(radii.shape, whole)[()]
    return summed_over_modes(required(model, Model, f"{name} within a distance r"), r, term)


def _circle(model: Model, r: ArrayLike | None) -> ArrayLike:
    if r is not None:
        return r
    if not model.is_whole_spectrum:
        raise ValueError(f"r defaults to √N for Truncated only; give r for {model!r}")
    return math.sqrt(model.mode_count)


def _group_laws(dropped: Reals, kept: Reals) -> Reals:
    """The law of the count in each group of modes, one row a group. All the groups are convolved at once."""
    spare = -len(kept) % _GROUP
    laws = np.zeros((_GROUP + 1, (len(kept) + spare) // _GROUP))
    laws[0] = 1
    tails, heads = np.pad(dropped, (0, spare), constant_values=1), np.pad(kept, (0, spare))
    for tail, head in zip(tails.reshape(-1, _GROUP).T, heads.reshape(-1, _GROUP).T, strict=True):
        laws[1:] = laws[1:] * tail + laws[:-1] * head
        laws[0] *= tail
    return laws.T


def _bernoulli_sum(laws: Reals) -> tuple[int, Reals]:
    """The smallest possible count, and the law from there. Direct convolution keeps the tails accurate."""
    if len(laws) == 1:
        first, law = 0, laws[0]
    else:
        half = len(laws) // 2
        (left_first, left), (right_first, right) = _bernoulli_sum(laws[:half]), _bernoulli_sum(laws[half:])
        first, law = left_first + right_first, np.convolve(left, right)
    possible = np.flatnonzero(law)
    return first + int(possible[0]), law[possible[0] : possible[-1] + 1]
