"""Estimators, from independent samples, of the quantities in `theory`.

Each is the mean of one statistic per sample, so its error comes from the spread between samples and is right however
strongly the points within one sample depend on each other. They are unbiased, unless the intensity is estimated too.
"""

from __future__ import annotations

import inspect
import math
import numbers
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..arrays import Complexes, Reals, as_points, column_labels, distances
from ..density.basis import Basis
from ..models import Model, chances_of, checked_model
from ..special import stdtrit
from ..windows.shapes import Circle, Window, checked_window
from .pairs import nearest_neighbours, ripley_k_of_one

Samples = Iterable[ArrayLike]

_USUAL = 1 / math.pi  # as a default, it is told by its identity from the same value passed by a caller


@dataclass(frozen=True, eq=False)
class Estimate:
    """A mean over samples. Adding two estimates pools their samples.

    Attributes:
        count: how many samples there were.
        value: the mean.
        error: the standard error of `value`.
        spread: the sum of squared deviations from `value`, which pooling needs. It is not the error.
    """

    count: int
    value: Reals
    spread: Reals

    @property
    def error(self) -> Reals:
        """The standard error; NaN from a single sample."""
        return np.sqrt(self.spread / (self.count * (self.count - 1))) if self.count > 1 else self.spread * np.nan

    def interval(self, level: float = 0.95) -> tuple[Reals, Reals]:
        """The low and high ends of Student's pointwise interval at this `level`. They meet where all samples agree."""
        margin = stdtrit(self.count - 1, (1 + level) / 2) * self.error
        return self.value - margin, self.value + margin

    def __repr__(self) -> str:
        value, error = (np.array2string(np.asarray(part), separator=", ") for part in (self.value, self.error))
        return f"Estimate(value={value}, error={error}, count={self.count})"

    def __add__(self, other: Estimate) -> Estimate:
        count, gap = self.count + other.count, other.value - self.value
        spread = self.spread + other.spread + gap**2 * self.count * other.count / count
        return Estimate(count, self.value + gap * other.count / count, spread)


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


def matched_poisson(model: Model, rng: Any = None) -> Complexes:
    """A Poisson sample with the same intensity as `model` everywhere: independent draws from the modes' rings.

    Args:
        model: any model that `sample` takes.
        rng: a seed or a NumPy `Generator`.

    Returns:
        The points, as a 1-D complex array.
    """
    generator = np.random.default_rng(rng)
    counts = generator.poisson(chances_of(checked_model(model)))
    basis = Basis(np.repeat(np.arange(len(counts)), counts), model.cut)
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
    return _mean(samples, lambda z: np.histogram(np.abs(z), bins)[0] / (math.pi * np.diff(bins**2)))


def count_pmf(samples: Samples, largest: int) -> Estimate:
    """The distribution of the number of points.

    Args:
        samples: a list of independent patterns, each of complex numbers or a table of x and y.
        largest: the greatest count wanted.

    Returns:
        An `Estimate` whose element m is the share of samples with exactly m points.
    """
    counts = np.arange(limits.whole_number("largest", largest, 0, limits.MAX_MODES) + 1)
    return _mean(samples, lambda z: counts == len(z))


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
    samples, correction = list(_checked_samples(samples)), 1.0
    if mean is None:
        if len(samples) < 2:
            raise ValueError(f"samples must hold at least 2 samples unless mean is given, got {len(samples)}")
        mean, correction = (
            _mean(samples, lambda z: _within(z, radii)).value,
            len(samples) / (len(samples) - 1),
        )
    return _mean(samples, lambda z: correction * (_within(z, radii) - np.asarray(mean)) ** 2)


def hole_probability(samples: Samples, r: ArrayLike) -> Estimate:
    """The share of samples with no point within `r` of 0.

    Args:
        samples: a list of independent patterns, each of complex numbers or a table of x and y.
        r: a distance, or an array of them.

    Returns:
        An `Estimate` of the shape of `r`.
    """
    radii = distances("r", r)
    return _mean(samples, lambda z: _within(z, radii) == 0)


