"""Time and peak memory as N grows."""

import math
import tracemalloc
from functools import partial

from ginibre_core import Conditioned, Disc, sample

from .report import duration, seconds

SIZES = (500, 1000, 2000, 5000, 10_000)


def measure():
    yield "N", "`Conditioned`", "power of N", "peak memory", "power of N", "`Disc`, R² = N"
    previous = None
    for n in SIZES:
        repeats = 3 if n <= 2000 else 1
        tracemalloc.start()
        taken = min(seconds(partial(sample, Conditioned(n, 1.0), seed, "sequential")) for seed in range(repeats))
        peak = tracemalloc.get_traced_memory()[1]
        disc = min(seconds(partial(sample, Disc(math.sqrt(n)), seed, "sequential")) for seed in range(repeats))
        tracemalloc.stop()
        powers = ["", ""]
        if previous:
            growth = math.log(n / previous[0])
            powers = [
                f"{math.log(now / before) / growth:.2f}"
                for now, before in zip((taken, peak), previous[1:], strict=True)
            ]
        previous = n, taken, peak
        yield f"{n:,}", duration(taken), powers[0], f"{peak / 1e6:,.0f} MB", powers[1], f"{disc / taken:.2f}× the time"
