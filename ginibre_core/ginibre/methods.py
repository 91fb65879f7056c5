"""The ways to draw a sample that only Ginibre's modes allow."""

from __future__ import annotations

from collections.abc import Generator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from .. import limits
from ..arrays import Complexes
from ..process import Method, Progress
from ..sampling.coins import choose_modes, mean_count
from ..sampling.memory import check_size, explained_shortage
from .matrices import gaussian_matrix
from .sweep import Ring, sweep

if TYPE_CHECKING:
    from .models import Model


def by_sweep(model: Model) -> Method:
    """Ring by ring. Its memory is measured."""
    needed = 12_000 * mean_count(model) * model.thinning + 30 * model.mode_count
    return Method(partial(_swept, model), limits.MAX_POINTS, needed)


def by_matrix(model: Model) -> Method:
    """The eigenvalues of a Gaussian matrix, of which LAPACK works on a copy."""
    return Method(partial(_eigenvalues, model), limits.MAX_DENSE_POINTS, 32 * model.mode_count**2)


def fastest_method(model: Model) -> str:
    """The quicker of "sequential" and "sweep". It depends on the model alone, so a seed still fixes the points."""
    # Measured: the two tie near 900 points, and sooner when thinning leaves fewer modes in the band.
    return "sequential" if mean_count(model) < 400 + 500 * model.thinning else "sweep"


def start_sweep(model: Model, rng: np.random.Generator) -> tuple[int, Generator[Ring, None, None]]:
    """How many points there will be, and their rings."""
    check_size(model, "sweep", mean_count(model))
    basis = model.basis(choose_modes(model, rng).kept)
    return len(basis), sweep(model, basis.modes, rng)


def _swept(model: Model, rng: np.random.Generator, progress: Progress) -> Complexes:
    total, drawn = start_sweep(model, rng)
    found = []
    progress(0, total)
    for ring in drawn:
        found.append(ring.points)
        progress(ring.placed, total)
    return np.concatenate(found)


def _eigenvalues(model: Model, rng: np.random.Generator, progress: Progress) -> Complexes:
    if not model.from_matrix or model.has_own_chances:
        raise ValueError(f"method='matrix' works for Truncated and TruncatedDisc only; leave it out for {model!r}")
    check_size(model, "matrix", model.mode_count)
    with explained_shortage(model, "matrix"):
        points = np.linalg.eigvals(gaussian_matrix(model.mode_count, rng)).astype(complex)
    points = points[model.contains(points)]
    progress(len(points), len(points))
    return points
