"""Estimators, from independent samples, of the quantities in `theory`.

Each rests on the means of one or two statistics per sample, so its error comes from the spread between samples and is
right however strongly the points within one sample depend on each other.
"""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import limits, pooling
from .arrays import Complexes, Reals, as_points, column_labels, distances
from .ginibre.basis import NaturalBasis
from .ginibre.models import Model
from .pooling import Estimate
from .process import chances_of, needs
from .spaces.pairs import nearest_neighbours, ripley_k_of_one
from .spaces.windows import Circle, Window, checked_window

__all__ = [
    "Estimate",
    "all_inside_probability",
    "count_pmf",
    "count_variance",
    "hole_probability",
    "intensity",
    "matched_poisson",
    "mean_outside",
    "nearest_neighbour_cdf",
    "pair_correlation",
    "poisson",
    "ripley_k",
]

Samples = Iterable[ArrayLike]


def poisson(radius: float, intensity: float = 1 / math.pi, rng: Any = None) -> Complexes:
    """A Poisson sample on a disc: independent uniform points, the reference with no repulsion.

    Args:
        radius: that of the disc, which is about 0.
        intensity: the mean number of points per unit area.
        rng: a seed or a NumPy `Generator`.

    Returns:
        The points, as a 1-D complex array.
    """
    radius, intensity = _checked_size("radius", radius), _checked_size("intensity", intensity)
    mean = limits.real_number("intensity × area", intensity * math.pi * radius**2, 0, 100 * limits.MAX_POINTS)
    generator = np.random.default_rng(rng)
    squares, turns = generator.random((generator.poisson(mean), 2)).T
    return radius * np.sqrt(squares) * np.exp(2j * math.pi * turns)


@needs(Model)
def matched_poisson(model: Model, rng: Any = None) -> Complexes:
    """A Poisson sample with the same intensity as `model` everywhere: independent draws from the modes' rings.

    Args:
        model: any model on Ginibre's modes.
        rng: a seed or a NumPy `Generator`.

    Returns:
        The points, as a 1-D complex array.
    """
    generator = np.random.default_rng(rng)
    counts = generator.poisson(chances_of(model))
    basis = NaturalBasis(np.repeat(np.arange(len(counts)), counts), model.cut)
    shares, turns = generator.random((2, len(basis)))
    return np.sqrt(basis.squared_radii(shares)) * np.exp(2j * math.pi * turns) / model.scale


def intensity(samples: Samples, edges: ArrayLike) -> Estimate:
    """Points per unit area in rings about 0.

    Args:
        samples: a list of independent patterns, each of complex numbers or a table of x and y.
        edges: the increasing radii between which the rings lie.

    Returns:
        An `Estimate` with one value for each ring.
    """
    bins = _checked_edges(edges)
    rings = math.pi * np.diff(bins**2)
    return _estimate(samples, lambda z: [np.histogram(np.abs(z), bins)[0] / rings], grain=1 / rings)


def count_pmf(samples: Samples, largest: int) -> Estimate:
    """The distribution of the number of points.

    Args:
        samples: a list of independent patterns, each of complex numbers or a table of x and y.
        largest: the greatest count wanted.

    Returns:
        An `Estimate` whose element m is the share of samples with exactly m points.
    """
    counts = np.arange(limits.whole_number("largest", largest, 0, limits.MAX_MODES) + 1)
    return _estimate(samples, lambda z: [counts == len(z)], most=1)


def count_variance(samples: Samples, r: ArrayLike = math.inf, mean: ArrayLike | None = None) -> Estimate:
    """The variance of the number of points within `r` of 0.

    Args:
        samples: a list of independent patterns, each of complex numbers or a table of x and y.
        r: a distance, or an array of them. The default counts every point.
        mean: the true mean count at each `r`. Without it the samples' own is used, which takes two or more.

    Returns:
        An `Estimate` of the shape of `r`.
    """
    radii = distances("r", r)
    if mean is not None:
        return _estimate(samples, lambda z: [(_within(z, radii) - np.asarray(mean)) ** 2])
    found = _estimate(samples, lambda z: [(n := _within(z, radii)) ** 2, n], pooling.variance)
    if found.count < 2:
        raise ValueError(f"samples must hold at least 2 samples unless mean is given, got {found.count}")
    return found


def hole_probability(samples: Samples, r: ArrayLike) -> Estimate:
    """The share of samples with no point within `r` of 0.

    Args:
        samples: a list of independent patterns, each of complex numbers or a table of x and y.
        r: a distance, or an array of them.

    Returns:
        An `Estimate` of the shape of `r`.
    """
    radii = distances("r", r)
    return _estimate(samples, lambda z: [_within(z, radii) == 0], most=1)


