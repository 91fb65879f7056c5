"""Write a JPEG, PNG, GIF or WebP anew. Pillow writes a JPEG; the others keep their compressed pixels as they are."""

import io
import re
import struct
import zlib
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from PIL import ExifTags, Image, ImageOps, JpegImagePlugin

from .profiles import colours_of

Chunks = list[tuple[bytes, bytes]]

_PNG = b"\x89PNG\r\n\x1a\n"
_PNG_PIXELS = (b"IHDR", b"PLTE", b"tRNS", b"IDAT", b"acTL", b"fcTL", b"fdAT")
_PNG_COLOURS = (b"gAMA", b"cHRM", b"sRGB", b"cICP", b"iCCP")
_WEBP_PIXELS = (b"VP8 ", b"VP8L", b"ALPH", b"ANIM")
_WEBP_ALPHA_AND_ANIMATION, _WEBP_PROFILE = 0x12, 0x20
_GIF_LOOP = re.compile(rb"!\xff\x0b(NETSCAPE2\.0|ANIMEXTS1\.0)\x03\x01..", re.DOTALL)
_ENOUGH = (4096, 4096)  # a photo of twice this each way is read at half its size
_PROFILE_BYTES = 10**7
_DARK = 90  # of 255


def rewritten(data: bytes, kind: str) -> tuple[bytes, float, bool]:
    """The file, its width over its height, and whether it is dark lines on nothing. A damaged one raises an error."""
    if kind == "jpeg":
        return *_jpeg(data), False
    clean = {"png": _png, "gif": _gif, "webp": _webp}[kind](data)
    try:
        image = Image.open(io.BytesIO(clean))
    except Image.DecompressionBombError:
        if kind != "png":
            raise
        return clean, int.from_bytes(clean[16:20]) / int.from_bytes(clean[20:24]), False  # its checksums hold
    ratio = image.width / image.height
    image.thumbnail((400, 400))
    grey, alpha = np.asarray(image.convert("RGBA").convert("LA")).reshape(-1, 2).T
    return clean, ratio, bool((alpha < 128).any() and alpha[grey < _DARK].sum() > alpha.sum() / 20)


def _orientation(exif: bytes) -> int:
    """From 1, for upright, to 8. Pillow's own reading takes XMP's too, which no browser does."""
    with suppress(Exception):  # a browser passes over damaged EXIF
        (tags := Image.Exif()).load(exif)
        return {turn: turn for turn in range(1, 9)}[tags[ExifTags.Base.Orientation]]
    return 1


def _upright(image: Image.Image, orientation: int) -> Image.Image:
    """The pixels of `image` and nothing else, since Pillow would save a comment again."""
    bare = image.copy()
    bare.info = {key: value for key, value in image.info.items() if key == "transparency"}
    bare.getexif()[ExifTags.Base.Orientation] = orientation
    ImageOps.exif_transpose(bare, in_place=True)
    return bare


def _saved(image: Image.Image, kind: str, **options: Any) -> bytes:
    image.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def _jpeg(data: bytes) -> tuple[bytes, float]:
    """A JPEG's pixels have no length or checksum, so only decoding finds their end. Its own tables lose least."""
    image = JpegImagePlugin.JpegImageFile(io.BytesIO(data))
    orientation, sampling = _orientation(image.info.get("exif", b"")), JpegImagePlugin.get_sampling(image)
    tables = list(image.quantization.values())
    if orientation > 4:  # rows become columns
        tables = [np.reshape(table, (8, 8)).T.ravel().tolist() for table in tables]
        sampling = 2 * (sampling == 2)
    image.draft(None, _ENOUGH)
    bare = _upright(image, orientation)
    options = {
        "qtables": tables,
        "subsampling": max(sampling, 0),
        "icc_profile": colours_of(image.info.get("icc_profile")),
    }
    # To optimise, Pillow needs the whole file to fit in two bytes a pixel.
    return _saved(bare, "jpeg", optimize=len(data) < bare.width * bare.height, **options), bare.width / bare.height


