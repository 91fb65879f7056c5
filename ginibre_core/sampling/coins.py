"""The coin flips that decide which modes are kept, and so how many points there are."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..arrays import Integers, Reals, frozen
from ..process import Process, chances_of, is_immutable


@dataclass(frozen=True, eq=False)
class ModeChoice:
    """The record of the coin flips.

    Attributes:
        chances: the chance λ_k of keeping each mode.
        kept: the kept indices k, ascending.
        last_cdf: P(T ≤ m) = Π_{k>m} (1 − λ_k) for m = −1, 0, 1, …, where T is the last kept index.
    """

    chances: Reals
    kept: Integers
    last_cdf: Reals

    @property
    def last(self) -> int:
        """T, or −1 when no mode was kept."""
        return int(self.kept[-1]) if len(self.kept) else -1

    @property
    def last_pmf(self) -> Reals:
        """Element m + 1 is P(T = m)."""
        return np.concatenate([self.last_cdf[:1], self.chances * self.last_cdf[1:]])


def choose_modes(model: Process, rng: np.random.Generator) -> ModeChoice:
    """Toss the coins of `model` with `rng`: draw T by inversion, keep it, and keep each k < T with its own chance."""
    chances, last_cdf = _laws(model)
    if not model.random_count:
        return ModeChoice(chances, frozen(np.arange(len(chances))), last_cdf)
    last = int(np.searchsorted(last_cdf, rng.random(), side="right")) - 1
    kept = np.arange(0)
    if last >= 0:
        kept = np.append(np.flatnonzero(rng.random(last) < chances[:last]), last)
    return ModeChoice(chances, frozen(kept), last_cdf)


def mean_count(model: Process) -> int:
    """The mean number of points, to the nearest whole number. Limits go by it."""
    return round(float(_laws(model)[0].sum())) if model.random_count else model.mode_count


def _laws(model: Process) -> tuple[Reals, Reals]:
    return _remembered_laws(model) if is_immutable(model) else _fresh_laws(model)


def _fresh_laws(model: Process) -> tuple[Reals, Reals]:
    chances = chances_of(model)
    with np.errstate(divide="ignore"):
        log_dropped = np.log1p(-chances)
    log_cdf = np.append(np.cumsum(log_dropped[::-1])[::-1], 0.0)
    return frozen(chances), frozen(np.exp(log_cdf))


_remembered_laws = lru_cache(maxsize=8)(_fresh_laws)
