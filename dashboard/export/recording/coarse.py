"""Compact frames: every few pixels are kept, and `codec.js` fills in the rest along straight lines.

Each frame is checked against the full one, and keeps as many pixels as it needs to be right to half a colour.
"""

from functools import lru_cache
from typing import Any

import numpy as np

from ginibre_core.arrays import Flags, Integers, Reals

from ...picture import frames, look

TOLERANCE = frames.LEVELS / 512

_STRIDES = (8, 6, 5, 4, 3, 2)


def encode(levels: frames.Levels, inside: Flags, stretch: float = 0) -> dict[str, Any]:
    """Only the pixels that are `inside` are ever shown. `stretch` is that of their colours."""
    nearest, mirrored = _layout(inside.tobytes())
    # Carried on smoothly past the outline, or the pixels just inside it would be blended with 0.
    flat = levels.ravel().astype(np.float32)
    carried = (2 * flat[nearest] - flat[mirrored]).reshape(levels.shape)
    # The browser rounds, too. Where the colours are stretched, one level may be more than half of one.
    steepness = np.gradient(look.shade(np.linspace(0, 1, frames.LEVELS + 1), stretch)) * frames.LEVELS
    allowed = np.maximum(TOLERANCE / steepness[levels] - 0.5, 1.4)
    for stride in _STRIDES:
        spare = -(frames.SIDE - 1) % stride
        kept = np.pad(carried, (0, spare), "reflect", reflect_type="odd")[::stride, ::stride]
        if (np.abs(filled(kept, stride) - levels) <= allowed)[inside].all():
            return {"stride": stride, "data": frames.packed(kept.astype(np.int16))}
    return {"data": frames.packed(levels)}


def filled(kept: Reals, stride: int) -> Reals:
    """The full frame that the browser makes of `kept`, which holds every `stride`-th pixel."""
    before, offset = np.divmod(np.arange(frames.SIDE), stride)
    after, share = np.minimum(before + 1, len(kept) - 1), (offset / stride).astype(np.float32)
    rows = kept[:, before] * (1 - share) + kept[:, after] * share
    return rows[before] * (1 - share[:, None]) + rows[after] * share[:, None]


@lru_cache(maxsize=4)
def _layout(mask: bytes) -> tuple[Integers, Integers]:
    """For each pixel the nearest that is inside, and the one as far again beyond it."""
    from scipy.ndimage import distance_transform_edt  # slow to import, and an exact recording needs none

    inside = np.frombuffer(mask, bool).reshape(frames.SIDE, frames.SIDE)
    distance, nearest = distance_transform_edt(~inside, return_indices=True)
    mirrored = np.clip(2 * nearest - np.indices(inside.shape), 0, frames.SIDE - 1)
    # Far outside, any constant will do, and costs nothing to store.
    far = distance > 2 * max(_STRIDES)
    nearest[:, far] = mirrored[:, far] = frames.SIDE // 2
    return (nearest[0] * frames.SIDE + nearest[1]).ravel(), (mirrored[0] * frames.SIDE + mirrored[1]).ravel()
