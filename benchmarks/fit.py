"""The speed of `fit`, against spatstat and as the pattern grows. Times are CPU time on one thread, on both sides."""

import math
import time
import tracemalloc
from statistics import median

import numpy as np
from threadpoolctl import threadpool_limits

from ginibre_core import Polygon, Rectangle, fit, simulate

from .fit_spatstat import MISSING, spatstat
from .report import HEADER, duration, faster, verdict, within

SQUARE = Rectangle(0, 1, 0, 1)
POLYGONS = {
    "a triangle": Polygon([0, 1, np.exp(1j * math.pi / 3)]),
    "a turned square": Polygon(np.exp(0.6j) * np.array([0, 1, 1 + 1j, 1j])),
    "an L": Polygon([0, 2, 2 + 1j, 1 + 1j, 1 + 2j, 2j]),
    "a square with a hole": Polygon([0, 3, 3 + 3j, 3j], [[1 + 1j, 2 + 1j, 2 + 2j, 1 + 2j]]),
}

_BETA = 0.5  # the most that spatstat's Gaussian family can match
_LINEAR = 1.2


def measure():
    yield HEADER
    with threadpool_limits(1):
        yield from against_spatstat()
        yield from growth()
        yield from polygons()


def cpu_seconds(*arguments):
    started = time.process_time()
    fit(*arguments, rng=0)
    return time.process_time() - started


def against_spatstat():
    patterns = [simulate(SQUARE, 70, _BETA, seed) for seed in range(7)]
    alone, whole = median(cpu_seconds(z, SQUARE, 0) for z in patterns), cpu_seconds(patterns[0], SQUARE, 199)
    names = "the estimate alone, 70 points, against `dppm`", "the whole report, against 199 simulations from `dppm`"
    theirs = spatstat("times", patterns)
    for index, (ours, target) in enumerate([(alone, 1), (whole, 5)]):
        if theirs is None:
            yield names[index], duration(ours), MISSING, "", f"≥ {target}×", ""
        else:
            yield faster(names[index], ours, theirs[index], target)


def growth():
    """The same sample of 10,000 points is cut down to 1,000, and repeated to make 100,000."""
    z = simulate(SQUARE, 10_000, _BETA, 0)
    corner = Rectangle(0, math.sqrt(0.1), 0, math.sqrt(0.1))
    cases = [(z, SQUARE, 0), (z[corner.contains(z)], corner, 0)]
    times = [min(cpu_seconds(*case) for _ in range(3)) for case in cases]
    for what, show, (large, small) in [
        ("time", duration, times),
        ("peak memory", lambda size: f"{size / 1e6:.0f} MB", [peak_memory(*case) for case in cases]),
    ]:
        power = math.log(large / small) / math.log(len(z) / len(cases[1][0]))
        name = f"{what} of the estimate, 10,000 points against 1,000"
        yield name, show(large), show(small), f"n^{power:.2f}", f"≤ n^{_LINEAR}", verdict(power <= _LINEAR)
    copies = np.concatenate([z + complex(column, row) for column in range(5) for row in range(2)])
    yield "the whole report, 100,000 points", duration(cpu_seconds(copies, Rectangle(0, 5, 0, 2), 199)), *[""] * 4


def polygons():
    """The slowest polygon against a square. Uniform points are quick to draw, and cost the fit the same."""

    def cost(window, n):
        z = simulate(window, n / window.area, 0, 0)
        return min(cpu_seconds(z, window, 0) for _ in range(3 if n < 10_000 else 1))

    rim = Polygon(np.exp(2j * math.pi * np.arange(10_000) / 10_000))
    times = {n: max(cost(window, n) for window in [*POLYGONS.values(), rim]) for n in (70, 1000, 10_000)}
    for n, slowest in times.items():
        yield within(f"the estimate in a polygon against a square, {n:,} points", slowest, cost(SQUARE, n), 5)
    power = math.log10(times[10_000] / times[1000])
    name, shown = "time in a polygon, 10,000 points against 1,000", map(duration, (times[10_000], times[1000]))
    yield name, *shown, f"n^{power:.2f}", f"≤ n^{_LINEAR}", verdict(power <= _LINEAR)


def peak_memory(*arguments):
    tracemalloc.start()
    fit(*arguments)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak
