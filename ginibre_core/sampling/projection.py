"""Place the points of a projection process, a block at a time.

This is the algorithm of Hough, Krishnapur, Peres and Virág with the Gram–Schmidt step done by Householder
reflections.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Complexes, Points, Reals, column_norms
from ..basis import Basis, Vectors
from ..proposer import Proposer
from .householder import reflect

BLOCK = 96  # about how many points a batch of candidates should yield; any value gives the same points
_MAX_BATCH = 4096
_UNRESOLVED = 1e-10  # a residual of a unit vector below this is mostly rounding error


@dataclass(frozen=True, eq=False)
class Batch:
    """Candidates in the order tried, and the positions of those that were accepted."""

    points: Points
    draws: Reals
    accepted: list[int]


class Projection:
    """A unitary matrix `rows`: row j < placed is e_j*, and the other rows span what is left.

    So i·p_i(z) = ‖rows[placed:] v(z)‖². A row never changes once its point is placed. Given `rows` stand for
    orthonormal combinations of the basis, and the process is the one that they span.
    """

    def __init__(self, proposer: Proposer[Vectors], rows: Complexes | None = None) -> None:
        self.proposer = proposer
        self.basis = proposer.basis
        self.rows: Complexes = np.eye(len(self.basis), dtype=complex) if rows is None else rows
        self.size = len(self.rows)
        self._identity = rows is None
        self.placed = 0

    def draw_until(self, total: int, *, finish_rows: bool = True) -> Iterator[Batch]:
        """Draw points until `total` are placed. Without `finish_rows` the last e_j are not worked out."""
        while self.placed < total:
            points, draws = self.proposer.peek(self._batch_size(total))
            residuals, norms = self._project(points)
            thresholds = draws * self.proposer.envelope(norms)
            accepted = _settle(residuals, thresholds, total - self.placed)
            done = self.placed + len(accepted) == total
            spent = accepted[-1] + 1 if done else len(points)
            self.proposer.spend(spent)
            if accepted and (finish_rows or not done):
                self._reflect(residuals[:, accepted])
            self.placed += len(accepted)
            yield Batch(points[:spent], draws[:spent], accepted)

    def place(self, points: Points, basis: Basis) -> int:
        """Place the caller's points in order, up to the first whose density is zero. Returns how many."""
        start = self.placed
        for offset in range(0, len(points), BLOCK):
            residuals = self.rows[self.placed :] @ basis.directions(points[offset : offset + BLOCK])
            lengths = np.abs(np.diagonal(np.linalg.qr(residuals, mode="r")))
            possible = int(np.cumprod(lengths > _UNRESOLVED).sum())
            if possible:
                self._reflect(residuals[:, :possible])
            self.placed += possible
            if possible < len(lengths):
                break
        return self.placed - start

    def _batch_size(self, total: int) -> int:
        left = self.size - self.placed
        wanted = min(BLOCK, total - self.placed, max(16, left // 2))
        expected = self.proposer.cost * math.log((left + 0.5) / (left - wanted + 0.5))
        # A small sample is cheapest in one batch, so ask for more than its mean.
        return min(math.ceil(expected * (1.5 if self.size <= 16 else 1)), _MAX_BATCH)

    def _project(self, points: Points) -> tuple[Complexes, Reals]:
        """What is left of each v(z) after the placed points, and ‖v(z)‖²."""
        left = self.rows[self.placed :]
        residuals = np.zeros((len(left), len(points)), complex)
        norms = np.empty(len(points))
        for which, band, values in self.basis.blocks(points, max(48, len(points) // 12)):
            norms[which] = column_norms(values)
            if self._identity:
                residuals[band, which] = values
            else:
                residuals[:, which] = left[:, band] @ values
        return residuals, norms

    def _reflect(self, residuals: Complexes) -> None:
        reflect(self.rows[self.placed :], residuals, identity=self._identity)
        self._identity = False


def _settle(residuals: Complexes, thresholds: Reals, wanted: int) -> list[int]:
    """Accept or reject candidates in order, as if each accepted one had been projected out at once.

    Residuals only shrink, so a candidate that fails now fails later. The rest are settled by a Cholesky
    factorisation of their Gram matrix that skips the rejected ones.
    """
    margins = column_norms(residuals) - thresholds
    survivors = np.flatnonzero(margins > 0)
    vectors = residuals[:, survivors]
    gram = vectors.conj().T @ vectors
    margins, thresholds = margins[survivors], thresholds[survivors]
    factor = np.empty((min(wanted, len(survivors)), len(survivors)), complex)
    accepted: list[int] = []
    for index, candidate in enumerate(survivors.tolist()):
        if margins[index] <= 0:
            continue
        count = len(accepted)
        accepted.append(candidate)
        if count + 1 == wanted:
            break
        row = gram[index] - factor[:count, index].conj() @ factor[:count]
        row /= math.sqrt(margins[index] + thresholds[index])
        factor[count] = row
        margins -= np.abs(row) ** 2
    return accepted
