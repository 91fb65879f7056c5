"""The speed of `fit`, against spatstat and as the pattern grows. Times are CPU time on one thread, on both sides."""

import math
import time
import tracemalloc
from statistics import median

import numpy as np
from threadpoolctl import threadpool_limits

from ginibre_core import Rectangle, fit, simulate

from .fit_spatstat import MISSING, spatstat
from .report import HEADER, duration, faster, verdict

SQUARE = Rectangle(0, 1, 0, 1)

_BETA = 0.5  # the most that spatstat's Gaussian family can match
_LINEAR = 1.2


def measure():
    yield HEADER
    with threadpool_limits(1):
        yield from against_spatstat()
        yield from growth()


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


def peak_memory(*arguments):
    tracemalloc.start()
    fit(*arguments)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak
