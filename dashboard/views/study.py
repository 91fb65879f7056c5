"""What "Check it" measures: six estimates and the exact curves that they should settle on."""

import math
import time
from functools import cached_property

import numpy as np

from ginibre_core import estimate, theory
from ginibre_core.arrays import Complexes, Reals
from ginibre_core.estimate import Estimate
from ginibre_core.process import Progress
from ginibre_core.sampling.sampler import sample_groups
from ginibre_core.special.logarithms import log_poisson

from ..protocol.cards import Card, Remark
from ..state import geometry
from ..state.settings import Settings
from ..words import WORDS, say
from .cards import band, chart

Estimates = dict[str, Estimate]

_EDGE_WIDTH = 2.0  # this far inside √N, the intensity is within 0.1% of 1/π
_SMALLEST_BULK = 1.5
_TALLEST_POISSON = 8
_BATCH_SECONDS = 0.25


class Study:
    """The bins and the theory for one model. Each estimate is compared with its own exact mean."""

    def __init__(self, settings: Settings) -> None:
        self.seed = settings.seed
        self.model = model = settings.build_ginibre()
        self.stationary = model.stationary
        unit = 1 / (model.scale * math.sqrt(model.thinning))  # the length at which the intensity is 1/π
        self.level = 1 / (math.pi * unit**2)
        self.edges = np.linspace(0, geometry.spread(model), 17)
        inside = theory.count_mean(model, self.edges)
        self.ring_intensity = np.diff(inside) / np.diff(math.pi * self.edges**2)
        self.mean_inside = inside[1:]
        self.window = model.rim
        if not self.stationary:
            self.window = min(model.rim, (math.sqrt(model.mode_count) - _EDGE_WIDTH) * unit)
        self.has_bulk = self.stationary or math.sqrt(model.mode_count) - _EDGE_WIDTH >= _SMALLEST_BULK
        self.gaps = np.linspace(0, min(3 * unit, 1.3 * self.window), 16)
        self.reaches = np.linspace(0, min(2.2 * unit, 0.75 * self.window), 16)[1:]
        self.holes = np.linspace(0, min(2.2 * unit, model.rim), 16)[1:]
        self.mean = float(theory.count_mean(model))
        self.largest = math.ceil(self.mean + 4 * math.sqrt(self.mean) + 2)

    def measure(self, samples: list[Complexes]) -> Estimates:
        found = {
            "intensity": estimate.intensity(samples, self.edges),
            "count": estimate.count_pmf(samples, self.largest),
            "variance": estimate.count_variance(samples, self.edges[1:], self.mean_inside),
            "hole": estimate.hole_probability(samples, self.holes),
        }
        if self.has_bulk:
            samples = [z[np.abs(z) <= self.window] for z in samples]  # a small batch may have no point there
            found["pairs"] = estimate.pair_correlation(samples, self.gaps, self.window, self.level)
            found["nearest"] = estimate.nearest_neighbour_cdf(samples, self.reaches, self.window)
        return found

    def cards(self, found: Estimates) -> list[Card]:
        cards: list[Card] = []
        for name, curves in self.curves.items():
            if curves is None:
                cards.append(Remark(title=WORDS["chart"][name]["title"], note=say("check.no_bulk")))
                continue
            x, exact, poisson = curves
            # Poisson's variance soon dwarfs Ginibre's, so its curve stops where it would flatten the other.
            near = poisson <= _TALLEST_POISSON * exact.max() if name == "variance" else np.full(len(x), True)
            series = {"theory": (x, exact), "poisson": (x[near], poisson[near])}
            top = 1.2 * max(exact.max(), poisson[near].max(initial=0))
            if name in found and found[name].count > 1:
                known = ~np.isnan(found[name].value)  # G waits for a point that is far enough inside
                value, low, high = (part[known] for part in (found[name].value, *found[name].interval()))
                if known.any():
                    series |= {"simulation": (x[known], value), "band": band(x[known], low, high)}
                top = max(top, 1.03 * high.max(initial=0))
            left = max(self.mean - 4 * math.sqrt(self.mean), 0) - 0.5 if name == "count" else 0
            scope = say("check.exact" if self.stationary else "check.bulk", window=self.window)
            y = (-0.03 * top, top or 1)  # so that a dot at 0 shows whole
            span = (2, 2) if name == "pairs" else (1, 1)
            cards.append(chart(name, series, x=(left, 1.04 * x[-1]), y=y, span=span, scope=scope))
        return cards

    @cached_property
    def curves(self) -> dict[str, tuple[Reals, Reals, Reals] | None]:
        """For each chart: where it is measured, the exact value there, and Poisson's."""
        model, counts = self.model, np.arange(self.largest + 1.0)
        pmf = np.append(theory.count_pmf(model), np.zeros(len(counts)))[: len(counts)]
        pairs = nearest = None
        if self.has_bulk:
            by_ring = np.diff(theory.ripley_k(model, self.gaps, bulk=True)) / np.diff(math.pi * self.gaps**2)
            pairs = _middles(self.gaps), by_ring, np.ones_like(by_ring)
            unrepelled = -np.expm1(-math.pi * self.level * self.reaches**2)
            nearest = self.reaches, theory.nearest_neighbour_cdf(model, self.reaches, bulk=True), unrepelled
        return {
            "intensity": (_middles(self.edges), self.ring_intensity, self.ring_intensity),
            "pairs": pairs,
            "nearest": nearest,
            "count": (counts, pmf, np.exp(log_poisson(counts, self.mean))),
            "variance": (self.edges[1:], theory.count_variance(model, self.edges[1:]), self.mean_inside),
            "hole": (
                self.holes,
                theory.hole_probability(model, self.holes),
                np.exp(-theory.count_mean(model, self.holes)),
            ),
        }


def batch(study: Study, first: int, most: int, progress: Progress | None = None) -> Estimates:
    """Estimates from the samples numbered `first` onwards, as many as fit in a moment."""
    deadline, samples = time.monotonic() + _BATCH_SECONDS, []
    for group in sample_groups(study.model, ([study.seed, number] for number in range(first, first + most))):
        samples += group
        if time.monotonic() > deadline:
            break
    return study.measure(samples)


def _middles(edges: Reals) -> Reals:
    return (edges[1:] + edges[:-1]) / 2
