"""Many small samples at once. Each has its own generator, and all place their next point together.

A small sample spends its time on NumPy's calls and not on arithmetic, so sharing the calls is what pays.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from ..arrays import Complexes
from ..sampling.coins import choose_modes, mean_count

if TYPE_CHECKING:
    from .models import Model

LEAST_SAMPLES = 20  # measured: fewer samples, or larger ones, are as quick one at a time
_MOST_POINTS = 100
_GROUP = 256
_GROUP_POINTS = 4096
_LEAST_AHEAD = 8  # candidates worked out at once


def group_size(model: Model) -> int:
    """How many samples of `model` are best drawn together."""
    count = mean_count(model)
    return min(_GROUP, _GROUP_POINTS // (count + 1)) if count <= _MOST_POINTS else 1


def together(model: Model, generators: list[np.random.Generator]) -> list[Complexes]:
    """For each of `generators`, the points that the sequential method draws with it."""
    if model.random_count:
        kept = [choose_modes(model, generator).kept for generator in generators]
    else:
        kept = [np.arange(model.mode_count)] * len(generators)
    counts = np.array([len(modes) for modes in kept])
    used, positions = np.unique(np.concatenate(kept), return_inverse=True)
    basis, width = model.basis(used).natural, counts.max()
    is_mode = np.arange(width) < counts[:, None]
    modes = np.zeros(is_mode.shape, np.intp)  # as positions in the basis
    modes[is_mode] = positions

    points, placed = np.zeros(is_mode.shape, complex), np.zeros(len(kept), np.intp)
    rows = np.zeros((len(kept), width, width), complex)  # e_j*
    while len(live := np.flatnonzero(placed < counts)):
        uniforms = np.empty((len(live), max(width, _LEAST_AHEAD), 4))
        for at, own in zip(live.tolist(), uniforms, strict=True):
            generators[at].random(out=own)
        # The same four uniforms a candidate, and the same arithmetic on them, as in `proposals.Mixture`.
        mode, radius, angle, draws = np.moveaxis(uniforms, 2, 0)
        chosen = modes[live[:, None], (mode * counts[live, None]).astype(np.intp)]
        candidates = np.sqrt(basis.squared_radii(radius, chosen)) * np.exp(2j * math.pi * angle)
        vectors = basis.paired_values(candidates, modes[live])
        if model.random_count:
            vectors *= is_mode[live, None]
        margins = _norms(vectors) * (1 - draws)
        if placed.any():
            margins -= _norms(vectors @ rows[live].transpose(0, 2, 1))
        while True:
            # A margin only shrinks, so the first that is positive is the next point, and none before it ever will be.
            first = (margins > 0).argmax(axis=1)
            going = (margins[np.arange(len(live)), first] > 0) & (placed[live] < counts[live])
            if not going.any():
                break
            if not going.all():
                live, first, candidates, margins, vectors = (
                    part[going] for part in (live, first, candidates, margins, vectors)
                )
            winners = np.arange(len(live)), first
            v, earlier = vectors[winners], rows[live, : placed[live].max()]
            heights = v.conj() - ((earlier @ v[..., None]).conj().transpose(0, 2, 1) @ earlier)[:, 0]
            heights /= np.sqrt(_norms(heights))[:, None]
            rows[live, placed[live]], points[live, placed[live]] = heights, candidates[winners]
            placed[live] += 1
            margins -= _norms(vectors @ heights[..., None])
            margins[winners] = 0
    points /= model.scale
    return [row[:count] for row, count in zip(points, counts.tolist(), strict=True)]


def _norms(vectors: Complexes) -> Any:
    parts = np.ascontiguousarray(vectors).view(np.float64)
    return np.einsum("...i,...i->...", parts, parts)
