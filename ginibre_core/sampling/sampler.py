"""`sample` and `steps`: the finished points, or the states on the way to them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, overload

import numpy as np

from .. import limits
from ..arrays import Points, Reals, frozen
from ..basis import Basis
from ..process import NotOffered, Process, Progress, needs
from ..proposer import Proposer
from .coins import ModeChoice, choose_modes, mean_count
from .densities import Densities
from .directions import Directions
from .given import Given, checked_given
from .memory import check_size, explained_shortage
from .projection import Projection
from .step import Proposals, Step

_Placement = tuple[Any, tuple[Points, Reals] | None]


@overload
def sample(
    model: Process, rng: Any = ..., method: str | None = ..., *, size: None = ..., proposal: str = ...,
    progress: Progress | None = ...,
) -> Points: ...  # fmt: skip
@overload
def sample(
    model: Process, rng: Any = ..., method: str | None = ..., *, size: int, proposal: str = ...,
    progress: Progress | None = ...,
) -> list[Points]: ...  # fmt: skip
@needs(Process)
def sample(
    model: Process,
    rng: Any = None,
    method: str | None = None,
    *,
    size: int | None = None,
    proposal: str = "mixture",
    progress: Progress | None = None,
) -> Points | list[Points]:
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
        The points as an array, in the order placed; in the plane they are complex. With `size`, a list of such arrays.

    Example:
        >>> from ginibre_core import Disc, Truncated, sample
        >>> sample(Truncated(3), rng=0).round(2)
        array([ 0.97+0.26j, -1.84-1.46j,  0.85-1.93j])
        >>> [len(points) for points in sample(Disc(radius=2), rng=0, size=5)]
        [3, 5, 3, 3, 5]
    """
    if method is None:
        method = model.default_method() if proposal == "mixture" else "sequential"
    elif method != "sequential":
        _check_offered(model, "method", method, ["sequential", *model.other_methods()])
        if proposal != "mixture":
            raise ValueError(f"the {method} method takes only proposal='mixture', got {proposal!r}")
    progress = progress or (lambda placed, total: None)
    if size is not None:
        seeds = checked_generator(rng).integers(2**63, size=_checked_sample_count(model, size))
        samples: list[Points] = []
        for group in sample_groups(model, seeds.tolist(), method, proposal):
            samples += group
            progress(len(samples), len(seeds))
        return samples
    if method == "sequential":
        return _sequential(model, rng, proposal, progress)
    return model.other_methods()[method].draw(checked_generator(rng), progress)


def sample_groups(
    model: Process, seeds: Iterable[Any], method: str | None = None, proposal: str = "mixture"
) -> Iterator[list[Points]]:
    """The points of `sample` for each of `seeds`, lazily, in the lists that are drawn together."""
    waiting, usual = iter(seeds), method in (None, "sequential") and proposal == "mixture"
    lockstep = model.lockstep() if usual else None
    while group := list(islice(waiting, lockstep.most if lockstep else 1)):
        if lockstep and len(group) >= lockstep.least:
            yield lockstep.draw([checked_generator(seed) for seed in group])
        else:
            yield [sample(model, seed, method, proposal=proposal) for seed in group]


@needs(Process)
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
    choice, proposer = _start(model, rng, proposal)
    fixed = checked_given(given, model, len(choice.kept))
    with explained_shortage(model, "sequential"):
        projection = Projection(proposer)
        directions = Directions(proposer.basis, projection.rows)
        # Leading points are placed now, so that an impossible one raises from this call.
        leading = _place_given(model, projection, directions, fixed)
    return _states(model, choice, projection, directions, _placements(model, projection, directions, fixed, leading))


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


def _start(model: Process, rng: Any, proposal: str) -> tuple[ModeChoice, Proposer[Basis]]:
    check_size(model, "sequential", mean_count(model))
    proposers = {"mixture": model.proposer, **model.other_proposers()}
    _check_offered(model, "proposal", proposal, [*proposers])
    generator = checked_generator(rng)
    choice = choose_modes(model, generator)
    return choice, proposers[proposal](model.basis(choice.kept), generator)


def _check_offered(model: Process, option: str, asked: str, offered: list[str]) -> None:
    if asked not in offered:
        raise NotOffered(f"{option} must be {' or '.join(map(repr, offered))} for {model!r}, got {asked!r}")


def _sequential(model: Process, rng: Any, proposal: str, progress: Progress) -> Points:
    with explained_shortage(model, "sequential"):
        projection = Projection(_start(model, rng, proposal)[1])
        found: list[Points] = [np.empty(0, model.space.dtype)]
        progress(0, projection.size)
        for batch in projection.draw_until(projection.size, finish_rows=False):
            found.append(batch.points[batch.accepted])
            progress(projection.placed, projection.size)
    return np.concatenate(found)


def _place_given(model: Process, projection: Projection, directions: Directions, fixed: dict[int, Any]) -> list[Any]:
    """Place the caller's points that come next without a gap."""
    points: list[Any] = []
    while projection.placed + len(points) in fixed:
        points.append(fixed[projection.placed + len(points)])
    placed = projection.place(np.array(points, model.space.dtype), directions.basis)
    if placed < len(points):
        raise ValueError(
            f"given point {points[placed]} lies where the density is zero to within rounding, "
            "as it is on an earlier point; choose a place where it is positive"
        )
    if placed:
        directions.points[projection.placed - placed : projection.placed] = points
        directions.note_given(np.array([position for position in fixed if position < projection.placed]))
        if directions.is_rounded:
            projection.rows[projection.placed :] = directions.complement(projection.placed)
    return points


def _placements(
    model: Process, projection: Projection, directions: Directions, fixed: dict[int, Any], leading: list[Any]
) -> Iterator[_Placement]:
    """Each point in order, with its candidates and their draws unless the caller placed it."""
    yield from ((point, None) for point in leading)
    while projection.placed < projection.size:
        pause = min((position for position in fixed if position > projection.placed), default=projection.size)
        tried: Points = np.empty(0, model.space.dtype)
        draws = np.empty(0)
        for batch in projection.draw_until(pause):
            carried, start = len(tried), 0
            tried = frozen(np.concatenate([tried, batch.points]))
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
    points, given = directions.points, np.zeros(size, bool)

    def state(placed: int, proposals: Proposals | None) -> Step:
        return Step(frozen(points[:placed]), size - placed, frozen(given[:placed]), choice, proposals, densities)

    yield state(0, None)
    spent = 0
    with explained_shortage(model, "sequential"):
        for index, (point, tried) in enumerate(placements):
            points[index], given[index] = point, tried is None
            yield state(index + 1, Proposals(*tried, index, spent, densities, projection.proposer) if tried else None)
            spent += len(tried[0]) if tried else 0
