"""Divided differences of the powers w^k, which take the gaps between points out of a determinant.

With h[k, j] the divided difference on the first j + 1 points, h[k, j] = w_j·h[k−1, j] + h[k−1, j−1] and h[0, 0] = 1.
The first j columns of h span the same space as the powers of the first j points, however close those are.
"""

import decimal
import math
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Complexes, Integers, Reals

_ZERO = -1e15  # the binary exponent that stands for 0


def leja_order(w: Complexes) -> Integers:
    """The order of `w` that keeps the columns of h apart: next is the largest e^{−|w|²/2} Π |w − w_earlier|."""
    scores, order = -(np.minimum(np.abs(w), 1e150) ** 2) / 2, np.empty(len(w), np.intp)
    for place in range(len(w)):
        order[place] = best = scores.argmax()
        scores += np.log(np.maximum(np.abs(w - w[best]), 1e-300))
        scores[best] = -np.inf
    return order


def differences(powers: Integers, w: Complexes) -> tuple[Reals, Complexes]:
    """The rows `powers` of h for the points `w`, as (logs, values) with h = e^logs · values, since h overflows."""
    wanted = {power: row for row, power in enumerate(powers.tolist())}
    exponents, values = np.empty((len(powers), len(w))), np.empty((len(powers), len(w)), complex)
    w, growth = _split(w, 0.0)
    # Element 0 is a column of zeros to the left of the first point.
    row, scales = np.zeros(len(w) + 1, complex), np.full(len(w) + 1, _ZERO)
    row[1], scales[1] = 1, 0
    for power in range(powers[-1] + 1):
        if power in wanted:
            values[wanted[power]], exponents[wanted[power]] = row[1:], scales[1:]
        own, left = scales[1:] + growth, scales[:-1]
        top = np.maximum(own, left)
        row[1:], scales[1:] = _split(w * row[1:] * np.exp2(own - top) + row[:-1] * np.exp2(left - top), top)
    return exponents * math.log(2), values


def long_differences(powers: Integers, log_rows: Reals, w: Complexes, bits: int) -> tuple[NDArray[Any], float]:
    """The same rows times e^`log_rows`, in fixed point, with the columns scaled so that the matrix has norm below 1.

    Returns the real and the imaginary part as Python integers in units of 2^−`bits`, and the sum of the logarithms
    of what the columns were divided by.
    """
    count, length = len(w), int(powers[-1]) + 1
    most = min(count, length // 2)
    # An entry sums up to C(length, count) terms, which may cancel.
    cancelled = math.comb(length, most).bit_length() + count
    digits = math.ceil((bits + cancelled) * math.log10(2)) + 10
    short = decimal.Context(prec=18, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
    factors = {power: Decimal(log).exp(short) for power, log in zip(powers.tolist(), log_rows.tolist(), strict=True)}
    with decimal.localcontext(decimal.Context(prec=digits, Emin=short.Emin, Emax=short.Emax)):
        x, y = (np.array([Decimal(value) for value in part.tolist()]) for part in (w.real, w.imag))
        row, rows = np.full((2, count + 1), Decimal(0)), []
        row[0, 1] = Decimal(1)
        for power in range(length):
            if power in factors:
                rows.append(row[:, 1:] * factors[power])
            live = min(power + 2, count)
            (real, imag), left = row[:, 1 : live + 1], row[:, :live]
            row[:, 1 : live + 1] = left + np.array(
                [x[:live] * real - y[:live] * imag, x[:live] * imag + y[:live] * real]
            )
        table = np.stack(rows, axis=1)
        sizes = np.abs(table).max(axis=(0, 1)) * Decimal(math.sqrt(table.size))
        multipliers = [short.divide(2**bits, size or 1) for size in sizes]
        total = sum(short.divide(2**bits, multiplier).ln(short) for multiplier in multipliers)
        return np.frompyfunc(int, 1, 1)(table * np.array(multipliers)), float(total)


def _split(values: Complexes, exponents: Reals | float) -> tuple[Complexes, Reals]:
    """values · 2^exponents again, with the values near 1."""
    shifts = np.maximum(np.frexp(np.abs(values))[1], -1000).astype(float)
    return values * np.exp2(-shifts), np.where(values == 0, _ZERO, exponents + shifts)
