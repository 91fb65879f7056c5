"""`sample`, `rings` and `steps`: the finished points, or the states on the way to them."""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import islice
from typing import Any, overload

import numpy as np

from .. import limits
from ..arrays import Complexes, Reals, frozen
from ..basis import KeptModes
from ..ginibre import lockstep
from ..ginibre.basis import Basis
from ..ginibre.matrices import gaussian_matrix
from ..ginibre.models import Model, Process, checked_model, checked_process, ginibre_only
from ..ginibre.sweep import Ring, sweep
from ..processes.base import InWindow, Kept
from ..proposer import PROPOSERS, FromModel, Proposer
from .coins import ModeChoice, choose_modes, mean_count, nominal_count
from .densities import Densities
from .directions import Directions
from .given import Given, checked_given
from .memory import explained_shortage
from .projection import Projection
from .step import Proposals, Step

Progress = Callable[[int, int], object]

METHODS = ("sequential", "sweep", "matrix")

_MAX_UNIFORM_WASTE = 10_000  # how many times dearer than the mixture the uniform proposal may be

_Placement = tuple[complex, tuple[Complexes, Reals] | None]


@overload
def sample(
    model: Process, rng: Any = ..., method: str | None = ..., *, size: None = ..., proposal: str = ...,
    progress: Progress | None = ...,
) -> Complexes: ...  # fmt: skip
@overload
def sample(
    model: Process, rng: Any = ..., method: str | None = ..., *, size: int, proposal: str = ...,
    progress: Progress | None = ...,
) -> list[Complexes]: ...  # fmt: skip
def sample(
    model: Process,
    rng: Any = None,
    method: str | None = None,
    *,
    size: int | None = None,
    proposal: str = "mixture",
    progress: Progress | None = None,
) -> Complexes | list[Complexes]:
    """One exact sample of a model, or many independent ones.

    Args:
        model: the process.
        rng: a seed, or anything else that `numpy.random.default_rng` takes.
        method: "sequential", the default up to 2,000 points; "sweep", which goes ring by ring in N² time and is
            the default beyond; or "matrix", the eigenvalues of a Gaussian matrix, for `Truncated` and
            `TruncatedDisc`. All have the same law but give other points. `Modes` has only the first.
        size: how many samples to draw, which for small ones is much faster than a loop. Sample k has the points of
            `sample(model, seeds[k])`, where `seeds = numpy.random.default_rng(rng).integers(2**63, size=size)`.
            Together they may hold 100,000,000 points.
        proposal: "mixture", or "uniform" for the paper's proposal, which needs a disc and is always sequential.
        progress: a function that is called with `(done, total)` as the points arrive, or with `size` the samples.

    Returns:
        The points as a complex array, in the order placed. With `size`, a list of such arrays.

    Example:
        >>> from ginibre_core import Disc, Truncated, sample
        >>> sample(Truncated(3), rng=0).round(2)
        array([ 0.97+0.26j, -1.84-1.46j,  0.85-1.93j])
        >>> [len(points) for points in sample(Disc(radius=2), rng=0, size=5)]
        [3, 5, 3, 3, 5]
    """
    model = checked_process(model)
    method = default_method(model, proposal) if method is None else method
    if method not in METHODS:
        raise ValueError(f"method must be 'sequential', 'sweep' or 'matrix', got {method!r}")
    progress = progress or (lambda placed, total: None)
    if size is not None:
        seeds = checked_generator(rng).integers(2**63, size=_checked_sample_count(model, size))
        samples: list[Complexes] = []
        for group in sample_groups(model, seeds.tolist(), method, proposal):
            samples += group
            progress(len(samples), len(seeds))
        return samples
    if method == "sweep":
        return _swept(ginibre_only(model, "method='sweep'"), rng, proposal, progress)
    with explained_shortage(model, method):
        if method == "sequential":
            return _sequential(model, rng, proposal, progress)
        points = _eigenvalues(ginibre_only(model, "method='matrix'"), checked_generator(rng))
    progress(len(points), len(points))
    return points


def sample_groups(
    model: Process, seeds: Iterable[Any], method: str | None = None, proposal: str = "mixture"
) -> Iterator[list[Complexes]]:
    """The points of `sample` for each of `seeds`, lazily, in the lists that are drawn together."""
    waiting, usual = iter(seeds), method in (None, "sequential") and proposal == "mixture"
    size = lockstep.group_size(model) if usual and isinstance(model, Model) else 1
    while group := list(islice(waiting, size)):
        if len(group) >= lockstep.LEAST_SAMPLES and isinstance(model, Model):
            yield lockstep.together(model, [checked_generator(seed) for seed in group])
        else:
            yield [sample(model, seed, method, proposal=proposal) for seed in group]


