"""An estimate from independent samples, held as moments so that two estimates pool exactly."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from .arrays import Reals
from .special import stdtrit


@dataclass(frozen=True, eq=False)
class Moments:
    """Of a few statistics, listed along the last axis, over `count` samples."""

    count: int
    means: Reals
    products: Reals
    """The sums of products of the deviations from `means`, along the last two axes."""

    @classmethod
    def of(cls, rows: Reals) -> Moments:
        """From one row for each sample."""
        deviations = rows - (means := rows.mean(axis=0))
        return cls(len(rows), means, np.einsum("s...i,s...j->...ij", deviations, deviations))

    def __add__(self, other: Moments) -> Moments:
        count, gap = self.count + other.count, other.means - self.means
        between = gap[..., None] * gap[..., None, :] * (self.count * other.count / count)
        return Moments(count, self.means + gap * other.count / count, self.products + other.products + between)


Rule = Callable[[Moments], tuple[Reals, Reals]]
"""Gives a value, and its slope in each of the means. The first statistic is the one that counts events."""


def mean(moments: Moments) -> tuple[Reals, Reals]:
    """The mean of the one statistic in `moments`."""
    return moments.means[..., 0], np.ones_like(moments.means)


def variance(moments: Moments) -> tuple[Reals, Reals]:
    """The unbiased variance of n, from `moments` of n² and n."""
    n, correction = moments.means[..., 1], moments.count / (moments.count - 1)
    return moments.products[..., 1, 1] / (moments.count - 1), correction * np.stack([np.ones_like(n), -2 * n], axis=-1)


def ratio(moments: Moments) -> tuple[Reals, Reals]:
    """The first total in `moments` over the second; NaN where both are 0."""
    above, below = np.moveaxis(moments.means, -1, 0)
    with np.errstate(divide="ignore", invalid="ignore"):
        return above / below, np.stack([1 / below, -above / below**2], axis=-1)


def per_pair(moments: Moments) -> tuple[Reals, Reals]:
    """The first mean in `moments` over the square of the second, which is of the number of points.

    That square is the mean product of the counts of two different samples, which has no bias however the points of
    one sample depend on each other. With all n points in one sample it rests on n(n − 1), as in spatstat.
    """
    count, (above, n) = moments.count, np.moveaxis(moments.means, -1, 0)
    across = count * (count - 1) * n**2 - moments.products[..., 1, 1]
    within = np.maximum(count * n * (count * n - 1), 1)
    square = np.where(across > 0.5, across / max(count * (count - 1), 1), within / count**2)
    return above / square, np.stack([1 / square, -2 * above / square / np.maximum(n, 1 / count)], axis=-1)


@dataclass(frozen=True, eq=False)
class Estimate:
    """What some independent samples say of a quantity. Adding two estimates pools their samples.

    Attributes:
        count: how many samples there were.
        value: the estimate.
        error: the standard error of `value`, from the spread between samples; NaN from a single sample.
    """

    _moments: Moments
    _rule: Rule
    _grain: Reals | float
    """About what one event, such as a point or a close pair, adds to a sample's first statistic."""
    _most: float

    @property
    def count(self) -> int:
        """How many samples there were."""
        return self._moments.count

    @property
    def value(self) -> Reals:
        """The estimate."""
        return np.minimum(self._rule(self._moments)[0], self._most)

    @property
    def error(self) -> Reals:
        """The standard error; NaN from a single sample."""
        slopes = self._rule(self._moments)[1]
        spread = np.einsum("...i,...ij,...j->...", slopes, self._moments.products, slopes)
        return np.sqrt(np.maximum(spread, 0) / (self.count * (self.count - 1) or math.nan))

    def interval(self, level: float = 0.95) -> tuple[Reals, Reals]:
        """The low and high ends of a pointwise interval at this `level`, within the values that are possible.

        It is Student's, widened by as many events as could have gone unseen, which matters only where they are rare.
        """
        one_event = self._grain * self._rule(self._moments)[1][..., 0] / self.count
        margin = np.hypot(stdtrit(self.count - 1, (1 + level) / 2) * self.error, math.log((1 - level) / 2) * one_event)
        return np.maximum(self.value - margin, 0), np.minimum(self.value + margin, self._most)

    def __repr__(self) -> str:
        value, error = (np.array2string(np.asarray(part), separator=", ") for part in (self.value, self.error))
        return f"Estimate(value={value}, error={error}, count={self.count})"

    def __add__(self, other: Estimate) -> Estimate:
        if self._rule is not other._rule or self._moments.means.shape != other._moments.means.shape:
            raise ValueError("only estimates from one function with the same options can be added")
        return replace(self, _moments=self._moments + other._moments)
