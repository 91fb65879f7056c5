"""Measures that tell one mistake from another once a check has failed. They play no part in its verdict."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Complexes, Reals
from .shapes import Shapes, shapes, sums

_CLEAR = 5  # standard errors; a right sampler almost never strays so far
_ROUNDING = 1e-5  # allows for single precision


class Measure(NamedTuple):
    """A statistic of the samples, and by how many standard errors it lies above the model's."""

    value: float
    errors: float


class Symptoms(NamedTuple):
    """How samples differ from the model's own. What too few points leave undefined is NaN, and meets no threshold."""

    real_share: float
    """The share of the points that lie on the real axis."""
    avoids_mirror: bool
    """Whether points keep away from each other's mirror images in the real axis."""
    correlated: bool
    """Whether each sample resembles the one before it."""
    size: Measure
    """The mean squared radius, over the model's."""
    tail: Measure
    """The mean fourth power of the radius, over the model's at the same size."""
    size_variance: Measure
    """The variance of a sample's mean squared radius, over the model's at the same size."""
    far_loss: Measure
    """How much of the repulsion is lost, going by |Σ z|: 0 for the model, and 1 for independent angles."""
    near_loss: Measure
    """The same, going by nearest neighbours."""


def symptoms(patterns: list[Complexes], reference: list[Complexes], theirs: Shapes, ours: Shapes) -> Symptoms:
    """Compare `patterns`, whose shapes are `theirs`, with the model's `reference`, whose shapes are `ours`."""
    rng = np.random.default_rng(0)
    turned = shapes([z * np.exp(2j * np.pi * rng.random(len(z))) for z in reference])
    z = np.concatenate(patterns)
    first, second = sums(patterns, z), sums(patterns, z**2)
    is_real = np.abs(z.imag) <= _ROUNDING * np.abs(z)
    # The sum of z_a z_b over pairs has a uniform angle, unless the law singles out an axis.
    cosines = np.cos(np.angle(first**2 - second))
    size, tail, size_variance = map(_ratio, _radial_terms(patterns), _radial_terms(reference))
    return Symptoms(
        real_share=_mean(is_real),
        avoids_mirror=bool(cosines.sum() < -_CLEAR * math.sqrt(len(cosines) / 2)),
        correlated=_correlated(first),
        size=size,
        tail=tail,
        size_variance=size_variance,
        far_loss=_loss(theirs.imbalance, ours.imbalance, turned.imbalance),
        near_loss=_loss(theirs.spacing, ours.spacing, turned.spacing),
    )


def _correlated(values: Complexes) -> bool:
    if len(values) > 1 and values[0] and (values == values[0]).all():
        return True
    values = values - np.divide(values.sum(), len(values))
    return bool(np.vdot(values[:-1], values[1:]).real * math.sqrt(len(values)) > _CLEAR * np.vdot(values, values).real)


def _radial_terms(patterns: list[Complexes]) -> tuple[Reals, Reals, Reals]:
    """One term a sample for each of `size`, `tail` and `size_variance`."""
    squares = np.abs(np.concatenate(patterns)) ** 2
    counts, size = sums(patterns, np.ones(len(squares))), _mean(squares)
    second, fourth = (sums(patterns, (squares / size) ** power) / counts for power in (1, 2))
    centred = second - _mean(second)
    # Taking out the part of `fourth` that follows the size keeps its mean, and gives its error at a fixed size.
    return size * second, fourth - 2 * _mean(fourth) * centred, centred**2


def _ratio(theirs: Reals, ours: Reals) -> Measure:
    theirs, ours = theirs / _mean(ours), ours / _mean(ours)
    return Measure(_mean(theirs), _errors(theirs, ours))


def _loss(theirs: Reals, ours: Reals, turned: Reals) -> Measure:
    theirs, ours = ((values - _mean(ours)) / (_mean(turned) - _mean(ours)) for values in (theirs, ours))
    return Measure(_mean(theirs), _errors(theirs, ours))


def _errors(theirs: Reals, ours: Reals) -> float:
    variance = _mean((ours - _mean(ours)) ** 2) * np.divide(1, [len(theirs), len(ours)]).sum()
    return float((_mean(theirs) - _mean(ours)) / np.sqrt(variance))


def _mean(values: np.ndarray) -> float:
    """Unlike NumPy's, it gives NaN for no values without a warning that `errstate` cannot silence."""
    return float(np.divide(values.sum(), len(values)))
