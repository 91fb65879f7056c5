"""The sweep against eigenvalues and the sequential method, and one very large sample against the theory."""

import math
import time
import tracemalloc
from functools import partial

import numpy as np
from scipy import integrate, spatial, special

from ginibre_core import Disc, Truncated, sample, theory
from ginibre_core.ginibre.sweep import ring_edges

from .report import HEADER, duration, faster, seconds, verdict, within

LARGE = 50_000


def traced(model, method):
    """The seconds that a sample takes, its peak memory in bytes, and its points."""
    tracemalloc.start()
    started = time.perf_counter()
    points = sample(model, 0, method)
    taken, peak = time.perf_counter() - started, tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return taken, peak, points


def megabytes(size):
    return f"{size / 1e6:,.0f} MB"


def measure():
    from dppy.random_matrices import ginibre_sampler_full

    yield HEADER
    small, middle, large = (traced(Truncated(n), "sweep") for n in (5000, 10_000, 20_000))
    yield faster("N = 5,000, against DPPy", small[0], seconds(partial(ginibre_sampler_full, 5000)), 12)
    sequential = traced(Truncated(10_000), "sequential")
    yield faster("N = 10,000, against the sequential method", middle[0], sequential[0], 5)
    share = middle[1] / sequential[1]
    yield (
        "its peak memory",
        *map(megabytes, (middle[1], sequential[1])),
        f"{share:.2f}×",
        "≤ 0.5×",
        verdict(share <= 0.5),
    )
    for index, (what, show, target) in enumerate([("time", duration, 2.1), ("peak memory", megabytes, 1.2)]):
        power = math.log(large[index] / small[index], 4)
        row = f"{what}, N = 20,000 against 5,000", show(large[index]), show(small[index])
        yield *row, f"N^{power:.2f}", f"≤ N^{target}", verdict(power <= target)
    yield within("`Disc`, R² = 10,000, against N = 10,000", traced(Disc(100), "sweep")[0], middle[0], 1.25)


def check_large():
    yield "what", "measured", "theory", "standard deviations away", "under 4"
    model = Truncated(LARGE)
    taken, peak, points = traced(model, "sweep")
    yield f"N = {len(points):,}", f"{duration(taken)}, {megabytes(peak)}", "", "", ""
    for what, found, mean, deviation in statistics(model, points):
        away = (found - mean) / deviation
        yield what, f"{found:,.6g}", f"{mean:,.6g}", f"{away:+.1f}", verdict(abs(away) < 4)


def statistics(model, z):
    """(name, value, its mean, its standard deviation), for a sample of `Truncated`."""
    n, radii = model.n, np.abs(z)
    order = n * (n + 1) / 2
    yield "Σ \\|z\\|² − N(N + 1)/2", np.sum(radii**2) - order, 0, math.sqrt(order)
    for share in (0.25, 0.5, 0.75, 1):
        r = share * math.sqrt(n)
        law = float(theory.count_mean(model, r)), math.sqrt(theory.count_variance(model, r))
        yield f"points within {share:g}·√N", np.sum(radii < r), *law

    # E|Σ z^k|² is the sum of (j + k)!/j! over the last k modes, and each ratio is close to a unit exponential.
    powers = [
        abs(np.sum((z / math.sqrt(n)) ** k)) ** 2
        / np.exp(special.gammaln(last + k) - special.gammaln(last) - k * math.log(n)).sum()
        for k in range(1, 101)
        for last in [np.arange(n - k, n) + 1]
    ]
    yield "\\|Σ zᵏ\\|² over its mean, averaged for k ≤ 100", np.mean(powers), 1, 0.1

    bulk = math.sqrt(n) - 5
    taper = np.maximum(1 - (radii / bulk) ** 2, 0) ** 2
    for wavenumber in (0.5, 1, 2):
        waves = wavenumber * np.exp(1j * np.pi * np.arange(40) / 40)
        found = np.mean(np.abs(np.exp(1j * np.outer(waves.conj(), z).real) @ taper) ** 2) / (bulk**2 / 5)
        mean = float(theory.structure_factor(model, wavenumber, bulk=True))
        yield f"structure factor at {wavenumber:g}", found, mean, mean / math.sqrt(len(waves))

    # Counts of close pairs are given Poisson's deviation, which is near enough for events this rare.
    pairs = radii[spatial.KDTree(np.column_stack([z.real, z.imag])).query_pairs(0.7, output_type="ndarray")]
    mean = bulk**2 / (2 * math.pi) * float(theory.ripley_k(model, 0.7, bulk=True))
    yield "pairs closer than 0.7", np.sum(pairs < bulk) / 2, mean, math.sqrt(mean)
    edges = np.array([edge for edge in ring_edges(model) if edge < bulk])
    mean = 4 / math.pi * edges.sum() * integrate.quad(lambda s: -(s**2) * math.expm1(-(s**2)), 0, 0.7)[0]
    yield "those across the edge of a ring", np.count_nonzero(np.diff(np.searchsorted(edges, pairs))), mean, mean**0.5
