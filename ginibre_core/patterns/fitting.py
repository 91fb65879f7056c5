"""`fit`: the β-Ginibre process that best explains a pattern, and whether it explains it well."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..arrays import Complexes, as_points
from ..sampling.sampler import Progress, checked_generator
from . import verdict
from .envelope import LEVEL, Envelope, envelope_test
from .evenness import evenness
from .likelihood import Likelihood, Tick, curve, log_ratios, log_ratios_of_each, nodes
from .simulation import simulate
from .tiles import WHOLE_RECTANGLE, central_part, is_whole, tiled
from .windows import Window, centred_rectangle, checked_window, estimated_rectangle, on_one_line

MAX_SIMULATIONS = 9_999
LIKELIHOOD_POINTS = 100_000  # of a larger pattern, the central part with this many is used
ENVELOPE_POINTS = 400

_LEAST_POINTS = 3
_SMALL = 30
_STAND_IN_POINTS = 64
_THINNEST = 0.1  # of the mean spacing 1/√intensity
_LONGEST_PART = 150  # mean spacings; simulating a thin window costs by its length
_TWIN_WORK = 20  # simulating a point takes about as long as this many likelihood terms


@dataclass(frozen=True, eq=False)
class Fit:
    """What `fit` found. With `simulations=0` both p-values and the envelope are None."""

    n: int
    """How many different points lie in the window."""
    window: Window
    intensity: float
    """Points per unit area."""
    beta: float
    interval: tuple[float, float]
    """The 95% confidence interval of β."""
    p_poisson: float | None
    """The chance that independent points would seem to repel as much. Small means that these repel."""
    p_fit: float | None
    """The chance that the fitted model's L would stray as far. Small means that the model is wrong."""
    finding: verdict.Finding
    verdict: str
    notes: tuple[str, ...]
    likelihood: Likelihood = field(repr=False)
    envelope: Envelope | None = field(repr=False)


def fit(
    points: ArrayLike,
    window: Window | None = None,
    simulations: int = 199,
    rng: Any = None,
    *,
    progress: Progress | None = None,
) -> Fit:
    """Fit the stationary β-Ginibre process to `points` by likelihood, and test it.

    `window` is where points were looked for; without one a rectangle is estimated. Each of the two tests draws
    `simulations` patterns, using `rng`. `progress(done, total)` is called as the work goes on; it may raise to cancel.
    """
    simulations = limits.whole_number("simulations", simulations, 0, MAX_SIMULATIONS)
    generator = checked_generator(rng)
    z, window, notes = _observed(as_points(points), window)
    n = len(z)
    used, used_window, _ = _standard(*central_part(z, window, LIKELIHOOD_POINTS))
    pattern, betas = tiled(used, used_window), nodes(len(used))
    covered = sum(batch.size for tiles in pattern for batch in tiles.batches)
    part, part_window = central_part(z, window, _envelope_points(n, window))
    seen, seen_window, scale = _standard(part, part_window)
    stand_in = _stand_in(len(used), used_window)
    each = stand_in[0] * len(nodes(stand_in[0])) + _TWIN_WORK * len(part)
    tick = _ticker(progress, covered * len(betas) + simulations * each)

    ratios = log_ratios(pattern, betas, tick)
    likelihood = curve(betas, ratios, covered)
    if covered < n:
        notes.append(f"To save time, β was estimated from the {covered:,} most central of the {n:,} points.")
    p_poisson = p_fit = envelope = None
    if simulations:
        p_poisson = _poisson_test(ratios.max(), *stand_in, simulations, generator, tick)
        twins = _twins(seen_window, len(seen), likelihood.best, simulations, generator, tick)
        p_fit, envelope = envelope_test(seen, seen_window, likelihood.best, twins)
        if len(part) < n:
            notes.append(
                f"To save time, the envelope test used only the {len(part):,} most central points, in {part_window}."
            )
    tested = (simulations + 1) * LEVEL >= 1
    even = evenness(*_standard(z, window)[:2])
    found = verdict.finding(n, likelihood, even, p_poisson if tested else None, p_fit if tested else None, envelope)
    notes += _cautions(found, n, simulations, tested)
    if found not in ("few", "poisson") and 0 < likelihood.best < 5 * _grid_cell(z) * n / window.area:
        notes.append("The coordinates are rounded so coarsely that rounding alone could look like this much repulsion.")
    return Fit(
        n=n,
        window=window,
        intensity=n / window.area,
        beta=likelihood.best,
        interval=likelihood.interval,
        p_poisson=p_poisson,
        p_fit=p_fit,
        finding=found,
        verdict=verdict.sentence(found, n, likelihood, tested=tested),
        notes=tuple(notes),
        likelihood=likelihood,
        envelope=envelope and envelope.scaled(1 / scale),
    )


