"""The one log-determinant: of Σ_k e^{weights_k} φ_k(w_a) φ̄_k(w_b), with an estimate of its error.

It is the squared volume of one vector a point. Three ways are tried, cheapest first, until the error is small:
the vectors as they are, their divided differences, and those in long arithmetic. See docs/mathematics.md.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Complexes, Integers, Reals, column_norms
from ..basis import KeptModes
from ..special import gammaln, xlogy
from .basis import Basis, phases
from .long_matrix import LIMB_BITS, conditioned
from .newton import differences, leja_order, long_differences

TOLERANCE = 1e-6
"""An error above this, in a logarithm or as a share of a density's peak, is refused."""
ROUNDING = float(np.finfo(float).eps)
AIM = 1e-8
"""An estimated error above this is worth a slower method."""

_SMALL = 30_000  # modes × points; above, a slower method is not worth one more digit
_LIMBS = (6, 9, 15, 24, 36, 54, 81, 120, 180)
# What long arithmetic may spend at an effort of 1: about 20 s and 400 MB.
_MOST_DECIMALS = 1_000_000
_MOST_LIMB_ENTRIES = 15_000_000
_MOST_PRODUCTS = 150_000_000_000


class LogDeterminant(NamedTuple):
    """The logarithm of a determinant, which is −∞ for 0, and an estimate of its absolute error."""

    value: float
    error: float = 0.0

    @property
    def lost(self) -> bool:
        """Whether rounding may have moved `value` by more than `TOLERANCE`."""
        return self.error > TOLERANCE


def log_gram(
    modes: Integers, weights: Reals, z: Complexes, scale: float, *, centre: complex = 0, effort: float = 1.0
) -> LogDeterminant:
    """log det[scale² Σ_k e^{weights_k} φ_k(w_a) φ̄_k(w_b)], where w = scale·(z − centre).

    Args:
        modes: the indices k, ascending.
        weights: a logarithm for each mode; −∞ leaves it out.
        z: the points.
        scale: the factor to the natural coordinate.
        centre: the origin of that coordinate.
        effort: the share of the usual time that long arithmetic may take.

    Returns:
        The best value found, with its error.
    """
    modes, weights = modes[weights > -np.inf], weights[weights > -np.inf]
    if not len(z):
        return LogDeterminant(0.0)
    w = scale * (z - centre)
    if len(z) > len(modes) or len(np.unique(z)) < len(z) or (modes[0] > 0 and not w.all()):
        return LogDeterminant(-math.inf)
    with np.errstate(over="ignore"):
        common = float(len(z) * (2 * math.log(scale) - math.log(math.pi)) - (np.abs(w) ** 2).sum())
    if common == -math.inf:
        return LogDeterminant(-math.inf)
    log_rows = (weights - gammaln(modes + 1)) / 2

    best = LogDeterminant(math.nan, math.inf)
    is_vandermonde = len(z) == modes[-1] - modes[0] + 1
    if not is_vandermonde:
        best = _directly(modes, log_rows, w)
    aim = AIM if modes[-1] * len(z) < _SMALL else TOLERANCE / 10
    if best.error > aim:
        # The gaps come from z, since rounding w would spoil those of close points.
        gaps = sum(np.log(np.abs(z[index] - z[:index])).sum() + index * math.log(scale) for index in range(len(z)))
        outside = 2 * float(gaps + xlogy(modes[0], np.abs(w)).sum())
        if is_vandermonde:
            return LogDeterminant(common + outside + 2 * float(log_rows.sum()))
        for found in _by_differences(modes - modes[0], log_rows, w[leja_order(w)], effort):
            if found.error <= best.error:
                best = LogDeterminant(outside + found.value, found.error)
            if best.error <= aim:
                break
    return LogDeterminant(common + best.value, best.error)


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
    return _volume(np.zeros(vectors.shape), vectors, max(ROUNDING * len(vectors), rounding))


def long_directions(basis: KeptModes, w: Complexes) -> Complexes | None:
    """The Gram–Schmidt vectors of v at the points `w`, however close those are.

    Returns one column a point, each up to a phase, or None if that would take too long, or the modes are not
    Ginibre's.
    """
    if not isinstance(basis, Basis):
        return None
    log_rows = -(np.log(basis.masses) + gammaln(basis.modes + 1)) / 2
    if not (found := _in_long_arithmetic(basis.modes - basis.modes[0], log_rows, w, 1.0)):
        return None
    directions, triangle = np.linalg.qr(found[0])
    return directions * np.sign(np.diagonal(triangle))


def magnification(triangle: Complexes) -> Reals:
    """How much each Gram–Schmidt vector magnifies errors in the unit vectors whose QR factor is `triangle`."""
    if not np.abs(np.diagonal(triangle)).min(initial=1) > 1e-100:
        return np.full(len(triangle), math.inf)
    with np.errstate(all="ignore"):
        return np.nan_to_num(
            np.sqrt(column_norms(np.linalg.inv(triangle).astype(complex))), nan=math.inf, posinf=math.inf
        )


def _directly(modes: Integers, log_rows: Reals, w: Complexes) -> LogDeterminant:
    logs = xlogy(modes[:, None], np.abs(w)) + log_rows[:, None]
    live = (logs - logs.max(axis=0)).max(axis=1) > -50
    if live.sum() < len(w):
        return LogDeterminant(math.nan, math.inf)
    # A power computed from its logarithm has an error that grows with k.
    noise = ROUNDING * (1 + float(modes[logs.argmax(axis=0)].max()))
    return _volume(logs[live], phases(modes[live], np.angle(w)), noise)


def _by_differences(powers: Integers, log_rows: Reals, w: Complexes, effort: float) -> Iterator[LogDeterminant]:
    """Ever better values of the determinant without its Vandermonde factor."""

    def in_floats(points: Complexes) -> LogDeterminant:
        logs, values = differences(powers, points)
        return _volume(logs + log_rows[:, None], values, ROUNDING * len(w))

    found = in_floats(w)
    if found.error <= TOLERANCE:
        # The recurrence can cancel unseen. Turning the points changes its rounding and nothing else.
        found = LogDeterminant(found.value, max(found.error, 10 * abs(found.value - in_floats(w * np.exp(1j)).value)))
    yield found
    if long := _in_long_arithmetic(powers, log_rows, w, effort):
        matrix, log_scale = long
        found = _volume(np.zeros(matrix.shape), matrix, ROUNDING)
        yield LogDeterminant(found.value + 2 * log_scale, found.error)


def _in_long_arithmetic(
    powers: Integers, log_rows: Reals, w: Complexes, effort: float
) -> tuple[Complexes, float] | None:
    """A well-conditioned matrix whose columns span what the points' do, and the log of the volume that it lacks."""
    entries = len(powers) * len(w)
    for limbs in _LIMBS:
        if (
            (powers[-1] + 1) * len(w) > effort * _MOST_DECIMALS
            or limbs * entries > effort * _MOST_LIMB_ENTRIES
            or limbs**2 * entries * len(w) > effort * _MOST_PRODUCTS
        ):
            break
        parts, log_scale = long_differences(powers, log_rows, w, limbs * LIMB_BITS)
        if found := conditioned(parts, limbs * LIMB_BITS):
            return found[0], log_scale - found[1]
    return None


def _volume(logs: Reals, values: Complexes, noise: float) -> LogDeterminant:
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
