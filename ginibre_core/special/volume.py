"""The squared volume that some vectors span, which is their Gram determinant, with an estimate of its error."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Complexes, Reals, column_norms

TOLERANCE = 1e-6
"""An error above this, in a logarithm or as a share of a density's peak, is refused."""
ROUNDING = float(np.finfo(float).eps)
AIM = 1e-8
"""An estimated error above this is worth a slower method."""


class LogDeterminant(NamedTuple):
    """The logarithm of a determinant, which is −∞ for 0, and an estimate of its absolute error."""

    value: float
    error: float = 0.0

    @property
    def lost(self) -> bool:
        """Whether rounding may have moved `value` by more than `TOLERANCE`."""
        return self.error > TOLERANCE


def log_volume(vectors: Complexes, rounding: float) -> LogDeterminant:
    """log det(A*A) for the matrix A of these column `vectors`, of any modes, with this relative `rounding`."""
    if not vectors.shape[1]:
        return LogDeterminant(0.0)
    if (
        np.unique(vectors, axis=1).shape[1] < vectors.shape[1]
        or vectors.shape[1] > len(vectors)
        or not vectors.any(axis=0).all()
    ):
        return LogDeterminant(-math.inf)
    return scaled_volume(np.zeros(vectors.shape), vectors, max(ROUNDING * len(vectors), rounding))


def scaled_volume(logs: Reals, values: Complexes, noise: float) -> LogDeterminant:
    """log det(A*A) for A = e^logs · values, whose entries have this relative `noise`."""
    tops = logs.max(axis=0)
    matrix = values * np.exp(np.maximum(logs - tops, -200))  # subnormal products are slow
    lengths = np.sqrt(column_norms(matrix))
    if not lengths.all():
        return LogDeterminant(-math.inf, math.inf)
    triangle = np.asarray(np.linalg.qr(matrix / lengths, mode="r"))
    with np.errstate(divide="ignore", over="ignore"):
        value = 2 * (tops + np.log(lengths * np.abs(np.diagonal(triangle)))).sum()
        error = noise * float(np.linalg.norm(magnification(triangle)))
    # The estimate is of first order: once it is large, the true error can be anything.
    return LogDeterminant(float(value), error if error < 0.01 else math.inf)


def magnification(triangle: Complexes) -> Reals:
    """How much each Gram–Schmidt vector magnifies errors in the unit vectors whose QR factor is `triangle`."""
    if not np.abs(np.diagonal(triangle)).min(initial=1) > 1e-100:
        return np.full(len(triangle), math.inf)
    with np.errstate(all="ignore"):
        return np.nan_to_num(
            np.sqrt(column_norms(np.linalg.inv(triangle).astype(complex))), nan=math.inf, posinf=math.inf
        )
