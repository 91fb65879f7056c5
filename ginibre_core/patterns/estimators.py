"""Estimators, from independent samples, of the quantities in `theory`.

Each is the mean of one unbiased statistic per sample, so its error comes from the spread between samples and is
right however strongly the points within one sample depend on each other.
"""

import inspect
import math
import numbers
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from .. import limits
from ..arrays import Complexes, Reals, as_points, column_labels, distances
from ..density.basis import Basis
from ..models import Model, checked_model
from .pairs import nearest_distances, ripley_k_of_one
from .windows import Circle, Window, checked_window

Samples = Iterable[ArrayLike]

_USUAL = 1 / math.pi  # as a default, it is told by its identity from the same value passed by a caller


@dataclass(frozen=True, eq=False)
class Estimate:
    """A mean over `count` samples. Adding two estimates pools their samples."""

    count: int
    value: Reals
    spread: Reals
    """The sum of squared deviations from `value`."""

    @property
    def error(self) -> Reals:
        """The standard error; NaN from a single sample."""
        return np.sqrt(self.spread / (self.count * (self.count - 1))) if self.count > 1 else self.spread * np.nan

    def interval(self, level: float = 0.95) -> tuple[Reals, Reals]:
        """Student's pointwise confidence interval. It has no width where all the samples agree."""
        margin = stdtrit(self.count - 1, (1 + level) / 2) * self.error
        return self.value - margin, self.value + margin

    def __add__(self, other: "Estimate") -> "Estimate":
        count, gap = self.count + other.count, other.value - self.value
        spread = self.spread + other.spread + gap**2 * self.count * other.count / count
        return Estimate(count, self.value + gap * other.count / count, spread)


def poisson(radius: float, intensity: float = 1 / math.pi, rng: Any = None) -> Complexes:
    """A Poisson sample on a disc: independent uniform points, the reference with no repulsion."""
    radius, intensity = _checked_size("radius", radius), _checked_size("intensity", intensity)
    mean = limits.real_number("intensity × area", intensity * math.pi * radius**2, 0, 100 * limits.MAX_POINTS)
    generator = np.random.default_rng(rng)
    squares, turns = generator.random((generator.poisson(mean), 2)).T
    return radius * np.sqrt(squares) * np.exp(2j * math.pi * turns)


def matched_poisson(model: Model, rng: Any = None) -> Complexes:
    """A Poisson sample with the same intensity as `model` everywhere: independent draws from the modes' rings."""
    generator = np.random.default_rng(rng)
    counts = generator.poisson(checked_model(model).keep_chances())
    basis = Basis(np.repeat(np.arange(len(counts)), counts), model.cut)
    shares, turns = generator.random((2, len(basis)))
    return np.sqrt(basis.squared_radii(shares)) * np.exp(2j * math.pi * turns) / model.scale


def intensity(samples: Samples, edges: ArrayLike) -> Estimate:
    """Points per unit area in each ring between consecutive `edges`."""
    bins = _checked_edges(edges)
    return _mean(samples, lambda z: np.histogram(np.abs(z), bins)[0] / (math.pi * np.diff(bins**2)))


def count_pmf(samples: Samples, largest: int) -> Estimate:
    """Element m is the share of samples with exactly m points, for m up to `largest`."""
    counts = np.arange(limits.whole_number("largest", largest, 0, limits.MAX_MODES) + 1)
    return _mean(samples, lambda z: counts == len(z))


def count_variance(samples: Samples, r: ArrayLike = math.inf, mean: ArrayLike | None = None) -> Estimate:
    """The variance of the number of points within `r`, about its known `mean` or else the samples' own."""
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
    """The share of samples with no point within `r`."""
    radii = distances("r", r)
    return _mean(samples, lambda z: _within(z, radii) == 0)


def all_inside_probability(samples: Samples, r: ArrayLike) -> Estimate:
    """The share of samples with no point beyond `r`."""
    radii = distances("r", r)
    return _mean(samples, lambda z: _within(z, radii) == len(z))


def mean_outside(samples: Samples, r: ArrayLike) -> Estimate:
    """The mean number of points beyond `r`."""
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
    """Ripley's K from the points in a window, with the translation correction.

    The window is a `Rectangle`, a `Circle`, or the `radius` of a disc about 0. `intensity=None` estimates the
    intensity from each sample. That is the default in a `Rectangle` or `Circle`; with a radius the default is 1/π.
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
    """g, averaged by area over each ring between consecutive `edges`. The rest is as in `ripley_k`."""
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
    """G(r), with the border correction: only points at least r from the edge count, as they see all round.

    Dividing by their expected number rather than their actual one removes the bias, but lets a value pass 1.
    The window and the intensity are as in `ripley_k`.
    """
    view = _View.of(radius, window, intensity)
    radii = view.checked_reach(r, 1)

    def share(z: Complexes) -> Reals:
        counted = (nearest_distances(z) <= radii[..., None]) & (view.window.depth(z) >= radii[..., None])
        level = view.intensity or max(len(z), 1) / view.window.area
        return counted.sum(axis=-1) / (level * view.window.inner_area(radii))

    return _mean(view.inside(samples), share)


@dataclass(frozen=True)
class _View:
    """The window through which samples are seen, and their intensity if it is known."""

    window: Window
    intensity: float | None

    @classmethod
    def of(cls, radius: float | Window | None, window: Window | None, intensity: float | None) -> "_View":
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
                "pass a Rectangle or Circle that lies where they do"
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
