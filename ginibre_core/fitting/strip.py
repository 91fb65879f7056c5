"""Sample a rectangle from the modes of `landau`, for long windows and small β.

The disc around a long rectangle holds mostly points that are thrown away. The ridges are orthonormal on a cylinder
only a margin larger than the rectangle, and each is kept with chance β, so the dropped ones cost nothing.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import ndtri

from ..arrays import Complexes, Integers, Reals
from ..ginibre.basis import phases
from ..ginibre.proposals import ByInversion
from ..process import Progress
from ..sampling.projection import Batch, Projection
from .landau import Ridges

MARGIN = 9.0  # the kernel is then right to double precision

_REACH = 6.5  # a ridge's amplitude is lost in rounding this far from its centre
_FAINT = 1e-15  # a part of a unit vector below this is lost in rounding
_LEAST_TILE = 48  # modes


def span(ridges: Ridges, beta: float) -> float:
    """About how many kept ridges one point disturbs. Its effect falls by e^{−gap²} from each to the next."""
    gap = math.pi / (beta * ridges.period)
    return -2 * math.log(_FAINT) / gap**2 + 2 * _REACH / gap


def sample_strip(ridges: Ridges, beta: float, rng: np.random.Generator, progress: Progress | None) -> Complexes:
    """The points on the whole cylinder, in the natural coordinate."""
    kept = _Kept(ridges, np.sort(rng.choice(ridges.count, rng.binomial(ridges.count, beta), replace=False)))
    is_long = len(kept) > max(500, span(ridges, beta))  # a shorter strip is quicker with a full matrix
    projection = (_Local if is_long else Projection)(_RidgeMixture(kept, rng))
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


class _Local(Projection):
    """The same points as `Projection` gives, from the same random numbers, at a cost linear in the strip's length.

    It is plain Gram–Schmidt, since each e_j dies away from its point. The modes are cut into tiles, so wide that any
    v(w) lies on two, and a tile holds only the parts of the e_j that reach it.
    """

    def __init__(self, proposer: _RidgeMixture) -> None:
        self.kept, count = proposer.basis, len(proposer.basis)
        super().__init__(proposer, np.empty((count, 0), complex))
        ends = np.searchsorted(self.kept.centres, self.kept.centres + 2 * _REACH, "right")
        self.width = max(int((ends - np.arange(count)).max()), _LEAST_TILE)
        tiles = count // self.width + 2
        self.parts = [np.empty((0, self.width), complex)] * tiles
        self.owners = [np.empty(0, np.intp)] * tiles  # the j of each part
        self.spans = np.empty((count, 2), np.intp)  # the tiles from which and up to which each e_j reaches
        self.left = np.ones(tiles * self.width)  # of each mode, 1 − Σ |e_j|²

    def draw_until(self, total: int, *, finish_rows: bool = True) -> Iterator[Batch]:
        while self.placed < total:
            points, draws = self.proposer.peek(self._batch_size(total))
            accepted, spent = [], len(points)
            for index, tile, v in self._hopeful(points, draws):
                if self._accept(tile, v, draws[index]):
                    accepted.append(index)
                    if self.placed == total:
                        spent = index + 1
                        break
            self.proposer.spend(spent)
            yield Batch(points[:spent], draws[:spent], accepted)

    def _hopeful(self, w: Complexes, draws: Reals) -> Iterator[tuple[int, int, Complexes]]:
        """The index, the first tile and v/‖v‖ of each candidate, unless too little is left of the modes near it."""
        kept, firsts = self.kept, np.searchsorted(self.kept.centres, w.real - _REACH)
        near = firsts + np.arange(self.width)[:, None]
        real = np.minimum(near, len(kept) - 1)
        sizes = kept.ridges.amplitudes(w.real - kept.centres[real]) * (near < len(kept))
        sizes /= np.linalg.norm(sizes, axis=0)
        bounds = (sizes * np.sqrt(np.abs(self.left[near]))).sum(axis=0) ** 2
        for index in np.flatnonzero(bounds > draws).tolist():
            (tile, start), modes = divmod(int(firsts[index]), self.width), kept.modes[real[:, index]]
            turns = (modes - modes[0]) * (2 * math.pi * w[index].imag / kept.ridges.period)
            v = np.zeros(2 * self.width, complex)
            v[start : start + self.width] = sizes[:, index] * np.exp(1j * turns)
            yield index, tile, v.reshape(2, -1)

    def _accept(self, tile: int, v: Complexes, draw: float) -> bool:
        """Whether over `draw` is left of the unit vector `v`, whose two rows lie from `tile` on. If so it is placed."""
        shares = np.zeros(self.size, complex)
        for at, half in enumerate(v.conj(), tile):
            shares[self.owners[at]] += (self.parts[at] @ half).conj()
        near = np.union1d(*self.owners[tile : tile + 2])
        if (residual := 1 - np.vdot(shares[near], shares[near]).real) <= draw:
            return False
        low, high = self.spans[near, 0].min(initial=tile), self.spans[near, 1].max(initial=tile + 2)
        e = -np.array([shares[self.owners[at]] @ self.parts[at] for at in range(low, high)])
        e[tile - low : tile - low + 2] += v
        e /= math.sqrt(residual)
        squares = np.abs(e) ** 2
        self.left[low * self.width : high * self.width] -= squares.ravel()
        reached = (low + np.flatnonzero(squares.max(axis=1) > _FAINT**2)).tolist()
        for at in reached:
            self.parts[at] = np.concatenate([self.parts[at], e[None, at - low]])
            self.owners[at] = np.append(self.owners[at], self.placed)
        self.spans[self.placed] = reached[0], reached[-1] + 1
        self.placed += 1
        return True
