"""An image of a talk, as an <img> that holds its own data."""

import base64
import hashlib
import io
import re
import warnings
from html import escape
from xml.parsers import expat

import numpy as np
from cachetools import LRUCache, cached
from PIL import Image

from ..findings import quoted

_TYPES = {
    rb"\x89PNG": "png",
    rb"\xff\xd8\xff": "jpeg",
    rb"GIF8": "gif",
    rb"RIFF....WEBP": "webp",
    rb"[^\0]{0,2000}<svg": "svg+xml",  # in an <img> it can neither run script nor fetch
}
_LENGTH = r"(\d+(?:\.\d+)?|\.\d+)(%|px|em|cm|mm|in|pt)?"
_MARP_SIZE = re.compile(rf"(?<!\S)(w|h|width|height):{_LENGTH}(?!\S)")
_PANDOC_SIZE = re.compile(rf'(?<![\w-])(width|height)="?{_LENGTH}(?![^\s"])')
_BLACK = re.compile(
    rb"(fill|stroke)\W{1,3}(black|currentColor|#[0-3]{3}\b|#([0-3][\da-f]){3}\b|rgb\(0%?, ?0%?, ?0)", re.I
)
_DARK = 90  # of 255


def caption_of(alt: str) -> str:
    """The words of `alt`, less the settings that Marp has there."""
    return "" if re.match(r"bg\b", alt) else _MARP_SIZE.sub("", alt).strip()


def tag(name: str, data: bytes, alt: str, attributes: str) -> tuple[str, list[str]]:
    """The <img> for the file `name` and any warnings, or a ValueError. `attributes` are Pandoc's, from after it."""
    kind = next((kind for start, kind in _TYPES.items() if re.match(start, data, re.DOTALL)), None)
    if not kind:
        raise ValueError(f"{quoted(name)} is not a PNG, JPEG, GIF, WebP or SVG image")
    is_whole, is_dark = _looked_at(data, kind)
    remarks = [] if is_whole else [f"{quoted(name)} is cut off or damaged, and may not show; save it again"]
    sizes = {
        {"w": "width", "h": "height"}[side[0]]: f"{number}{unit or 'px'}".replace("%", "%" if side[0] == "w" else "dvh")
        for side, number, unit in [*_MARP_SIZE.findall(alt), *_PANDOC_SIZE.findall(attributes)]
    }
    if rest := _PANDOC_SIZE.sub("", attributes).strip(' "'):
        remarks.append(f"of an image's attributes only a width or a height such as 50% is used, not {quoted(rest)}")
    if re.match(r"bg\b", alt):
        remarks.append("a background image is shown as an ordinary one")
    style = ";".join(f"{side}:{size}" for side, size in sizes.items())
    extras = ' class="on-light"' * is_dark + f' style="{style}"' * bool(style)
    source = f"data:image/{kind};base64,{base64.b64encode(data).decode()}"
    return f'<img src="{source}" alt="{escape(caption_of(alt))}"{extras}>', remarks


@cached(LRUCache(1000), key=lambda data, _kind: hashlib.sha1(data).digest())
def _looked_at(data: bytes, kind: str) -> tuple[bool, bool]:
    """Whether it is whole, and whether it is dark lines on nothing, which a dark page would hide."""
    try:
        if kind == "svg+xml":
            expat.ParserCreate().Parse(data, True)
            return True, bool(_BLACK.search(data) or not re.search(rb"fill|stroke|<image", data))
        with warnings.catch_warnings(action="ignore"):
            Image.open(io.BytesIO(data)).verify()
            (image := Image.open(io.BytesIO(data))).thumbnail((400, 400))
        grey, alpha = np.asarray(image.convert("RGBA").convert("LA")).reshape(-1, 2).T
        return True, bool((alpha < 128).any() and alpha[grey < _DARK].sum() > alpha.sum() / 20)
    except Image.DecompressionBombError:
        return True, False
    except Exception:  # each format has errors of its own
        return False, False
