"""Unpack compressed files, never past the limits."""

import gzip
import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from . import limits

_CHUNK = 2**20
_MOST_PARTS = 2_000


@contextmanager
def as_one_error(message: str) -> Iterator[None]:
    """A context in which any failure but a limit becomes a ValueError with `message`, and warnings are dropped."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, extensions and the like, which are not used
            yield
    except (limits.TooLarge, MemoryError):
        raise
    except Exception as error:  # a damaged file fails in zlib, zipfile or the format's own library, in any way
        raise ValueError(message) from error


def gunzipped(data: bytes) -> bytes:
    """The content of the gzip file `data`. Raises ValueError if it is damaged or too large."""
    with as_one_error("this gzip file is damaged or cut short"), gzip.open(io.BytesIO(data)) as file:
        content = file.read(limits.MAX_BYTES + 1)
    limits.check(len(content), limits.MAX_BYTES, "bytes once unpacked")
    return content


def part_names(data: bytes) -> list[str]:
    """The names of the files in the zip archive `data`. Raises ValueError if it is damaged."""
    damaged = "this is a workbook or other zip archive that is damaged or cut short; save the points again"
    with as_one_error(damaged), zipfile.ZipFile(io.BytesIO(data)) as archive:
        return archive.namelist()


def unzipped(data: bytes, endings: tuple[str, ...], most: int) -> Iterator[tuple[str, bytes]]:
    """The name and content of each file in the zip archive `data` that has one of the `endings`.

    Raises ValueError if they come to over `most` bytes. A size that the archive understates does no harm.
    """
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [part for part in archive.infolist() if part.filename.endswith(endings)]
        limits.check(len(parts), _MOST_PARTS, "parts in its archive")
        limits.check(sum(part.file_size for part in parts), most, "bytes once unpacked")
        for part in parts:
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile("no spreadsheet compresses this way, and it cannot be unpacked in pieces")
            with archive.open(part) as packed:
                yield part.filename, b"".join(iter(lambda: packed.read(_CHUNK), b""))
