"""An image as it may be published: its pixels or shapes, and what a browser needs to show them rightly.

Each format is written anew from a list of such parts, so whatever else a file holds stays behind.
"""

import base64
import hashlib
import re
import warnings
from typing import NamedTuple
from urllib.parse import unquote_to_bytes

from cachetools import LRUCache, cached

from . import bitmaps, svg

_TYPES = {
    rb"\x89PNG": "png",
    rb"\xff\xd8\xff": "jpeg",
    rb"GIF8": "gif",
    rb"RIFF....WEBP": "webp",
    rb"[^\0]{0,2000}<svg": "svg+xml",  # in an <img> it can neither run script nor fetch
}
_KEPT_CHARACTERS = 10**8  # more than a talk can have, so that saving it writes no image again


class Published(NamedTuple):
    """An image as a `data:` address, with the digest of that, and its width over its height."""

    address: str
    digest: str
    ratio: float
    is_dark: bool
    """Whether it is dark lines on nothing, which a dark page would hide."""


def kind_of(data: bytes) -> str | None:
    """The subtype of its media type, if `data` starts like an image that we can show."""
    return next((kind for start, kind in _TYPES.items() if re.match(start, data, re.DOTALL)), None)


@cached(
    LRUCache(_KEPT_CHARACTERS, lambda image: 1000 + len(image.address if image else "")),
    key=lambda data: hashlib.sha1(data).digest(),
)
def published(data: bytes) -> Published | None:
    """None if the image in `data` is damaged, since its pixels cannot then be told from the rest."""
    if not (kind := kind_of(data)):
        return None
    try:
        with warnings.catch_warnings(action="ignore"):
            clean, ratio, is_dark = svg.rewritten(data, _within) if kind == "svg+xml" else bitmaps.rewritten(data, kind)
    except Exception:  # each format has errors of its own
        return None
    address = f"data:image/{kind};base64,{base64.b64encode(clean).decode()}"
    return Published(address, hashlib.sha256(clean).hexdigest()[:16], ratio, is_dark)


def _within(address: str) -> str:
    """An SVG may hold a photo, with all its metadata."""
    head, _, body = address.partition(",")
    data = unquote_to_bytes(body)
    if not (image := published(base64.b64decode(data + b"==") if head.endswith(";base64") else data)):
        raise ValueError("it holds a damaged image")
    return image.address
