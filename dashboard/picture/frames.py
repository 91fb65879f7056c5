"""A heatmap in the compact form that `static/js/codec.js` reads."""

import base64
import math
import zlib

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from ginibre_core.arrays import Reals

from . import look

Levels = NDArray[np.int16]

SIDE = 480
LEVELS = 4095  # 16 times finer than the colour map, so that hovering can read three digits


class Frame(Struct):
    """A heatmap, as `encode` gives it."""

    peak: float
    data: str
    ticks: look.Ticks = []
    """Those of a log scale up to the `peak`."""


def encode(values: Reals, stretch: float = 0) -> Frame:
    """Levels of the peak, differenced twice along x and once along y, split into byte planes and deflated.

    A smooth density leaves differences near 0, so this is about a ninth of the size of the levels themselves.
    """
    peak = max(float(values.max()), 0)
    return Frame(peak, packed(quantised(values)), look.log_ticks(peak, stretch))


def decode(frame: Frame) -> Reals:
    """The values that `frame` was encoded from, to half a level."""
    return unpacked(frame.data).astype(float) * (frame.peak / LEVELS)


def quantised(values: Reals) -> Levels:
    """`values` as whole levels of their peak, with the level −1 for any that is negative."""
    return np.where(values < 0, -1, np.rint(values / (values.max() or 1) * LEVELS)).astype(np.int16)


def packed(levels: Levels) -> str:
    """A square of `levels` as text."""
    for axis in (1, 1, 0):
        levels = np.diff(levels, axis=axis, prepend=np.int16(0))
    # The offset keeps small negative differences out of the high byte.
    planes = (levels + 128).astype("<i2").view(np.uint8).reshape(-1, 2).T
    deflate = zlib.compressobj(1, strategy=zlib.Z_RLE)
    return base64.b64encode(deflate.compress(planes.tobytes()) + deflate.flush()).decode()


def unpacked(data: str) -> Levels:
    """The levels that `packed` turned into `data`."""
    planes = np.frombuffer(zlib.decompress(base64.b64decode(data)), np.uint8).reshape(2, -1)
    side = math.isqrt(planes.shape[1])
    levels = (planes.T.copy().view("<i2") - 128).reshape(side, side)
    for axis in (0, 1, 1):
        levels = np.cumsum(levels, axis=axis, dtype=np.int16)
    return levels
