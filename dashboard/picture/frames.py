"""A heatmap in the compact form that `static/js/codec.js` reads."""

import base64
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ginibre_core.arrays import Reals

Levels = NDArray[np.int16]

SIDE = 480
LEVELS = 4095  # 16 times finer than the colour map, so that hovering can read three digits


def encode(values: Reals) -> dict[str, Any]:
    """Levels of the peak, differenced twice along x and once along y, split into byte planes and deflated.

    A smooth density leaves differences near 0, so this is about a ninth of the size of the levels themselves.
    """
    peak = float(values.max())
    return {"peak": peak, "data": packed(quantised(values))}


def quantised(values: Reals) -> Levels:
    return np.rint(values / (values.max() or 1) * LEVELS).astype(np.int16)


def packed(levels: Levels) -> str:
    for axis in (1, 1, 0):
        levels = np.diff(levels, axis=axis, prepend=np.int16(0))
    # The offset keeps small negative differences out of the high byte.
    planes = (levels + 128).astype("<i2").view(np.uint8).reshape(-1, 2).T
    deflate = zlib.compressobj(1, strategy=zlib.Z_RLE)
    return base64.b64encode(deflate.compress(planes.tobytes()) + deflate.flush()).decode()
