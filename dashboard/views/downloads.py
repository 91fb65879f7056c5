"""The download buttons. A file is made in a worker process and handed over through the page's own connection."""

import base64
import tempfile
from collections.abc import Hashable
from pathlib import Path

from .. import export
from ..serving.workers import in_process, in_thread
from ..state import fields
from ..state.settings import Settings
from ..state.store import State
from ..text.words import say
from .base import Message, Send, Tasks

_CHUNK = 3 * 2**17  # whole base64 groups; small enough that no message holds up another viewer


class Downloads:
    def __init__(self, state: State, send: Send) -> None:
        self.state = state
        self._send = send
        self._tasks = Tasks(send)
        self._sample: Hashable = None

    def follow(self) -> None:
        if self._tasks and self._sample != _sample_of(self.state.settings):
            self.stop()
            self._send({"kind": "download", "problem": say("notice.download_dropped")})

    def stop(self) -> None:
        self._tasks.cancel()

    def receive(self, message: Message) -> None:
        self.stop()
        if message["kind"] == "make":
            self._sample = _sample_of(self.state.settings)
            self._tasks.start(self._make(self.state.settings, message))

    async def _make(self, settings: Settings, message: Message) -> None:
        def report(done: int, total: int) -> None:
            self._send({"kind": "download", "done": done, "total": total})

        try:
            request = export.Request(settings, str(message["suffix"]), fields.steps(str(message["steps"])))
            with tempfile.TemporaryDirectory(prefix="ginibre-", ignore_cleanup_errors=True) as folder:
                path = Path(folder) / request.file_name
                await in_process(export.write, request, path, progress=report)
                with path.open("rb") as file:
                    while chunk := await in_thread(file.read, _CHUNK):
                        self._send({"kind": "download", "chunk": base64.b64encode(chunk).decode()})
        except ValueError as error:
            self._send({"kind": "download", "problem": say("notice.download_refused", problem=error)})
        else:
            self._send({"kind": "download", "name": request.file_name})


def _sample_of(settings: Settings) -> Hashable:
    return settings.build(), settings.seed, settings.placed, settings.used_proposal
