"""Every layer of some bytes, as a curious reader could get at them."""

import base64
import io
import re
import zipfile
import zlib
from contextlib import suppress

_BASE64 = re.compile(rb"[A-Za-z0-9+/]{24,}")
_DEFLATED = re.compile(rb"\x78[\x01\x5e\x9c\xda]|\x1f\x8b\x08")
_EITHER_HEADER = 47


def layers(data, depth=4):
    """`data`, and whatever it holds in a zip, in base64, or deflated anywhere in it, and so on down."""
    yield data
    yield data.replace(b"\0", b"")  # UTF-16, as EXIF has it
    for inner in _inside(data) if depth else ():
        yield from layers(inner, depth - 1)


def _inside(data):
    if data.startswith(b"PK\x03\x04"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            yield from map(archive.read, archive.namelist())
        return
    for run in _BASE64.findall(data):
        yield base64.b64decode(run[: len(run) - (len(run) % 4 == 1)] + b"==")
    for start in _DEFLATED.finditer(data):
        with suppress(zlib.error):
            yield zlib.decompressobj(_EITHER_HEADER).decompress(memoryview(data)[start.start() :])
