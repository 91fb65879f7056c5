"""What all views share: follow the state, and never let old work outlive a change."""

import asyncio
import logging
from collections.abc import Callable, Coroutine, Hashable
from typing import Any, ClassVar

from ..serving.workers import in_process, in_thread
from ..state.settings import SLIDERS, Settings
from ..state.store import State
from ..text.words import WORDS, say

Message = dict[str, Any]
Send = Callable[[Message], None]

_log = logging.getLogger(__name__)


class Tasks:
    """Running coroutines that can be cancelled together. A failure is logged and shown, never lost."""

    def __init__(self, send: Send) -> None:
        self._send = send
        self._running: set[asyncio.Task[None]] = set()

    def __len__(self) -> int:
        return len(self._running)

    def start(self, work: Coroutine[Any, Any, None]) -> None:
        task = asyncio.ensure_future(work)
        self._running.add(task)
        task.add_done_callback(self._finished)

    def cancel(self) -> None:
        while self._running:
            self._running.pop().cancel()

    def _finished(self, task: asyncio.Task[None]) -> None:
        self._running.discard(task)
        if not task.cancelled() and (error := task.exception()):
            _log.error("A view failed", exc_info=error)
            self._send({"kind": "failed", "text": say("notice.failed", problem=error)})


class View:
    """Content for one tab. Each change of `key` starts a new edition, and the browser shows only the latest."""

    name: ClassVar[str]

    def __init__(self, state: State, send: Send) -> None:
        self.state = state
        self.edition = 0
        self.tasks = Tasks(send)
        self._send = send
        self._key: Hashable = None

    def key(self, settings: Settings) -> Hashable:
        """The part of the settings that the content depends on."""
        unused = self.disabled(settings)
        return tuple(getattr(settings, name) for name in (*SLIDERS, "seed") if name not in unused)

    async def produce(self, settings: Settings) -> None:
        raise NotImplementedError

    def receive(self, message: Message) -> None:
        """Act on a message from this view's half in the browser."""

    def disabled(self, settings: Settings) -> dict[str, str]:
        """The controls that do not apply here, each with the reason."""
        return {
            name: WORDS["disabled"].get(name, say("disabled.argument"))
            for name in SLIDERS
            if not settings.applies(name)
        }

    def follow(self) -> None:
        settings = self.state.settings
        key = self.key(settings) if settings.view == self.name else None
        if key != self._key:
            self.stop()
            self._key = key
            if key is not None:
                self.edition += 1
                self.tasks.start(self.produce(settings))

    def stop(self) -> None:
        self._key = None
        self.tasks.cancel()

    def send(self, kind: str, **body: Any) -> None:
        self._send({"kind": kind, "view": self.name, "edition": self.edition, **body})

    async def compute(self, function: Callable[..., Message], settings: Settings, *, heavy: bool) -> Message:
        """Call `function(settings)` off the event loop. Heavy work reports its progress."""
        if not heavy:
            return await in_thread(function, settings)
        self.send("progress", done=0, total=0)
        return await in_process(
            function, settings, progress=lambda done, total: self.send("progress", done=done, total=total)
        )
