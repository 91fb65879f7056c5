"""Sample a rectangle from the modes of `landau`, for long windows and small β.

The disc around a long rectangle holds mostly points that are thrown away. The ridges are orthonormal on a cylinder
only a margin larger than the rectangle, and each is kept with chance β, so the dropped ones cost nothing.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import ndtri

from ..arrays import Complexes, Integers, Reals
from ..density.basis import phases
from ..sampling.projection import Projection
from ..sampling.proposals import ByInversion
from ..sampling.sampler import Progress
from .landau import Ridges

MARGIN = 9.0  # the kernel is then right to double precision

_REACH = 6.5  # a ridge's amplitude is lost in rounding this far from its centre


def sample_strip(ridges: Ridges, beta: float, rng: np.random.Generator, progress: Progress | None) -> Complexes:
    """The points on the whole cylinder, in the natural coordinate."""
    kept = _Kept(ridges, np.sort(rng.choice(ridges.count, rng.binomial(ridges.count, beta), replace=False)))
    projection = Projection(_RidgeMixture(kept, rng))
    found = [np.empty(0, complex)]
    for batch in projection.draw_until(projection.size, finish_rows=False):
        found.append(batch.points[batch.accepted])
        if progress:
            progress(projection.placed, projection.size)
    return np.concatenate(found)


class _Kept:
    """The kept ridges, as `Vectors`."""

    def __init__(self, ridges: Ridges, modes: Integers) -> None:
        self.ridges = ridges
        self.modes = modes
        self.centres = ridges.centres(modes)

    def __len__(self) -> int:
        return len(self.modes)

    def blocks(self, w: Complexes, size: int) -> Iterator[tuple[Integers, slice, Complexes]]:
        order = np.argsort(w.real)
        for start in range(0, len(w), size):
            which = order[start : start + size]
            x, turns = w.real[which], 2 * math.pi * w.imag[which] / self.ridges.period
            band = slice(*np.searchsorted(self.centres, [x[0] - _REACH, x[-1] + _REACH]))
            values = phases(self.modes[band] - self.modes[band.start], turns)
            values *= self.ridges.amplitudes(x - self.centres[band, None])
            yield which, band, values


class _RidgeMixture(ByInversion[_Kept]):
    """Pick a ridge: |ψ_j|² is normal across it, with deviation ½, and uniform along it."""

    def _candidates(self, mode: Reals, radius: Reals, turns: Complexes) -> Complexes:
        x = self.basis.centres[(mode * len(self.basis)).astype(np.intp)] + ndtri(np.maximum(radius, 1e-17)) / 2
        return x + 1j * self.basis.ridges.period * np.angle(turns) / (2 * math.pi)
