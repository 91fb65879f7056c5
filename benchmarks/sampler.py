"""The core against eigenvalues, against the paper's algorithm and against a stored table."""

import tracemalloc
from collections import deque
from functools import partial
from itertools import islice

import numpy as np
from dppy.random_matrices import ginibre_sampler_full

from ginibre_core import Conditioned, Truncated, sample, steps

from . import baselines
from .report import HEADER, at_most, faster, side_by_side


def measure():
    yield HEADER
    rng = np.random.default_rng(0)
    for n, target in ((1000, 2.5), (2000, 3)):
        times = side_by_side(partial(sample, Conditioned(n, 1.0), rng), partial(ginibre_sampler_full, n), 5)
        yield faster(f"`sample`, N = {n:,}, against DPPy", *times, target)

    small, paper = Conditioned(9, 1.0), baselines.paper_sampler(9)
    times = side_by_side(
        lambda: [sample(small, rng) for _ in range(10_000)], lambda: [paper(rng) for _ in range(10_000)], 3
    )
    yield faster("`sample`, N = 9, 10,000 times, against the paper's algorithm", *times, 1)
    yield from many()
    yield from grids()


def many():
    rng = np.random.default_rng(0)

    def eigenvalues(size, n):
        return np.linalg.eigvals(rng.normal(scale=0.5**0.5, size=(size, n, 2 * n)).view(complex))

    for size, n in ((2000, 16), (20_000, 16), (500, 50)):
        times = side_by_side(partial(sample, Truncated(n), rng, size=size), partial(eigenvalues, size, n), 7)
        yield faster(f"{size:,} samples of {n} points, against NumPy's batched eigenvalues", *times, 1)


def grids():
    model, axis = Conditioned(300, 1.0), np.linspace(-1, 1, 400)

    def frames():
        return (step.density_grid(axis, axis) for step in steps(model, 0))

    tabled = baselines.table_run(sample(model, 0), axis)
    ours, theirs = next(islice(frames(), 20, None)), next(islice(tabled(), 20, None)).reshape(400, 400)
    np.testing.assert_allclose(ours[100:300, 100:300], theirs[100:300, 100:300], atol=1e-9)
    times = side_by_side(lambda: deque(frames(), 0), lambda: deque(tabled(), 0), 3)
    yield faster("`density_grid`, a whole run, N = 300, against a stored table", *times, 3)
    tracemalloc.start()
    deque(frames(), 0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    yield at_most("its peak memory", peak / 1e6, 150, "MB")
