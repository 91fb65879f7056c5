"""Fetch a viewer's file from the browser, one piece at a time, into memory."""

import asyncio
import base64
import time
from collections.abc import Iterator
from contextlib import contextmanager

from ginibre_core.reading.limits import MAX_BYTES, check

from ..protocol.messages import NeedBytes, Send, Upload
from ..words import say

SMALL_BYTES = 1_000_000  # such a file is kept for a change of columns; a larger one is fetched again
OUTLINE_BYTES = 2_000_000  # enough for 10,000 vertices of indented GeoJSON
ROOM_BYTES = 4 * MAX_BYTES  # for the larger files that all viewers are sending or having read

_LEAST_PIECE, _MOST_PIECE = 2**14, 2**19
_PIECE_SECONDS = 0.5  # a ping waits behind one piece, so on a slow line they stay short
_PATIENCE_SECONDS = 60

_taken: list[int] = []


@contextmanager
def room_for(size: int) -> Iterator[None]:
    """Hold room for a file of `size` bytes, or raise a ValueError if it is too large or the server is full."""
    check(size, MAX_BYTES, "bytes")
    if size <= SMALL_BYTES:
        yield
        return
    if sum(_taken) + size > ROOM_BYTES:
        raise ValueError(say("data.no_room"))
    _taken.append(size)
    try:
        yield
    finally:
        _taken.remove(size)


class Fetcher:
    """Asks one browser for pieces through `send`, and waits for each."""

    def __init__(self, send: Send) -> None:
        self._send = send
        self._awaited: dict[tuple[int, int], asyncio.Future[str]] = {}

    def receive(self, piece: Upload) -> None:
        """A piece that nobody waits for is of a request that has been replaced."""
        if (arrival := self._awaited.get((piece.request, piece.start))) and not arrival.done():
            arrival.set_result(piece.base64)

    async def fetch(self, request: int, size: int, *, outline: bool = False) -> bytes:
        """The `size` bytes of the file of a `request`, or of its `outline`; or a ValueError if they do not all come."""
        data, length = bytearray(), _LEAST_PIECE
        while len(data) < size:
            started = time.monotonic()
            data += await self._piece(NeedBytes(request, len(data), min(len(data) + length, size), outline))
            quick = time.monotonic() - started < _PIECE_SECONDS
            length = min(2 * length, _MOST_PIECE) if quick else max(length // 2, _LEAST_PIECE)
        return bytes(data)

    async def _piece(self, wanted: NeedBytes) -> bytes:
        place = wanted.request, wanted.start
        self._awaited[place] = arrival = asyncio.get_running_loop().create_future()
        self._send(wanted)
        try:
            async with asyncio.timeout(_PATIENCE_SECONDS):
                piece = base64.b64decode(await arrival)
        except (TimeoutError, ValueError):
            piece = b""
        finally:
            self._awaited.pop(place, None)
        if len(piece) != wanted.end - wanted.start:
            raise ValueError(say("data.cut"))
        return piece