def all_inside_probability(samples: Samples, r: ArrayLike) -> Estimate:
    """The share of samples with no point beyond `r` from 0.

    Args:
        samples: a list of independent patterns, each of complex numbers or a table of x and y.
        r: a distance, or an array of them.

    Returns:
        An `Estimate` of the shape of `r`.
    """
    radii = distances("r", r)
    return _estimate(samples, lambda z: [_within(z, radii) == len(z)], most=1)


def mean_outside(samples: Samples, r: ArrayLike) -> Estimate:
    """The mean number of points beyond `r` from 0.

    Args:
        samples: a list of independent patterns, each of complex numbers or a table of x and y.
        r: a distance, or an array of them.

    Returns:
        An `Estimate` of the shape of `r`.
    """
    radii = distances("r", r)
    return _estimate(samples, lambda z: [len(z) - _within(z, radii)])


def ripley_k(
    samples: Samples,
    r: ArrayLike,
    radius: float | Window | None = None,
    intensity: float | None = None,
    *,
    window: Window | None = None,
) -> Estimate:
    """Ripley's K, with the translation correction: the mean number of others within r of a point, over the intensity.

    The intensity is estimated from all the samples together. From a single sample its square is n(n − 1)/area², as in
    spatstat.

    Args:
        samples: a list of independent patterns, each of complex numbers or a table of x and y.
        r: a distance, or an array of them, below the width of the largest disc in the window.
        radius: that of a disc about 0 in which the points were looked for, or a window.
        intensity: the true intensity, if it is known.
        window: a `Rectangle`, a `Circle` or a `Polygon`, in place of `radius`. Points outside it are left out.

    Returns:
        An `Estimate` of the shape of `r`.

    Example:
        >>> from ginibre_core import Disc, estimate, sample, theory
        >>> found = estimate.ripley_k(sample(Disc(4), rng=0, size=200), r=1.0, radius=4)
        >>> bool(abs(found.value - theory.ripley_k(Disc(4), 1.0)) < 3 * found.error)
        True
    """
    view = _View.of(radius, window, intensity)
    radii = view.checked_reach(r, 2)
    return view.from_k(samples, radii, lambda k: k, 1.0)


def pair_correlation(
    samples: Samples,
    edges: ArrayLike,
    radius: float | Window | None = None,
    intensity: float | None = None,
    *,
    window: Window | None = None,
) -> Estimate:
    """The pair correlation g, averaged by area over rings, with the translation correction.

    The intensity is estimated as in `ripley_k`.

    Args:
        samples: a list of independent patterns, each of complex numbers or a table of x and y.
        edges: the increasing distances between which the rings lie, below the width of the largest disc in the window.
        radius: that of a disc about 0 in which the points were looked for, or a window.
        intensity: the true intensity, if it is known.
        window: a `Rectangle`, a `Circle` or a `Polygon`, in place of `radius`. Points outside it are left out.

    Returns:
        An `Estimate` with one value for each ring.
    """
    view = _View.of(radius, window, intensity)
    bins = view.checked_reach(_checked_edges(edges), 2)
    rings = math.pi * np.diff(bins**2)
    return view.from_k(samples, bins, np.diff, rings)


def nearest_neighbour_cdf(
    samples: Samples,
    r: ArrayLike,
    radius: float | Window | None = None,
    intensity: float | None = None,
    *,
    window: Window | None = None,
) -> Estimate:
    """G(r), the chance that a point's nearest neighbour is within r, with the border correction.

    Only points at least r from the edge count, as they see all round. G is the share of those, over all the samples,
    that have such a neighbour, and NaN if there are none. A known `intensity` gives their mean number instead.

    Args:
        samples: a list of independent patterns, each of complex numbers or a table of x and y.
        r: a distance, or an array of them, below the radius of the largest disc in the window.
        radius: that of a disc about 0 in which the points were looked for, or a window.
        intensity: the true intensity, if it is known.
        window: a `Rectangle`, a `Circle` or a `Polygon`, in place of `radius`. Points outside it are left out.

    Returns:
        An `Estimate` of the shape of `r`.
    """
    view = _View.of(radius, window, intensity)
    radii = view.checked_reach(r, 1)

    def counts(z: Complexes) -> list[Any]:
        counted = view.window.depth(z) >= radii[..., None]
        return [(counted & (nearest_neighbours(z, 1)[0] <= radii[..., None])).sum(axis=-1), counted.sum(axis=-1)]

    # A close pair adds two points at once.
    if view.intensity is None:
        return _estimate(view.inside(samples), counts, pooling.ratio, grain=2, most=1)
    expected = view.intensity * view.window.inner_area(radii)
    return _estimate(view.inside(samples), lambda z: [counts(z)[0] / expected], grain=2 / expected, most=1)


