"""The error of β, the coverage of its interval and the false alarms of the tests, on simulated patterns."""

import math

import numpy as np
from threadpoolctl import threadpool_limits

from ginibre_core import Circle, Disc, Truncated, fit, sample, simulate

from .fit import POLYGONS, SQUARE
from .fit_spatstat import MISSING, spatstat
from .report import HEADER, verdict

BETAS = (0.3, 0.6, 0.9)

_WRONG = ("undecided", "uneven", "clustered", "regular", "misfit")
# A Monte Carlo test has the same level with 19 simulations as with 199; the rest buy power.
_SIMULATIONS = 19


def measure():
    yield HEADER
    with threadpool_limits(1):
        yield from error_and_coverage()
        yield from false_alarms()
        yield from no_window()
        yield from true_polygons()
        yield from own_samples()


def fitted(seed, count, n, beta, window=SQUARE, simulations=0):
    """`count` patterns of about `n` points, and their fits."""
    rng = np.random.default_rng([seed, n, round(100 * beta)])
    patterns = [simulate(window, n / window.area, beta, rng) for _ in range(count)]
    return patterns, [fit(z, window, simulations, rng) for z in patterns]


def share(what, outcomes, low, high):
    value, target = np.mean(outcomes), f"{low:.0%} to {high:.0%}" if low else f"≤ {high:.0%}"
    if high == 1:
        target = f"≥ {low:.0%}"
    return what, f"{value:.1%} of {len(outcomes)}", "", "", target, verdict(low <= value <= high)


def coverage(what, fits_by_beta):
    covered = [one.interval[0] <= beta <= one.interval[1] for beta, fits in fits_by_beta.items() for one in fits]
    return share(f"coverage, {what}", covered, 0.9, 0.99)


def error_and_coverage():
    runs = {beta: fitted(0, 300, 70, beta) for beta in BETAS}
    ours = np.array([[one.beta - beta for one in fits] for beta, (_, fits) in runs.items()])
    contrast = spatstat("contrast", [z for patterns, _ in runs.values() for z in patterns])
    theirs = None if contrast is None else contrast.reshape(ours.shape) - np.array(BETAS)[:, None]
    for index, name in [*((index, f"β = {beta}") for index, beta in enumerate(BETAS)), (..., "pooled")]:
        what, error = f"error of β, 70 points, {name}, against minimum contrast", math.sqrt(np.mean(ours[index] ** 2))
        if theirs is None:
            yield what, f"{error:.3f}", MISSING if index is ... else "", "", "", ""
            continue
        baseline = math.sqrt(np.mean(theirs[index] ** 2))
        judged = ("≤ 0.75", verdict(error <= 0.75 * baseline)) if index is ... else ("", "")
        yield what, f"{error:.3f}", f"{baseline:.3f}", f"{error / baseline:.2f}", *judged
    for beta, (_, fits) in runs.items():
        yield coverage(f"70 points, β = {beta}", {beta: fits})
    for beta in (0, 1):
        yield coverage(f"70 points, β = {beta}", {beta: fitted(1, 200, 70, beta)[1]})
    yield coverage("70 points in a circle", {beta: fitted(2, 100, 70, beta, Circle(0, 0, 1))[1] for beta in BETAS})
    yield coverage("400 points, in tiles", {beta: fitted(3, 70, 400, beta)[1] for beta in BETAS})


def false_alarms():
    poisson = fitted(4, 300, 70, 0, simulations=_SIMULATIONS)[1]
    tiled = fitted(5, 150, 200, 0, simulations=_SIMULATIONS)[1]
    ginibre = [one for beta in BETAS for one in fitted(6, 80, 70, beta, simulations=_SIMULATIONS)[1]]
    for name, fits in [("70 points", poisson), ("200 points, in tiles", tiled)]:
        yield share(f"false alarms against Poisson, {name}", [one.p_poisson <= 0.05 for one in fits], 0, 0.08)
    for name, fits in [("β = 0", poisson), ("β = 0.3, 0.6, 0.9", ginibre)]:
        yield share(f"false alarms of the envelope, {name}", [one.p_fit <= 0.05 for one in fits], 0, 0.08)
    every = poisson + tiled + ginibre
    yield share("a right model called wrong, for any reason", [one.finding in _WRONG for one in every], 0, 0.08)


def no_window():
    """Each case has 150 patterns of about 70 points, of which 50 are tested."""
    shapes = {"a disc": Circle(0, 0, 1)} | {name: POLYGONS[name] for name in ("a triangle", "a turned square")}
    cases = [(name, beta) for name in shapes for beta in (0.6, 1)] + [("`Truncated`", 1)]
    for seed, (name, beta) in enumerate(cases):
        rng, window, fits = np.random.default_rng([7, seed]), shapes.get(name), []
        for index in range(150):
            z = simulate(window, 70 / window.area, beta, rng) if window else sample(Truncated(70), rng)
            fits.append(fit(z, None, _SIMULATIONS if index < 50 else 0, rng))
        what, mean = f"no window, {name}, β = {beta}", np.mean([one.beta for one in fits])
        yield f"mean of β, {what}", f"{mean:.3f}", f"{beta}", "", "within 0.08", verdict(abs(mean - beta) <= 0.08)
        yield share(f"coverage, {what}", [one.interval[0] <= beta <= one.interval[1] for one in fits], 0.8, 1)
        yield share(f"called wrong, {what}", [one.finding in _WRONG for one in fits[:50]], 0, 0.1)


def true_polygons():
    for name, window in POLYGONS.items():
        yield coverage(f"70 points in {name}", {beta: fitted(8, 100, 70, beta, window)[1] for beta in (0.6, 1)})


def own_samples():
    """What `ginibre sample --model disc --radius R --seed 1 | ginibre fit -` does, but with no simulations."""
    radii = [*np.arange(3, 12, 0.5), *range(12, 31, 2), 40]
    fits = [fit(sample(Disc(radius), 1), simulations=0) for radius in radii]
    yield share("a sample of `Disc` called wrong, radius 3 to 40", [one.finding in _WRONG for one in fits], 0, 0.1)
