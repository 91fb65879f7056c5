"""`fit`: the β-Ginibre process that best explains a pattern, and whether it explains it well."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..arrays import Complexes, as_points
from ..process import Progress
from ..sampling.sampler import checked_generator
from ..spaces.polygon import Polygon
from ..spaces.windows import Circle, Rectangle, Window, centred_rectangle, checked_window, on_one_line, place_name
from . import outliers, premises, verdict
from .default_window import window_and_reason
from .envelope import LEVEL, Envelope, envelope_test
from .evenness import evenness
from .likelihood import Likelihood, Tick, curve, log_ratios, log_ratios_of_each, nodes
from .outliers import Suspects
from .simulation import simulate
from .tiles import WHOLE_RECTANGLE, Tiles, central_part, is_whole, tiled

MAX_SIMULATIONS = 9_999
LIKELIHOOD_POINTS = 100_000  # of a larger pattern, the central part with this many is used
ENVELOPE_POINTS = 400

_LEAST_POINTS = 3
_STAND_IN_POINTS = 64
_THINNEST = 0.1  # of the mean spacing 1/√intensity
_LONGEST_PART = 150  # mean spacings; simulating a thin window costs by its length
_LARGEST_BOX = 1200  # points; simulating a polygon costs by its box, however little of that it fills
_TWIN_WORK = 20  # simulating a point takes about as long as this many likelihood terms


@dataclass(frozen=True, eq=False)
class Fit:
    """What `fit` found.

    Attributes:
        n: how many different points lie in the window.
        window: the one given, or the one estimated.
        intensity: points per unit area.
        beta: the estimate, from 0 (Poisson) to 1 (Ginibre).
        interval: its 95% confidence interval.
        p_poisson: the chance that independent points would seem to repel as much. Small means that these repel.
            Clustered points pass this test. None with `simulations=0`, as are `p_fit` and `envelope`.
        p_fit: the chance that the fitted model's L would stray as far. Small means that the model is wrong.
        finding: the verdict in a word: "few", "uneven", "clustered", "regular", "misfit", "repelling" or "poisson";
            or "undecided", if the window, the rounding or a few faulty points leave no verdict possible.
        verdict: the same in a sentence, or why there is none.
        notes: a note on each thing that was assumed, left out or done on a part.
        likelihood: `beta`, a grid from 0 to 1, `relative`, the log-likelihood there less its peak, and `drop`, how
            far down the interval ends.
        envelope: the distances `r`, and the curves of L at them: `observed`, `low`, `high` and `model`.
        suspects: None, or the near `repeats` and far `strays` that may be faults, with `beta` and `interval` without
            them. One of the notes says the same.
    """

    n: int
    window: Window
    intensity: float
    beta: float
    interval: tuple[float, float]
    p_poisson: float | None
    p_fit: float | None
    finding: verdict.Finding
    verdict: str
    notes: tuple[str, ...]
    likelihood: Likelihood = field(repr=False)
    envelope: Envelope | None = field(repr=False)
    suspects: Suspects | None = field(default=None, repr=False)


def fit(
    points: ArrayLike,
    window: Window | None = None,
    simulations: int = 199,
    rng: Any = None,
    *,
    progress: Progress | None = None,
) -> Fit:
    """Fit the stationary β-Ginibre process to a pattern by likelihood, and test it.

    Args:
        points: complex numbers, a real table of shape (n, 2) or a data frame, in any units. Exact repeats, and points
            outside the window, are left out with a note.
        window: where points were looked for, as a `Rectangle`, a `Circle` or a `Polygon`. The default is
            `estimated_window(points)`.
        simulations: how many patterns each of the two tests draws, up to 9,999. They need 19 to reach the 5% level.
            0 gives the estimate alone, which takes no random numbers.
        rng: a seed or a NumPy `Generator`, for the tests.
        progress: a function that is called with `(done, total)`. It may raise an exception to cancel.

    Returns:
        A `Fit`. Read its `verdict` and `notes` first, then `beta` and `interval`.

    Raises:
        ValueError: for a NaN, fewer than 3 different points, points on one line, or a window narrower
            than a tenth of the mean spacing 1/√intensity.

    Example:
        >>> from ginibre_core import Rectangle, fit, simulate
        >>> plot = Rectangle(0, 10, 0, 10)
        >>> result = fit(simulate(plot, intensity=1, beta=0.7, rng=0), plot, simulations=19, rng=0)
        >>> low, high = result.interval
        >>> result.finding, low < 0.7 < high
        ('repelling', True)
    """
    simulations = limits.whole_number("simulations", simulations, 0, MAX_SIMULATIONS)
    generator = checked_generator(rng)
    given, is_estimated = as_points(points), window is None
    z, window, notes = _observed(given, window)
    n = len(z)
    used, used_window, _ = _standard(*central_part(z, window, LIKELIHOOD_POINTS))
    pattern, betas = tiled(used, used_window), nodes(len(used))
    covered = _size(pattern)
    part, part_window = central_part(z, window, _envelope_points(n, window))
    stand_in = _stand_in(len(used), used_window)
    each = stand_in[0] * len(nodes(stand_in[0])) + _TWIN_WORK * len(part)
    tick = _ticker(progress, covered * len(betas) + simulations * each)

    ratios = log_ratios(pattern, betas, tick)
    likelihood = curve(betas, ratios, covered)
    if covered < n:
        notes.append(f"To save time, β was estimated from the {covered:,} most central of the {n:,} points.")
    doubtful = _suspects(given, z, window, is_estimated, tick)
    p_poisson = p_fit = envelope = None
    if simulations:
        p_poisson = _poisson_test(ratios.max(), *stand_in, simulations, generator, tick)
        seen, seen_window, scale = _standard(part, part_window)
        twins = _twins(seen_window, len(seen), likelihood.best, simulations, generator, tick)
        p_fit, envelope = envelope_test(seen, seen_window, likelihood.best, twins)
        envelope = envelope.scaled(1 / scale)
        if len(part) < n:
            notes.append(
                f"To save time, the envelope test used only the {len(part):,} most central points, in {part_window}."
            )
    tested = (simulations + 1) * LEVEL >= 1
    even = evenness(*_standard(z, window)[:2])
    found = verdict.finding(n, likelihood, even, p_poisson if tested else None, p_fit if tested else None, envelope)
    reason = premises.faults(doubtful, likelihood)
    if not (reason or even.is_lattice):  # a lattice shows in any window, and is its own grid
        reason = premises.gap(given, window, likelihood.best) if is_estimated else premises.small_part(z, window)
        if reason and is_estimated:
            notes.append(premises.GAP_NOTE)
        if found in ("regular", "misfit", "repelling"):
            reason = reason or premises.rounding(z, window, likelihood.best)
    found = "undecided" if reason else found
    sentence = f"No verdict: {reason}" if reason else verdict.sentence(found, n, likelihood, tested=tested)
    if doubtful:
        notes.append(doubtful.note())
    notes += verdict.caveats(found, n, simulations, tested)
    notes += verdict.evenness_notes(found, n, window, even, tested)
    return Fit(
        n=n,
        window=window,
        intensity=n / window.area,
        beta=likelihood.best,
        interval=likelihood.interval,
        p_poisson=p_poisson,
        p_fit=p_fit,
        finding=found,
        verdict=sentence,
        notes=tuple(notes),
        likelihood=likelihood,
        envelope=envelope,
        suspects=doubtful,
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
        window, why = window_and_reason(z)
        if why:
            count, z = len(z), z[window.contains(z)]
            why += f" It lies a little inside the outermost points, and leaves out {count - len(z):,} of {count:,}. "
        notes.append(
            f"No window was given, so one was estimated from the points: {window}. {why}"
            "A wrong window changes β a lot, so give the true one if you know it."
        )
    elif on_one_line(z):
        raise ValueError("the points lie on one line, while the model spreads them over the whole window")
    if _breadth(len(z), window) < _THINNEST:
        far = ", ".join(place_name(point, window.inradius) for point in z[outliers.strays(z)][:3])
        raise ValueError(
            f"the points lie almost on one line: {window} is {2 * window.inradius:.3g} wide, and a fit in the plane "
            f"needs at least {_THINNEST:g} of their mean spacing, which is {math.sqrt(window.area / len(z)):.3g}"
            + (f"; look at {far}, far from all the rest" if far else "")
        )
    return z, window, notes


def _size(pattern: list[Tiles]) -> int:
    return sum(batch.size for tiles in pattern for batch in tiles.batches)


def _suspects(given: Complexes, z: Complexes, window: Window, is_estimated: bool, tick: Tick) -> Suspects | None:
    """Those of the points `z`, fitted in `window`, that look like faults, with a second fit without them."""
    strays = z[outliers.strays(z)] if is_estimated else z[:0]
    if len(strays):
        z = z[~np.isin(z, strays)]
        window = window_and_reason(z)[0]
        z = z[window.contains(z)]
    pairs = outliers.near_repeats(z, window.area)
    if not (len(strays) or len(pairs)) or _breadth(len(z), window) < _THINNEST:
        return None
    different, firsts = np.unique(given, return_index=True)
    repeats = sorted(map(sorted, firsts[np.searchsorted(different, z[pairs])].tolist()))
    without = _likelihood(z[~np.isin(z, given[[second for _, second in repeats]])], window, tick)
    if repeats and not outliers.are_faults(z, pairs, window.area, without):
        if not len(strays):
            return None
        repeats, without = [], _likelihood(z, window, tick)
    far = np.flatnonzero(np.isin(given, strays)).tolist()
    spacing = math.sqrt(window.area / len(z))
    places = tuple(place_name(given[index], spacing) for index in [*(first for first, _ in repeats), *far])
    return Suspects(tuple(map(tuple, repeats)), tuple(far), places, without.best, without.interval)


def _likelihood(z: Complexes, window: Window, tick: Tick) -> Likelihood:
    """For a second fit. Its work is not in the total, but it can be cancelled."""
    used, used_window, _ = _standard(*central_part(z, window, LIKELIHOOD_POINTS))
    pattern, betas = tiled(used, used_window), nodes(len(used))
    return curve(betas, log_ratios(pattern, betas, lambda _: tick(0)), _size(pattern))


def _breadth(n: int, window: Window) -> float:
    """The window's least width, in mean spacings."""
    return 2 * window.inradius * math.sqrt(n) / math.sqrt(window.area)


