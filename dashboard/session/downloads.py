"""The download buttons. A file is made in a worker process, then fetched over HTTP or sent piece by piece."""

import asyncio
import base64
import tempfile
from collections.abc import Hashable, Mapping
from dataclasses import replace
from pathlib import Path

from .. import export
from ..export import steps
from ..export.lecture.plan import Lecture
from ..export.private import file_of
from ..jobs.lanes import LONG, SHORT, Lane
from ..jobs.workers import in_process, in_thread
from ..protocol import messages
from ..protocol.content import Gallery
from ..protocol.messages import Discard, Download, More, Send
from ..state import fields, readers
from ..state.settings import Settings
from ..store import State
from ..views.base import SHORT_POINTS, Tasks, View
from ..words import say

_PIECE = 2**17  # small enough that a frame never waits long behind one
_SHORT_STEPS = 30  # a player with no more frames than this is made in a few seconds


class Downloads:
    """One viewer's file. It is removed when the viewer discards it, asks for another or leaves."""

    def __init__(self, state: State, send: Send, views: Mapping[str, View], *, over_http: bool) -> None:
        self._state = state
        self._send = send
        self._views = views
        self._over_http = over_http
        self._tasks = Tasks(send)
        self._job = 0
        self._making: Hashable = None
        self._wanted = asyncio.Event()

    def follow(self) -> None:
        """Give up the file that is being made if the sample has changed, and say so."""
        if self._making and self._making != _sample_of(self._state.settings):
            self.stop()
            self._send(messages.DownloadFailed(self._job, say("notice.download_dropped")))

    def stop(self) -> None:
        """Cancel the work and remove the file."""
        self._making = None
        self._tasks.cancel()

    def receive(self, message: Download | More | Discard) -> None:
        """Begin a file, send its next piece, or discard it."""
        if isinstance(message, Download):
            self.stop()
            self._job, self._making = message.job, None if message.tour else _sample_of(self._state.settings)
            self._wanted = asyncio.Event()
            self._tasks.start(self._make(self._state.settings, message))
        elif message.job == self._job:
            if isinstance(message, More):
                self._wanted.set()
            else:
                self.stop()

    async def _make(self, settings: Settings, download: Download) -> None:
        def report(done: int, total: int, ahead: int = 0) -> None:
            self._send(messages.Making(download.job, done, total, ahead))

        try:
            request = await self._request(settings, download)
            if request.content and request.content.private:
                # A viewer's own points get no temporary file and no address.
                data = await in_process(file_of, request, say("data.credit"), lane=SHORT, progress=report)
                return await self._send_pieces(download.job, f"ginibre-fit{download.suffix}", data)
            with tempfile.TemporaryDirectory(prefix="ginibre-", ignore_cleanup_errors=True) as folder:
                path = Path(folder) / request.file_name
                if download.suffix == ".csv" and request.content is None and settings.within_step_limits:
                    await in_thread(export.write, request, path, waiting=report)  # sooner than a worker could start
                else:
                    await in_process(export.write, request, path, lane=_lane_for(request), progress=report)
                if self._over_http:
                    return await self._offer(download.job, path, request.remark)
                return await self._send_pieces(
                    download.job, path.name, await in_thread(path.read_bytes), request.remark
                )
        except ValueError as error:
            self._announce(messages.DownloadFailed(download.job, say("notice.download_refused", problem=error)))

    async def _request(self, settings: Settings, download: Download) -> export.Request:
        if download.tour:
            name = readers.choice("tour", self._state.tours)(download.tour)
            return export.Request(Settings(), download.suffix, lecture=Lecture(tuple(self._state.tours[name]), name))
        if download.suffix != ".html":  # a player can follow its reader's system
            settings = replace(settings, theme=fields.read("theme", download.theme))
        if settings.tab.steps:
            return export.Request(
                settings,
                download.suffix,
                steps.read(download.steps),
                pages=download.pages and download.suffix == ".pdf",
            )
        settings, content = await self._views[settings.view].to_save(settings)
        if not isinstance(content, Gallery):
            raise ValueError(say("notice.download_early"))
        return export.Request(settings, download.suffix, content=content)

    def _announce(self, outcome: messages.Made | messages.DownloadFailed) -> None:
        self._making = None
        self._send(outcome)

    async def _offer(self, job: int, path: Path, remark: str) -> None:
        from . import files  # it loads Tornado, which only a server has

        with files.offered(path) as address:
            self._announce(messages.Made(job, path.name, path.stat().st_size, address, remark))
            await asyncio.Future()  # until it is discarded

    async def _send_pieces(self, job: int, name: str, data: bytes, remark: str = "") -> None:
        self._announce(messages.Made(job, name, len(data), None, remark))
        for start in range(0, len(data), _PIECE):
            await self._wanted.wait()
            self._wanted.clear()
            self._send(messages.Piece(job, base64.b64encode(data[start : start + _PIECE]).decode()))


def _lane_for(request: export.Request) -> Lane:
    if request.content is not None:
        return SHORT
    if request.lecture or request.pages or request.suffix in (".gif", ".mp4"):
        return LONG
    return SHORT if request.settings.size <= (_SHORT_STEPS if request.suffix == ".html" else SHORT_POINTS) else LONG


def _sample_of(settings: Settings) -> Hashable:
    return replace(settings, mode="whole").sample
