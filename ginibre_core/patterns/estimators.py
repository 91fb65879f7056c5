"""Estimators, from independent samples, of the quantities in `theory`.

Each is the mean of one unbiased statistic per sample, so its error comes from the spread between samples and is
right however strongly the points within one sample depend on each other.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from .. import limits
from ..arrays import Complexes, Reals, distances
from ..density.basis import Basis
from ..models import Model, checked_model

Samples = Iterable[ArrayLike]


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
    _check_window(radius, intensity)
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
    samples, correction = list(samples), 1.0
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


def ripley_k(samples: Samples, r: ArrayLike, radius: float, intensity: float = 1 / math.pi) -> Estimate:
    """Ripley's K from the points within `radius`, for a known `intensity`, with the translation correction."""
    radii = _checked_reach(r, radius, intensity, 2)
    return _mean(samples, lambda z: _pair_sum(z, radii, radius) / intensity**2)


def pair_correlation(samples: Samples, edges: ArrayLike, radius: float, intensity: float = 1 / math.pi) -> Estimate:
    """g, averaged by area over each ring between consecutive `edges`. Corrected as in `ripley_k`."""
    bins = _checked_reach(_checked_edges(edges), radius, intensity, 2)
    return _mean(samples, lambda z: np.diff(_pair_sum(z, bins, radius)) / np.diff(bins**2) / math.pi / intensity**2)


def nearest_neighbour_cdf(samples: Samples, r: ArrayLike, radius: float, intensity: float = 1 / math.pi) -> Estimate:
    """G(r), with the border correction: only points at least r from the rim count, as they see all round.

    Dividing by their expected number rather than their actual one removes the bias, but lets a value pass 1.
    """
    radii = _checked_reach(r, radius, intensity, 1)

    def share(z: Complexes) -> Reals:
        z, tree = _search_tree(z, radius)
        nearest = tree.query(tree.data, k=2)[0][:, 1]
        counted = (nearest <= radii[..., None]) & (np.abs(z) <= radius - radii[..., None])
        return counted.sum(axis=-1) / (intensity * math.pi * (radius - radii) ** 2)

    return _mean(samples, share)


def _mean(samples: Samples, statistic: Callable[[Complexes], ArrayLike]) -> Estimate:
    rows = np.array([statistic(_checked_sample(points)) for points in samples], dtype=float)
    if not len(rows):
        raise ValueError("samples must hold at least one sample, got none")
    mean = rows.mean(axis=0)
    return Estimate(len(rows), mean, ((rows - mean) ** 2).sum(axis=0))


def _within(z: Complexes, radii: Reals) -> Any:
    return np.searchsorted(np.sort(np.abs(z)), radii, side="right")


def _search_tree(z: Complexes, radius: float) -> tuple[Complexes, Any]:
    from scipy.spatial import KDTree  # slow to import, and sampling does not need it

    z = z[np.abs(z) <= radius]
    return z, KDTree(np.column_stack([z.real, z.imag]))


def _pair_sum(z: Complexes, radii: Reals, radius: float) -> Reals:
    """Σ over ordered pairs within each distance of 1 / area(disc ∩ disc shifted by the pair's gap)."""
    z, tree = _search_tree(z, radius)
    first, second = tree.query_pairs(radii.max(initial=0), output_type="ndarray").T
    gaps = np.sort(np.abs(z[first] - z[second]))
    half = gaps / (2 * radius)
    overlaps = 2 * radius**2 * (np.arccos(half) - half * np.sqrt(1 - half**2))
    return np.append(0, np.cumsum(2 / overlaps))[np.searchsorted(gaps, radii, side="right")]


def _checked_sample(points: ArrayLike) -> Complexes:
    z = np.asarray(points, dtype=complex)
    if z.ndim != 1:
        raise ValueError(f"samples must be a list of 1-D complex arrays, got an item of shape {z.shape}")
    return z


def _checked_edges(edges: ArrayLike) -> Reals:
    bins = distances("edges", edges)
    if bins.ndim != 1 or len(bins) < 2 or np.any(np.diff(bins) <= 0):
        raise ValueError(f"edges must be two or more increasing distances, got {edges!r}")
    return bins


def _check_window(radius: float, intensity: float) -> None:
    limits.real_number("radius", radius, limits.MIN_RADIUS, limits.MAX_RADIUS)
    limits.real_number("intensity", intensity, limits.MIN_RADIUS, limits.MAX_RADIUS)


def _checked_reach(r: ArrayLike, radius: float, intensity: float, widths: int) -> Reals:
    _check_window(radius, intensity)
    radii = distances("r", r)
    if np.any(radii >= widths * radius):
        raise ValueError(f"distances must be below {widths * radius:g} in this window, got {radii.max():g}")
    return radii
