"""A GIF, written a frame at a time. Pillow's `save_all` would hold every frame until the last."""

import itertools
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.colors import to_rgb
from PIL import GifImagePlugin, Image, ImageColor

from ..picture import look
from .request import Request
from .style import Colours

_CLEAR = 255  # the palette's transparent entry
_FAINTEST = 64  # a GIF's pixel is clear or solid, and one with less alpha than this is clear
_KEEP, _WIPE = 1, 2  # what becomes of a frame when the next is shown


def delays(frames: int, fps: float, hold: int) -> list[int]:
    """The milliseconds that each of so many `frames` lasts at `fps`, with `hold` seconds for the last.

    A GIF counts whole centiseconds, so the starting times are rounded: each is within 5 ms, and no error builds up.
    """
    starts = [10 * round(100 * frame / fps) for frame in range(frames)]
    return [*(after - before for before, after in itertools.pairwise(starts)), 1000 * hold]


def write(pictures: Iterable[Image.Image], durations: list[int], request: Request, path: Path) -> None:
    """Save RGBA `pictures` at `path`, each for its milliseconds in `durations`, in the look that `request` asks for."""
    palette, before = _palette(request.colours), None
    about: dict[str, Any] = {"comment": request.provenance.encode(), "loop": None if request.once else 0}
    with path.open("wb") as file:
        for picture, duration in zip(pictures, durations, strict=True):
            indices = _indexed(picture, palette, request)
            # On a solid ground a frame holds only what changed. On a clear one, old text would show through.
            keep = before is not None and not request.transparent
            frame = Image.fromarray(np.where(indices == before, np.uint8(_CLEAR), indices) if keep else indices)
            frame.putpalette([*(palette.getpalette() or []), 0, 255, 0])
            if before is None:
                file.writelines(GifImagePlugin.getheader(frame, info=about)[0])
            clear = _CLEAR if keep or request.transparent else None
            options = {"duration": duration, "disposal": _WIPE if request.transparent else _KEEP}
            pieces = GifImagePlugin.getdata(frame, (0, 0), transparency=clear, **options)
            file.writelines(pieces)
            pieces.clear()  # Pillow's own reference to them lasts until a full garbage collection
            before = indices
        file.write(b";")


def _indexed(picture: Image.Image, palette: Image.Image, request: Request) -> np.ndarray:
    solid = Image.new("RGB", picture.size, request.colours.back)
    solid.paste(picture, mask=picture)
    indices = np.array(solid.quantize(palette=palette, dither=Image.Dither.NONE))
    # Pillow matches colours to six bits, which would turn white into the off-white next to it.
    pixels, entries = np.asarray(picture).view(np.uint32)[..., 0], np.reshape(palette.getpalette() or [], (-1, 3))
    for ground in map(ImageColor.getrgb, (request.colours.back, request.colours.panel)):
        indices[pixels == np.array([*ground, 255], np.uint8).view(np.uint32)] = (entries == ground).all(1).argmax()
    if request.transparent:
        indices[np.asarray(picture.getchannel("A")) < _FAINTEST] = _CLEAR
    return indices


def _palette(colours: Colours) -> Image.Image:
    """One palette for all frames, so that colours do not flicker: the colour map, then blends for edges."""
    heat = mpl.colormaps[look.COLOUR_MAP](np.linspace(0, 1, 199))[:, :3]
    pairs = [(colours.back, colours.text), (colours.back, look.GREY), (colours.panel, look.RED)]
    pairs += [("white", look.RED), ("white", heat[0])]
    shades = [16, 10, 7, 11, 11]  # with the map and the pink, these fill every entry before `_CLEAR`
    blends = [np.linspace(to_rgb(one), to_rgb(other), count) for (one, other), count in zip(pairs, shades, strict=True)]
    palette = Image.new("P", (1, 1))
    palette.putpalette(np.rint(255 * np.vstack([heat, to_rgb(look.NEGATIVE), *blends])).astype(np.uint8).tobytes())
    return palette