def _observed(given: Complexes, window: Window | None) -> tuple[Complexes, Window, list[str]]:
    """The different points in the window, with a note on each thing that was changed or assumed."""
    notes = []
    if window is None:
        inside = given
    elif len(inside := given[checked_window(window).contains(given)]) < len(given):
        notes.append(f"{_points(len(given) - len(inside))} outside the window and left out.")
    z = np.unique(inside)
    if len(z) < len(inside):
        notes.append(f"{_points(len(inside) - len(z))} at the same place as another and left out.")
    if len(z) < _LEAST_POINTS:
        where = f" in {window}, of {len(given):,} given" if window else ""
        raise ValueError(f"too few points to fit: it takes {_LEAST_POINTS} different ones, got {len(z)}{where}")
    if window is None:
        window = estimated_rectangle(z)
        notes.append(
            f"No window was given, so one was estimated from the points: {window}. "
            "A wrong window changes β a lot, so give the true one if you know it."
        )
    elif on_one_line(z):
        notes.append("The points lie on one line, while the model spreads them over the whole window.")
    if _breadth(len(z), window) < _THINNEST:
        raise ValueError(
            f"the points lie almost on one line: {window} is {2 * window.inradius:.3g} wide, and a fit in the plane "
            f"needs at least {_THINNEST:g} of their mean spacing, which is {math.sqrt(window.area / len(z)):.3g}"
        )
    return z, window, notes


def _breadth(n: int, window: Window) -> float:
    """The window's least width, in mean spacings."""
    return 2 * window.inradius * math.sqrt(n) / math.sqrt(window.area)


def _envelope_points(n: int, window: Window) -> int:
    return min(ENVELOPE_POINTS, round(_LONGEST_PART * _breadth(n, window)))


def _grid_cell(z: Complexes) -> float:
    """The area of a cell of the grid that the points were rounded to, or 0 if they were not."""
    area = 1.0
    for values in (z.real, z.imag):
        gaps = np.diff(np.unique(values))
        if not 0 < len(gaps) < len(z) - 1 or np.abs((gaps / gaps.min() + 0.5) % 1 - 0.5).max() > 0.01:
            return 0
        area *= gaps.min()
    return area


def _points(count: int) -> str:
    return "1 point was" if count == 1 else f"{count:,} points were"


def _standard(z: Complexes, window: Window) -> tuple[Complexes, Window, float]:
    """The pattern moved to 0 and scaled to intensity 1/π, and the factor that does it."""
    scale = math.sqrt(math.pi * len(z)) / math.sqrt(window.area)
    moved, centred = (z - window.centre) * scale, window.centred(scale)
    strays = ~centred.contains(moved)  # rounding can push a point on the edge over it
    moved[strays] = centred.from_square(*np.clip(centred.to_square(moved[strays]), 0, 1))
    return moved, centred, scale


def _ticker(progress: Progress | None, total: int) -> Tick:
    done = 0

    def tick(work: int) -> None:
        nonlocal done
        done += work
        if progress:
            progress(done, total)

    tick(0)
    return tick


def _stand_in(n: int, window: Window) -> tuple[int, Window]:
    """The size and window of the Poisson patterns. Under Poisson the largest likelihood ratio is settled by the few
    closest pairs, so its law hardly depends on either, and small patterns can stand in for a large one."""
    if n <= WHOLE_RECTANGLE and is_whole(n, window):
        return n, window
    n = min(n, _STAND_IN_POINTS)
    return n, centred_rectangle(math.sqrt(math.pi * n), math.sqrt(math.pi * n))


def _poisson_test(ratio: float, n: int, window: Window, count: int, rng: np.random.Generator, tick: Tick) -> float:
    """The share of uniform patterns whose best β beats Poisson by as much, the observed one included."""
    ratios = log_ratios_of_each(window.from_square(*rng.random((2, count, n))), window, nodes(n), tick)
    return (1 + int((np.maximum(ratios.max(axis=1), 0) >= ratio).sum())) / (1 + count)


def _twins(
    window: Window, n: int, beta: float, count: int, rng: np.random.Generator, tick: Tick
) -> Iterator[Complexes]:
    for _ in range(count):
        yield simulate(window, 1 / math.pi, beta, rng)
        tick(_TWIN_WORK * n)


def _cautions(found: verdict.Finding, n: int, simulations: int, tested: bool) -> Iterator[str]:
    if n < _SMALL:
        yield f"{n} points are too few to pin β down, or to notice a wrong model unless it is very wrong."
    if found in ("uneven", "clustered", "regular", "misfit"):
        yield "Since the model does not fit, β and its interval only name the nearest member of the family."
    if found in ("uneven", "clustered"):
        yield (
            "Clusters, an uneven intensity and a window that the points do not fill can look alike in one pattern. "
            "Try a window that they fill evenly."
        )
    if found == "clustered" and simulations:
        yield "The test against Poisson looks only for repulsion, so clustered points pass it."
    if simulations and not tested:
        yield f"Neither test can reach the 5% level with fewer than 19 simulations, and this fit had {simulations}."
    if tested and found in ("repelling", "poisson"):
        yield "The model was tested on the points that it was fitted to, which makes that test lenient."
