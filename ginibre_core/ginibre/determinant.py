"""Ginibre's log-determinant: of Σ_k e^{weights_k} φ_k(w_a) φ̄_k(w_b), with an estimate of its error.

It is the squared volume of one vector a point. Three ways are tried, cheapest first, until the error is small:
the vectors as they are, their divided differences, and those in long arithmetic. See docs/mathematics.md.
"""

import math
from collections.abc import Iterator

import numpy as np

from ..arrays import Complexes, Integers, Reals
from ..special import gammaln, xlogy
from ..special.volume import AIM, ROUNDING, TOLERANCE, LogDeterminant, scaled_volume
from .basis import NaturalBasis, phases
from .long_matrix import LIMB_BITS, conditioned
from .newton import differences, leja_order, long_differences

_SMALL = 30_000  # modes × points; above, a slower method is not worth one more digit
_LIMBS = (6, 9, 15, 24, 36, 54, 81, 120, 180)
# What long arithmetic may spend at an effort of 1: about 20 s and 400 MB.
_MOST_DECIMALS = 1_000_000
_MOST_LIMB_ENTRIES = 15_000_000
_MOST_PRODUCTS = 150_000_000_000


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


def long_directions(basis: NaturalBasis, w: Complexes) -> Complexes | None:
    """The Gram–Schmidt vectors of v at the points `w`, however close those are.

    Returns one column a point, each up to a phase, or None if that would take too long.
    """
    log_rows = -(np.log(basis.masses) + gammaln(basis.modes + 1)) / 2
    if not (found := _in_long_arithmetic(basis.modes - basis.modes[0], log_rows, w, 1.0)):
        return None
    directions, triangle = np.linalg.qr(found[0])
    return directions * np.sign(np.diagonal(triangle))


def _directly(modes: Integers, log_rows: Reals, w: Complexes) -> LogDeterminant:
    logs = xlogy(modes[:, None], np.abs(w)) + log_rows[:, None]
    live = (logs - logs.max(axis=0)).max(axis=1) > -50
    if live.sum() < len(w):
        return LogDeterminant(math.nan, math.inf)
    # A power computed from its logarithm has an error that grows with k.
    noise = ROUNDING * (1 + float(modes[logs.argmax(axis=0)].max()))
    return scaled_volume(logs[live], phases(modes[live], np.angle(w)), noise)


def _by_differences(powers: Integers, log_rows: Reals, w: Complexes, effort: float) -> Iterator[LogDeterminant]:
    """Ever better values of the determinant without its Vandermonde factor."""

    def in_floats(points: Complexes) -> LogDeterminant:
        logs, values = differences(powers, points)
        return scaled_volume(logs + log_rows[:, None], values, ROUNDING * len(w))

    found = in_floats(w)
    if found.error <= TOLERANCE:
        # The recurrence can cancel unseen. Turning the points changes its rounding and nothing else.
        found = LogDeterminant(found.value, max(found.error, 10 * abs(found.value - in_floats(w * np.exp(1j)).value)))
    yield found
    if long := _in_long_arithmetic(powers, log_rows, w, effort):
        matrix, log_scale = long
        found = scaled_volume(np.zeros(matrix.shape), matrix, ROUNDING)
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
