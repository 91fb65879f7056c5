"""Sums over the close pairs of one pattern, corrected for the neighbours that its window hides."""

import math
from typing import Any

import numpy as np

from ..arrays import Complexes, Integers, Reals
from .windows import Window


def ripley_k_of_one(z: Complexes, radii: Reals, window: Window, intensity: float | None = None) -> Reals:
    """K with the translation correction. An unknown intensity has its square estimated by n(n − 1) / area²."""
    level = intensity or math.sqrt(max(len(z) * (len(z) - 1), 1)) / window.area
    return _pair_sum(z, radii, window) / level / level


def nearest_neighbours(z: Complexes, rank: int) -> tuple[Reals, Integers]:
    """For each point of `z`, the distance to its neighbour of this `rank`, from 1, and that neighbour's index.

    The distance is infinite where there is no such neighbour.
    """
    if (tree := _search_tree(z)) is None:
        gaps = np.pad(np.abs(z[:, None] - z), ((0, 0), (0, rank + 1)), constant_values=np.inf)
        indices = np.argpartition(gaps, rank, axis=1)[:, rank]
        return gaps[np.arange(len(z)), indices], np.minimum(indices, len(z))
    distances, indices = tree.query(tree.data, k=[rank + 1])
    return distances[:, 0], indices[:, 0]


def _pair_sum(z: Complexes, radii: Reals, window: Window) -> Reals:
    """Σ over ordered pairs within each distance of 1 / area(window ∩ window shifted by the pair's gap)."""
    if (tree := _search_tree(z)) is None:
        first, second = np.triu_indices(len(z), 1)
    else:  # the tree rounds distances in its own way, so it looks a little further
        first, second = tree.query_pairs(radii.max(initial=0) * (1 + 1e-12), output_type="ndarray").T
    shifts = z[first] - z[second]
    shifts = shifts[np.abs(shifts) <= radii.max(initial=0)]
    shifts = shifts[np.argsort(np.abs(shifts))]
    return np.append(0, np.cumsum(2 / window.overlap(shifts)))[np.searchsorted(np.abs(shifts), radii, side="right")]


def _search_tree(z: Complexes) -> Any:
    """None in a browser, which has no SciPy. Its samples are small enough to try every pair."""
    try:
        from scipy.spatial import KDTree  # slow to import, and sampling does not need it
    except ModuleNotFoundError:
        return None
    return KDTree(np.column_stack([z.real, z.imag]))