def rings(model: Model, rng: Any = None) -> Generator[Ring, None, None]:
    """The sweep's rings from the centre outward, lazily.

    Args:
        model: the process.
        rng: a seed, or anything else that `numpy.random.default_rng` takes.

    Returns:
        A generator of `Ring`s. Together they hold the points of `sample(model, rng, "sweep")`.

    Example:
        >>> from ginibre_core import Truncated, rings
        >>> [(ring.radius, ring.placed) for ring in rings(Truncated(100), rng=0)]
        [(3.0, 8), (6.0, 34), (9.0, 82), (inf, 100)]
    """
    return _start_sweep(checked_model(model), rng)[1]


def steps(model: Process, rng: Any = None, given: Given | None = None, *, proposal: str = "mixture") -> Iterator[Step]:
    """The n + 1 states of the sequential sampler, lazily.

    Args:
        model: the process.
        rng: a seed, or anything else that `numpy.random.default_rng` takes.
        given: the first points, in any form that holds points; or a mapping from positions in the order of placing,
            so that `{4: 0.5j}` lets the sampler draw four and places the fifth. With a random count the modes are
            drawn first, so the result is conditional on the kept modes too.
        proposal: "mixture", or "uniform" for the paper's proposal, which needs a disc.

    Returns:
        An iterator of `Step`s. With nothing given, the last holds the points of `sample(model, rng, "sequential")`,
        which up to 2,000 points is the default.

    Raises:
        ValueError: if a given point is outside the support, repeated, one too many, of zero density, or packed with
            others too tightly to compute with. One that follows drawn points is checked against them only when the
            iterator reaches it.

    Example:
        >>> from ginibre_core import Truncated, steps
        >>> run = list(steps(Truncated(4), rng=0, given=[0.5j]))
        >>> [step.remaining for step in run]
        [4, 3, 2, 1, 0]
        >>> run[1].density([0.5j, 1]).round(3)  # no second point falls on the first
        array([0.   , 0.074])
    """
    choice, proposer = _start(checked_process(model), rng, proposal)
    fixed = checked_given(given, model, len(choice.kept))
    with explained_shortage(model, "sequential"):
        projection = Projection(proposer)
        directions = Directions(proposer.basis, projection.rows, model.rounding)
        # Leading points are placed now, so that an impossible one raises from this call.
        leading = _place_given(model, projection, directions, fixed)
    return _states(model, choice, projection, directions, _placements(model, projection, directions, fixed, leading))


def default_method(model: Process, proposal: str = "mixture") -> str:
    """The method that `sample`, the page and the commands take for `model` and `proposal` when given none."""
    can_sweep = isinstance(model, Model) and proposal == "mixture"
    return "sweep" if can_sweep and nominal_count(model) > limits.SEQUENTIAL_POINTS else "sequential"


def fastest_method(model: Model) -> str:
    """The quicker of "sequential" and "sweep". It depends on the model alone, so a seed still fixes the points."""
    # Measured: the two tie near 900 points, and sooner when thinning leaves fewer modes in the band.
    return "sequential" if mean_count(checked_model(model)) < 400 + 500 * model.thinning else "sweep"


def _check_size(method: str, count: int, limit: int) -> None:
    if count > limit:
        advice = f"; the sweep takes up to {limits.MAX_POINTS:,}" if count <= limits.MAX_POINTS else ""
        raise ValueError(f"{method} takes at most {limit:,} points, got {count:,}{advice}")


def _checked_sample_count(model: Process, size: int) -> int:
    size, each = limits.whole_number("size", size, 0, limits.MAX_SAMPLES), mean_count(model)
    if size * each > limits.MAX_TOTAL_POINTS:
        raise ValueError(
            f"{size:,} samples of {each:,} points pass the limit of {limits.MAX_TOTAL_POINTS:,} points in all; "
            f"draw at most {limits.MAX_TOTAL_POINTS // each:,} at a time"
        )
    return size


def checked_generator(rng: Any) -> np.random.Generator:
    """`numpy.random.default_rng(rng)`, with an error that says what `rng` may be."""
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"rng must be None, a whole number from 0 or a NumPy generator, got {rng!r}") from error


def _start(model: Process, rng: Any, proposal: str) -> tuple[ModeChoice, Proposer[KeptModes]]:
    _check_size("the sequential method", mean_count(model), limits.MAX_DENSE_POINTS)
    if proposal not in PROPOSERS:
        raise ValueError(f"proposal must be 'mixture' or 'uniform', got {proposal!r}")
    generator = checked_generator(rng)
    if isinstance(model, InWindow) and proposal == "mixture":
        choice = choose_modes(model, generator)
        return choice, FromModel(Kept(model, choice.kept), generator)
    model = ginibre_only(model, f"proposal={proposal!r}")
    if proposal == "uniform" and model.cut > _MAX_UNIFORM_WASTE * model.mode_count:
        raise ValueError(
            f"proposal='uniform' needs a disc of radius at most {math.isqrt(_MAX_UNIFORM_WASTE)}·√n; "
            f"use 'mixture' for {model!r}"
        )
    choice = choose_modes(model, generator)
    return choice, PROPOSERS[proposal](Basis(choice.kept, model.cut), generator)


