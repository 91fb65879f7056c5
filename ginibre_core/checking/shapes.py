"""Numbers that describe the shape of a sample, whatever its size, so that a wrong scale shows in the radii alone."""

from typing import NamedTuple

import numpy as np

from ..arrays import Complexes, Reals
from ..spaces.pairs import nearest_neighbours

_ALL_PAIRS = 40  # up to this many points, a table of all the gaps is quicker than a tree
_AT_ONCE = 500


class Shapes(NamedTuple):
    """One element for each sample of two or more points."""

    imbalance: Reals
    """|Σ z|² / Σ|z|², whose mean is 1 for independent angles."""
    elongation: Reals
    """|Σ z²|² / Σ|z|⁴, likewise."""
    closest: Reals
    """The logarithm of the smallest gap, over the root mean square radius."""
    spacing: Reals
    """The mean of that logarithm over each point's nearest neighbour."""


def shapes(samples: list[Complexes]) -> Shapes:
    """The shapes of `samples`, in no particular order."""
    counts, columns = np.array([len(z) for z in samples]), [np.empty((4, 0))]
    for count in np.unique(counts[counts > 1]):
        alike = np.flatnonzero(counts == count)
        for start in range(0, len(alike), _AT_ONCE):
            columns.append(_of_rows(np.array([samples[at] for at in alike[start : start + _AT_ONCE]])))
    return Shapes(*np.concatenate(columns, axis=1))


def first_indices(samples: list[Complexes]) -> np.ndarray:
    """Where each of `samples` that has points begins, once they are all joined."""
    counts = np.array([len(z) for z in samples])
    return (np.cumsum(counts) - counts)[counts > 0]


def sums(samples: list[Complexes], terms: np.ndarray) -> np.ndarray:
    """The sum of `terms`, which has one for each point, over each of `samples` that has points."""
    return np.add.reduceat(terms, first_indices(samples))


def root_mean_square(radii: Reals) -> float:
    """The root mean square of `radii`, taken so that no square overflows."""
    return np.hypot.reduce(radii) / np.sqrt(len(radii))


def _of_rows(z: Complexes) -> Reals:
    z = z / np.maximum(np.abs(z).max(axis=1, keepdims=True), 1e-300)
    squares = np.maximum(np.abs(z) ** 2, 1e-150)
    if z.shape[1] <= _ALL_PAIRS:
        nearest = (np.abs(z[:, :, None] - z[:, None]) + np.diag(np.full(z.shape[1], np.inf))).min(axis=2)
    else:
        nearest = np.array([nearest_neighbours(row, 1)[0] for row in z])
    logs = np.log(np.maximum(nearest, 1e-300)) - np.log(squares.mean(axis=1, keepdims=True)) / 2
    imbalance = np.abs(z.sum(axis=1)) ** 2 / squares.sum(axis=1)
    elongation = np.abs((z**2).sum(axis=1)) ** 2 / (squares**2).sum(axis=1)
    return np.array([imbalance, elongation, logs.min(axis=1), logs.mean(axis=1)])
