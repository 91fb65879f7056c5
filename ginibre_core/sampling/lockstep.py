"""Many small samples at once. Each has its own generator, and all try their next candidate together.

A small sample spends its time on NumPy's calls and not on arithmetic, so sharing the calls is what pays.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import numpy as np

from ..arrays import Complexes, Integers
from ..density.basis import Basis
from ..models import Model, checked_model
from .modes import choose_modes, mean_count
from .sampler import checked_generator, sample

_MOST_POINTS = 50  # measured: larger samples, or fewer of them, are as quick one at a time
_LEAST_SAMPLES = 20
_GROUP = 256
_GROUP_POINTS = 4096
_AHEAD = 12  # candidates worked out at once


def sample_each(model: Model, seeds: Iterable[Any]) -> list[Complexes]:
    """The points of `[sample(model, seed) for seed in seeds]`, found sooner when the samples are many and small.

    Args:
        model: the process.
        seeds: for each sample, anything that `numpy.random.default_rng` takes. If one generator is passed for
            several, their law is right but their points are not those of `sample`.

    Returns:
        One complex array for each seed.
    """
    return [points for group in sample_groups(model, seeds) for points in group]


def sample_groups(model: Model, seeds: Iterable[Any]) -> Iterator[list[Complexes]]:
    """The samples of `sample_each` for `model` and `seeds`, lazily, in the lists that are drawn together."""
    count, waiting = mean_count(checked_model(model)), iter(seeds)
    size = min(_GROUP, _GROUP_POINTS // (count + 1)) if count <= _MOST_POINTS else 1
    while group := list(islice(waiting, size)):
        if len(group) < _LEAST_SAMPLES:
            yield [sample(model, seed) for seed in group]
        else:
            yield _together(model, [checked_generator(seed) for seed in group])


def _together(model: Model, generators: list[np.random.Generator]) -> list[Complexes]:
    kept = [choose_modes(model, generator).kept for generator in generators]
    counts = np.array([len(modes) for modes in kept])
    used, positions = np.unique(np.concatenate(kept), return_inverse=True)
    basis, width = Basis(used, model.cut), counts.max()
    is_mode = np.arange(width) < counts[:, None]
    modes = np.zeros(is_mode.shape, np.intp)  # as positions in the basis
    modes[is_mode] = positions

    points, placed = np.zeros(is_mode.shape, complex), np.zeros(len(kept), np.intp)
    rows = np.zeros((len(kept), width, width), complex)  # e_j*
    while len(live := np.flatnonzero(placed < counts)):
        # The same four uniforms a candidate, and the same arithmetic on them, as in `proposals.Mixture`.
        mode, radius, angle, draws = np.array([generators[at].random((_AHEAD, 4)) for at in live]).T
        chosen = modes[live, (mode * counts[live]).astype(np.intp)]
        candidates = np.sqrt(basis.squared_radii(radius, chosen)) * np.exp(2j * math.pi * angle)
        vectors = basis.paired_values(candidates[..., None], modes[live]) * is_mode[live]
        norms, own = _norms(vectors), rows[live]
        for w, v, norm, draw in zip(candidates, vectors, norms, draws, strict=True):
            shadows = (own @ v[..., None])[..., 0]
            hits: Integers = np.flatnonzero((norm - _norms(shadows) > draw * norm) & (placed[live] < counts[live]))
            heights = v[hits].conj() - (shadows[hits, None].conj() @ own[hits])[:, 0]
            winners = live[hits]
            own[hits, placed[winners]] = heights / np.sqrt(_norms(heights))[:, None]
            points[winners, placed[winners]] = w[hits]
            placed[winners] += 1
        rows[live] = own
    return [row[:count] / model.scale for row, count in zip(points, counts, strict=True)]


def _norms(vectors: Complexes) -> Any:
    parts = np.ascontiguousarray(vectors).view(np.float64)
    return np.einsum("...i,...i->...", parts, parts)