def all_inside_probability(samples: Samples, r: ArrayLike) -> Estimate:
    """The share of samples with no point beyond `r` from 0.

    Args:
        samples: a list of independent patterns, each of complex numbers or a table of x and y.
        r: a distance, or an array of them.

    Returns:
        An `Estimate` of the shape of `r`.
    """
    radii = distances("r", r)
    return _mean(samples, lambda z: _within(z, radii) == len(z))


def mean_outside(samples: Samples, r: ArrayLike) -> Estimate:
    """The mean number of points beyond `r` from 0.

    Args:
        samples: a list of independent patterns, each of complex numbers or a table of x and y.
        r: a distance, or an array of them.

    Returns:
        An `Estimate` of the shape of `r`.
    """
    radii = distances("r", r)
    return _mean(samples, lambda z: len(z) - _within(z, radii))


def ripley_k(
    samples: Samples,
    r: ArrayLike,
    radius: float | Window | None = None,
    intensity: float | None = _USUAL,
    *,
    window: Window | None = None,
) -> Estimate:
    """Ripley's K, with the translation correction: the mean number of others within r of a point, over the intensity.

    It is unbiased if the true `intensity` is given. Otherwise the square of the intensity is taken as n(n − 1)/area²,
    as spatstat does. That suits Poisson, but for repelling points it makes K too large by up to about one part in n:
    in `Disc(4)`, K(2) averages 10.1 for a true 9.48. More samples do not shrink that bias. To avoid it, give the true
    intensity, or the mean count of all the samples over the area.

    Args:
        samples: a list of independent patterns, each of complex numbers or a table of x and y.
        r: a distance, or an array of them, below the width of the largest disc in the window.
        radius: that of a disc about 0 in which the points were looked for, or a window.
        intensity: the true intensity, or None to estimate it from each sample. The default is 1/π with a radius, and
            None with a window.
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
    return _mean(view.inside(samples), lambda z: ripley_k_of_one(z, radii, view.window, view.intensity))


def pair_correlation(
    samples: Samples,
    edges: ArrayLike,
    radius: float | Window | None = None,
    intensity: float | None = _USUAL,
    *,
    window: Window | None = None,
) -> Estimate:
    """The pair correlation g, averaged by area over rings, with the translation correction.

    It is unbiased if the true `intensity` is given. With an estimated one it is too large for repelling points, by up
    to about one part in n; `ripley_k` says why, and how to avoid it.

    Args:
        samples: a list of independent patterns, each of complex numbers or a table of x and y.
        edges: the increasing distances between which the rings lie, below the width of the largest disc in the window.
        radius: that of a disc about 0 in which the points were looked for, or a window.
        intensity: the true intensity, or None to estimate it from each sample. The default is 1/π with a radius, and
            None with a window.
        window: a `Rectangle`, a `Circle` or a `Polygon`, in place of `radius`. Points outside it are left out.

    Returns:
        An `Estimate` with one value for each ring.
    """
    view = _View.of(radius, window, intensity)
    bins = view.checked_reach(_checked_edges(edges), 2)
    rings = math.pi * np.diff(bins**2)
    return _mean(view.inside(samples), lambda z: np.diff(ripley_k_of_one(z, bins, view.window, view.intensity)) / rings)


def nearest_neighbour_cdf(
    samples: Samples,
    r: ArrayLike,
    radius: float | Window | None = None,
    intensity: float | None = _USUAL,
    *,
    window: Window | None = None,
) -> Estimate:
    """G(r), the chance that a point's nearest neighbour is within r, with the border correction.

    Only points at least r from the edge count, as they see all round. Dividing by their expected number rather than
    their actual one lets a value pass 1, but leaves no bias if the true `intensity` is given.

    Args:
        samples: a list of independent patterns, each of complex numbers or a table of x and y.
        r: a distance, or an array of them, below the radius of the largest disc in the window.
        radius: that of a disc about 0 in which the points were looked for, or a window.
        intensity: the true intensity, or None to estimate it from each sample. The default is 1/π with a radius, and
            None with a window.
        window: a `Rectangle`, a `Circle` or a `Polygon`, in place of `radius`. Points outside it are left out.

    Returns:
        An `Estimate` of the shape of `r`.
    """
    view = _View.of(radius, window, intensity)
    radii = view.checked_reach(r, 1)

    def share(z: Complexes) -> Reals:
        counted = (nearest_neighbours(z, 1)[0] <= radii[..., None]) & (view.window.depth(z) >= radii[..., None])
        level = view.intensity or max(len(z), 1) / view.window.area
        return counted.sum(axis=-1) / (level * view.window.inner_area(radii))

    return _mean(view.inside(samples), share)


@dataclass(frozen=True)
class _View:
    """The window through which samples are seen, and their intensity if it is known."""

    window: Window
    intensity: float | None

    @classmethod
    def of(cls, radius: float | Window | None, window: Window | None, intensity: float | None) -> _View:
        if (radius is None) == (window is None):
            raise TypeError(f"give either a radius or a window, got radius={radius!r} and window={window!r}")
        if radius is None or isinstance(radius, Window):
            window, usual = checked_window(radius or window), None
        else:
            window, usual = Circle(0, 0, radius), float(_USUAL)
        if intensity is _USUAL:
            return cls(window, usual)
        return cls(window, None if intensity is None else _checked_size("intensity", intensity))

    def checked_reach(self, r: ArrayLike, inradii: int) -> Reals:
        radii, reach = distances("r", r), inradii * self.window.inradius
        if np.any(radii >= reach):
            raise ValueError(f"distances must be below {reach:g} in this window, got {radii.max():g}")
        return radii

    def inside(self, samples: Samples) -> Iterator[Complexes]:
        given = kept = 0
        for z in _checked_samples(samples):
            inside = z[self.window.contains(z)]
            given, kept = given + len(z), kept + len(inside)
            yield inside
        if given and not kept:
            _warn(
                f"the window, {self.window}, holds none of the {given:,} points, so the estimate is 0; "
                "pass a Rectangle, Circle or Polygon that lies where they do"
            )


def _mean(samples: Samples, statistic: Callable[[Complexes], ArrayLike]) -> Estimate:
    rows = np.array([statistic(z) for z in _checked_samples(samples)], dtype=float)
    if not len(rows):
        raise ValueError("samples must hold at least one sample, got none")
    mean = rows.mean(axis=0)
    return Estimate(len(rows), mean, ((rows - mean) ** 2).sum(axis=0))


def _within(z: Complexes, radii: Reals) -> Any:
    return np.searchsorted(np.sort(np.abs(z)), radii, side="right")


def _checked_samples(samples: Samples) -> Iterator[Complexes]:
    """Each sample as complex points. A data frame, or a real array of shape (n, 2), is one sample of x and y."""
    is_table = not isinstance(samples, list | tuple) and hasattr(samples, "shape") and _is_real_table(samples)
    if is_table or column_labels(samples) is not None:
        samples = [samples]  # type: ignore[list-item]
    elif isinstance(samples, list | tuple) and len(samples) > 1 and all(map(_is_real_pair, samples)):
        _warn(
            f"samples is read as {len(samples):,} samples of two points on the real axis; if its rows are the x and y "
            "of one pattern, pass [samples], and if not, pass complex numbers"
        )
    for points in samples:
        if isinstance(points, numbers.Number):
            raise ValueError(
                f"samples must be a list of 1-D complex arrays, got the number {points} as an item; "
                "for one sample pass [points]"
            )
        yield as_points(points, "each sample")


def _is_real_table(value: Any) -> bool:
    return len(value.shape) == 2 and value.shape[1] == 2 and not np.iscomplexobj(value)


def _is_real_pair(item: Any) -> bool:
    is_pair = isinstance(item, list | tuple | np.ndarray) and getattr(item, "ndim", 1) == 1 and len(item) == 2
    return is_pair and all(isinstance(value, numbers.Real) for value in item)


def _warn(message: str) -> None:
    """Point at the caller's line, however deep in this module the trouble was found."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals is globals():
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)


def _checked_edges(edges: ArrayLike) -> Reals:
    bins = distances("edges", edges)
    if bins.ndim != 1 or len(bins) < 2 or np.any(np.diff(bins) <= 0):
        raise ValueError(f"edges must be two or more increasing distances, got {edges!r}")
    return bins


def _checked_size(name: str, value: object) -> float:
    return limits.real_number(name, value, limits.MIN_RADIUS, limits.MAX_RADIUS)