def _envelope_points(n: int, window: Window) -> int:
    if isinstance(window, Polygon) and window.box.area / window.area * min(n, ENVELOPE_POINTS) > _LARGEST_BOX:
        return min(ENVELOPE_POINTS, max(round(math.sqrt(_LARGEST_BOX) * _breadth(n, window)), verdict.SMALL))
    return min(ENVELOPE_POINTS, round(_LONGEST_PART * _breadth(n, window)))


def _points(count: int) -> str:
    return "1 point was" if count == 1 else f"{count:,} points were"


def _standard(z: Complexes, window: Window) -> tuple[Complexes, Window, float]:
    """The pattern moved to 0 and scaled to intensity 1/π, and the factor that does it."""
    scale = math.sqrt(math.pi * len(z)) / math.sqrt(window.area)
    moved, centred = (z - window.centre) * scale, window.centred(scale)
    if isinstance(centred, Rectangle | Circle):  # a polygon's tiles take a point that rounding put outside
        over = ~centred.contains(moved)
        moved[over] = centred.from_square(*np.clip(centred.to_square(moved[over]), 0, 1))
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


def _stand_in(n: int, window: Window) -> tuple[int, Rectangle | Circle]:
    """The size and window of the Poisson patterns. Under Poisson the largest likelihood ratio is settled by the few
    closest pairs, so its law hardly depends on either, and small patterns can stand in for a large one."""
    if isinstance(window, Rectangle | Circle) and n <= WHOLE_RECTANGLE and is_whole(n, window):
        return n, window
    n = min(n, _STAND_IN_POINTS)
    return n, centred_rectangle(math.sqrt(math.pi * n), math.sqrt(math.pi * n))


def _poisson_test(
    ratio: float, n: int, window: Rectangle | Circle, count: int, rng: np.random.Generator, tick: Tick
) -> float:
    """The share of uniform patterns whose best β beats Poisson by as much, the observed one included."""
    ratios = log_ratios_of_each(window.from_square(*rng.random((2, count, n))), window, nodes(n), tick)
    return (1 + int((np.maximum(ratios.max(axis=1), 0) >= ratio).sum())) / (1 + count)


def _twins(
    window: Window, n: int, beta: float, count: int, rng: np.random.Generator, tick: Tick
) -> Iterator[Complexes]:
    for _ in range(count):
        yield simulate(window, 1 / math.pi, beta, rng)
        tick(_TWIN_WORK * n)