def _png(data: bytes) -> bytes:
    chunks = list(_png_chunks(data))
    found = dict(chunks)
    pixels = [chunk for chunk in chunks if chunk[0] in _PNG_PIXELS]
    if (orientation := _orientation(found.get(b"eXIf", b""))) > 1 and b"acTL" not in found:
        image = Image.open(io.BytesIO(_png_of(pixels)))
        pixels = [
            chunk for chunk in _png_chunks(_saved(_upright(image, orientation), "png")) if chunk[0] in _PNG_PIXELS
        ]
    if packed := found.pop(b"iCCP", b""):
        with suppress(zlib.error):
            if profile := colours_of(zlib.decompressobj().decompress(packed.partition(b"\0\0")[2], _PROFILE_BYTES)):
                found[b"iCCP"] = b"ICC\0\0" + zlib.compress(profile)
    return _png_of([pixels[0], *((name, found[name]) for name in _PNG_COLOURS if name in found), *pixels[1:]])


def _png_chunks(data: bytes) -> Iterator[tuple[bytes, bytes]]:
    """Those whose checksum holds. One with a wrong length would take in what follows it."""
    at = len(_PNG)
    while at + 8 <= len(data) and (name := data[at + 4 : at + 8]) != b"IEND":
        end = at + 8 + int.from_bytes(data[at : at + 4])
        if zlib.crc32(data[at + 4 : end]).to_bytes(4) == data[end : end + 4]:
            yield name, data[at + 8 : end]
        elif name in _PNG_PIXELS:
            raise ValueError("its pixels are damaged")
        at = end + 4


def _png_of(chunks: Chunks) -> bytes:
    return _PNG + b"".join(
        len(body).to_bytes(4) + name + body + zlib.crc32(name + body).to_bytes(4)
        for name, body in [*chunks, (b"IEND", b"")]
    )


def _gif(data: bytes) -> bytes:
    def palette(flags: int) -> int:
        return 6 << (flags & 7) if flags & 0x80 else 0

    at = 13 + palette(data[10])
    kept = [data[:at]]
    while (mark := data[at : at + 1]) not in (b";", b""):
        if mark not in (b",", b"!"):
            raise ValueError("a block has a wrong length")
        start, at = at, at + (11 + palette(data[at + 9]) if mark == b"," else 2)
        while data[at]:
            at += data[at] + 1
        block = data[start : (at := at + 1)]
        if mark == b",":
            kept.append(block)
        elif block.startswith(b"!\xf9\x04"):  # the next frame's delay and transparency
            kept.append(block[:7] + b"\0")
        elif loop := _GIF_LOOP.match(block):
            kept.append(loop[0] + b"\0")
    return b"".join(kept) + b";"


def _webp(data: bytes) -> bytes:
    chunks = list(_webp_chunks(data[12 : 8 + int.from_bytes(data[4:8], "little")]))
    found = dict(chunks)
    profile = colours_of(found.get(b"ICCP"))
    if (orientation := _orientation(found.get(b"EXIF", b""))) > 1 and b"ANIM" not in found:
        image = _upright(Image.open(io.BytesIO(data)), orientation)
        return _saved(image, "webp", lossless=b"VP8L" in found, quality=88, icc_profile=profile)
    head: Chunks = []
    if canvas := found.get(b"VP8X"):
        flags = canvas[0] & _WEBP_ALPHA_AND_ANIMATION | _WEBP_PROFILE * bool(profile)
        head = [(b"VP8X", bytes([flags, 0, 0, 0]) + canvas[4:10]), *[(b"ICCP", profile)] * bool(profile)]
    return _riff_of([(b"RIFF", b"WEBP" + _riff_of(head + _webp_pixels(chunks)))])


def _webp_pixels(chunks: Chunks) -> Chunks:
    """A frame has its place and its delay, and then chunks of its own."""
    return [
        (name, body[:16] + _riff_of(_webp_pixels(list(_webp_chunks(body[16:])))) if name == b"ANMF" else body)
        for name, body in chunks
        if name in (*_WEBP_PIXELS, b"ANMF")
    ]


def _webp_chunks(data: bytes) -> Iterator[tuple[bytes, bytes]]:
    at = 0
    while at < len(data):
        name, size = struct.unpack_from("<4sI", data, at)
        if at + 8 + size > len(data):
            raise ValueError("a chunk has a wrong length")
        yield name, data[at + 8 : at + 8 + size]
        at += 8 + size + size % 2


def _riff_of(chunks: Chunks) -> bytes:
    return b"".join(name + len(body).to_bytes(4, "little") + body + bytes(len(body) % 2) for name, body in chunks)
