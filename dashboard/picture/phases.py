"""Complex numbers as colours: the hue is the angle, and the depth of colour is the size. White is 0."""

import base64
import io
from functools import cache

import numpy as np
from PIL import Image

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
    file = io.BytesIO()
    Image.fromarray(pixels.astype(np.uint8)).save(file, "PNG")
    return f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"


@cache
def wheel() -> str:
    """The key to these colours: each number of the unit disc in its own."""
    axis = np.linspace(-1, 1, 72)
    z = axis - 1j * axis[:, None]
    return image(z, 1, np.abs(z) <= 1)
