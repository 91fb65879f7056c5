"""Make the columns of a matrix independent when that takes more digits than a float has.

The matrix is a sum of limbs: floats that hold 20-bit integers, so that the BLAS multiplies them exactly. A pass
multiplies it by a triangle that is found from its leading digits alone, and that lifts every small singular value by
2^20. The triangle need not be accurate, since its determinant is known whatever it is.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Complexes

LIMB_BITS = 20

_BASE = 2.0**LIMB_BITS
_FRACTION_BITS = 8  # of the triangle. With them a product of limbs stays below 2^53
_LEFT_BITS = 60  # these must still be right at the end


def conditioned(parts: NDArray[Any], bits: int) -> tuple[Complexes, float] | None:
    """A·X for an upper triangle X that makes it well conditioned, and log det X; None if `bits` are too few.

    `parts` holds the real and the imaginary part of A as integers in units of 2^−`bits`. Its norm is at most 1.
    """
    limbs, unit, log_gain = _limbs(parts, bits), -bits, 0.0
    identity = np.eye(parts.shape[-1])
    for noise in range(-bits, 1 - _LEFT_BITS, LIMB_BITS):
        while unit + LIMB_BITS <= noise:
            limbs, unit = limbs[1:], unit + LIMB_BITS
        leading = np.zeros(parts.shape[1:], complex)
        for index in range(max(len(limbs) - 5, 0), len(limbs)):
            leading += limbs[index] * 2.0 ** (unit + LIMB_BITS * index)
        factor = np.linalg.cholesky(leading.conj().T @ leading + identity / _BASE**2)
        triangle = np.triu(np.linalg.inv(factor.conj().T))
        if np.linalg.norm(triangle) < _BASE / 2:
            return leading, log_gain
        triangle = np.rint(triangle * 2**_FRACTION_BITS)
        log_gain += float(np.log(np.abs(np.diagonal(triangle)) / 2**_FRACTION_BITS).sum())
        _multiply(limbs, triangle)
        unit -= _FRACTION_BITS
    return None


def _limbs(parts: NDArray[Any], bits: int) -> list[Complexes]:
    """The lowest first. Python's integers are slow, so they are cut three limbs at a time."""
    signs, rest, limbs = np.where(parts < 0, -1.0, 1.0), np.abs(parts), []
    for _ in range(0, bits, 3 * LIMB_BITS):
        words, rest = (rest & (2 ** (3 * LIMB_BITS) - 1)).astype(np.int64), rest >> 3 * LIMB_BITS
        for shift in range(0, 3 * LIMB_BITS, LIMB_BITS):
            real, imag = signs * ((words >> shift) & (2**LIMB_BITS - 1))
            limbs.append(real + 1j * imag)
    _multiply(limbs, None)
    return limbs


def _multiply(limbs: list[Complexes], triangle: Complexes | None) -> None:
    """In place, carrying so that each limb ends within half the base of 0. With no `triangle` it only carries."""
    carry = np.zeros_like(limbs[0])
    for index, limb in enumerate(limbs):
        limbs[index], carry = _carried(carry + (limb if triangle is None else limb @ triangle))
    while carry.any():
        limb, carry = _carried(carry)
        limbs.append(limb)
    while len(limbs) > 1 and not limbs[-1].any():
        limbs.pop()


def _carried(total: Complexes) -> tuple[Complexes, Complexes]:
    parts = total.view(np.float64)
    carry = np.rint(parts * (1 / _BASE))
    parts -= carry * _BASE
    return total, carry.view(complex)
