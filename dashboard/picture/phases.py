"""Complex numbers as colours: the hue is the angle, and the depth of colour is the size. White is 0."""

import base64
import struct
import zlib
from functools import cache

import numpy as np
from numpy.typing import NDArray

from ginibre_core.arrays import Complexes, Flags

_LIGHTNESS, _SWING = 0.63, 0.34  # light enough that dark digits can be read on every hue


def image(values: Complexes, top: float, visible: Flags | None = None) -> str:
    """A PNG, as a data address, with one pixel for each value and the first row on top. `top` is the fullest size."""
    hues = _LIGHTNESS + _SWING * np.cos(np.angle(values)[..., None] - 2 * np.pi * np.arange(3) / 3)
    depth = np.minimum(np.abs(values) / (top or 1), 1)[..., None]
    # No eye tells neighbouring levels apart, and with fewer of them the file is much smaller.
    pixels = 3 * np.rint(85 * (1 - depth + depth * hues))
    if visible is not None:
        pixels = np.dstack([pixels, 255 * visible])
    return f"data:image/png;base64,{base64.b64encode(_png(pixels.astype(np.uint8))).decode()}"


@cache
def wheel() -> str:
    """The key to these colours: each number of the unit disc in its own."""
    axis = np.linspace(-1, 1, 72)
    z = axis - 1j * axis[:, None]
    return image(z, 1, np.abs(z) <= 1)


def _png(pixels: NDArray[np.uint8]) -> bytes:
    """The file of RGB or RGBA `pixels`. It is written by hand because Pillow does not run in a browser."""
    height, width, channels = pixels.shape
    rows = pixels.reshape(height, -1)
    filtered = {0: rows, 2: np.diff(rows, axis=0, prepend=np.uint8(0))}  # noise packs best as it is
    data = min((zlib.compress(np.insert(one, 0, kind, axis=1).tobytes()) for kind, one in filtered.items()), key=len)
    chunks = [
        b"IHDR" + struct.pack(">2I5B", width, height, 8, {3: 2, 4: 6}[channels], 0, 0, 0),
        b"IDAT" + data,
        b"IEND",
    ]
    framed = (struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)