def _sequential(model: Process, rng: Any, proposal: str, progress: Progress) -> Complexes:
    projection = Projection(_start(model, rng, proposal)[1])
    found = [np.empty(0, complex)]
    progress(0, projection.size)
    for batch in projection.draw_until(projection.size, finish_rows=False):
        found.append(batch.points[batch.accepted])
        progress(projection.placed, projection.size)
    return np.concatenate(found) / model.scale


def _start_sweep(model: Model, rng: Any) -> tuple[int, Generator[Ring, None, None]]:
    """How many points there will be, and their rings."""
    _check_size("the sweep", mean_count(model), limits.MAX_POINTS)
    generator = checked_generator(rng)
    kept = choose_modes(model, generator).kept
    return len(kept), sweep(model, kept, generator)


def _swept(model: Model, rng: Any, proposal: str, progress: Progress) -> Complexes:
    if proposal != "mixture":
        raise ValueError(f"the sweep takes only proposal='mixture', got {proposal!r}")
    total, drawn = _start_sweep(model, rng)
    found = []
    progress(0, total)
    for ring in drawn:
        found.append(ring.points)
        progress(ring.placed, total)
    return np.concatenate(found)


def _eigenvalues(model: Model, rng: np.random.Generator) -> Complexes:
    if not model.from_matrix or model.has_own_chances:
        raise ValueError(f"method='matrix' works for Truncated and TruncatedDisc only; leave it out for {model!r}")
    _check_size("the matrix method", model.mode_count, limits.MAX_DENSE_POINTS)
    points = np.linalg.eigvals(gaussian_matrix(model.mode_count, rng)).astype(complex)
    return points[model.contains(points)]


def _place_given(
    model: Process, projection: Projection, directions: Directions, fixed: dict[int, complex]
) -> list[complex]:
    """Place the caller's points that come next without a gap."""
    points: list[complex] = []
    while projection.placed + len(points) in fixed:
        points.append(fixed[projection.placed + len(points)])
    w = np.array(points, complex) * model.scale
    placed = projection.place(w, directions.basis)
    if placed < len(points):
        raise ValueError(
            f"given point {points[placed]} lies where the density is zero to within rounding, "
            "as it is on an earlier point; choose a place where it is positive"
        )
    if placed:
        directions.points[projection.placed - placed : projection.placed] = w
        directions.note_given(np.array([position for position in fixed if position < projection.placed]))
        if directions.is_rounded:
            projection.rows[projection.placed :] = directions.complement(projection.placed)
    return points


def _placements(
    model: Process, projection: Projection, directions: Directions, fixed: dict[int, complex], leading: list[complex]
) -> Iterator[_Placement]:
    """Each point in order, with its candidates and their draws unless the caller placed it."""
    yield from ((point, None) for point in leading)
    while projection.placed < projection.size:
        pause = min((position for position in fixed if position > projection.placed), default=projection.size)
        tried, draws = np.empty(0, complex), np.empty(0)
        for batch in projection.draw_until(pause):
            carried, start = len(tried), 0
            tried = frozen(np.concatenate([tried, batch.points / model.scale]))
            draws = frozen(np.concatenate([draws, batch.draws]))
            for accepted in batch.accepted:
                stop = carried + accepted + 1
                yield tried[stop - 1], (tried[start:stop], draws[start:stop])
                start = stop
            tried, draws = tried[start:], draws[start:]
        yield from ((point, None) for point in _place_given(model, projection, directions, fixed))


def _states(
    model: Process, choice: ModeChoice, projection: Projection, directions: Directions, placements: Iterator[_Placement]
) -> Iterator[Step]:
    size = projection.size
    densities = Densities(model, directions)
    points, given = np.empty(size, complex), np.zeros(size, bool)

    def state(placed: int, proposals: Proposals | None) -> Step:
        return Step(frozen(points[:placed]), size - placed, frozen(given[:placed]), choice, proposals, densities)

    yield state(0, None)
    spent = 0
    with explained_shortage(model, "sequential"):
        for index, (point, tried) in enumerate(placements):
            points[index], given[index] = point, tried is None
            directions.points[index] = point * model.scale
            yield state(index + 1, Proposals(*tried, index, spent, densities, projection.proposer) if tried else None)
            spent += len(tried[0]) if tried else 0