@dataclass(frozen=True)
class _View:
    """The window through which samples are seen, and their intensity if it is known."""

    window: Window
    intensity: float | None

    @classmethod
    def of(cls, radius: float | Window | None, window: Window | None, intensity: float | None) -> _View:
        if (radius is None) == (window is None):
            raise TypeError(f"give either a radius or a window, got radius={radius!r} and window={window!r}")
        window = checked_window(radius or window) if isinstance(radius, Window | None) else Circle(0, 0, radius)
        return cls(window, None if intensity is None else _checked_size("intensity", intensity))

    def checked_reach(self, r: ArrayLike, inradii: int) -> Reals:
        radii, reach = distances("r", r), inradii * self.window.inradius
        if np.any(radii >= reach):
            raise ValueError(f"distances must be below {reach:g} in this window, got {radii.max():g}")
        return radii

    def from_k(self, samples: Samples, radii: Reals, part: Callable[[Reals], Reals], per: Reals | float) -> Estimate:
        """`part` of K at these `radii`, over `per`."""
        level = self.intensity or 1 / self.window.area  # which `per_pair` then multiplies by the number of points
        grain = 2 / (level * self.window.area) / level / per

        def statistics(z: Complexes) -> list[Any]:
            found = part(ripley_k_of_one(z, radii, self.window, level)) / per
            return [found] if self.intensity else [found, np.full(np.shape(found), len(z))]

        return _estimate(self.inside(samples), statistics, pooling.mean if self.intensity else pooling.per_pair, grain)

    def inside(self, samples: Samples) -> Iterator[Complexes]:
        given = kept = 0
        for z in _checked_samples(samples):
            inside = z[self.window.contains(z)]
            given, kept = given + len(z), kept + len(inside)
            yield inside
        if given and not kept:
            raise ValueError(
                f"the window, {self.window}, holds none of the {given:,} points; "
                "pass a Rectangle, Circle or Polygon that lies where they do"
            )


def _estimate(
    samples: Samples,
    statistics: Callable[[Complexes], list[Any]],
    rule: pooling.Rule = pooling.mean,
    grain: Reals | float = 1.0,
    most: float = math.inf,
) -> Estimate:
    rows = np.array([statistics(z) for z in _checked_samples(samples)], dtype=float)
    if not len(rows):
        raise ValueError("samples must hold at least one sample, got none")
    return Estimate(pooling.Moments.of(np.moveaxis(rows, 1, -1)), rule, grain, most)


def _within(z: Complexes, radii: Reals) -> Any:
    return np.searchsorted(np.sort(np.abs(z)), radii, side="right")


def _checked_samples(samples: Samples) -> Iterator[Complexes]:
    """Each sample as complex points. A data frame, or a real array of shape (n, 2), is one sample of x and y."""
    is_table = not isinstance(samples, list | tuple) and hasattr(samples, "shape") and _is_real_table(samples)
    if is_table or column_labels(samples) is not None:
        samples = [samples]  # type: ignore[list-item]
    pairs = others = 0
    for points in samples:
        if isinstance(points, numbers.Number):
            raise ValueError(
                f"samples must be a list of 1-D complex arrays, got the number {points} as an item; "
                "for one sample pass [points]"
            )
        is_pair = _is_real_pair(points)
        pairs, others = pairs + is_pair, others + (not is_pair)
        yield as_points(points, "each sample")
    if pairs and not others:
        raise ValueError(
            "each item of samples is a pair of real numbers, which may be x and y or two points on the real axis; "
            "for the x and y of one pattern pass [samples], and otherwise pass complex numbers"
        )


def _is_real_table(value: Any) -> bool:
    return len(value.shape) == 2 and value.shape[1] == 2 and not np.iscomplexobj(value)


def _is_real_pair(item: Any) -> bool:
    is_pair = isinstance(item, list | tuple | np.ndarray) and getattr(item, "ndim", 1) == 1 and len(item) == 2
    return is_pair and all(isinstance(value, numbers.Real) for value in item)


def _checked_edges(edges: ArrayLike) -> Reals:
    bins = distances("edges", edges)
    if bins.ndim != 1 or len(bins) < 2 or np.any(np.diff(bins) <= 0):
        raise ValueError(f"edges must be two or more increasing distances, got {edges!r}")
    return bins


def _checked_size(name: str, value: object) -> float:
    return limits.real_number(name, value, limits.MIN_RADIUS, limits.MAX_RADIUS)
