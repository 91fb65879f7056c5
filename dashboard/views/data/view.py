"""The view: an example, or the viewer's own points.

The browser holds the file and the choices, and sends them again to each new session. Here they live in this object
alone: only an untouched example goes in the cache.
"""

import logging
from collections.abc import Callable, Hashable
from functools import partial
from typing import ClassVar

from msgspec.structs import replace

from ginibre_core import Reading, Rectangle

from ...jobs.cache import CACHE, Report
from ...jobs.lanes import LONG, SHORT, Lane
from ...jobs.workers import in_process, in_thread
from ...protocol.content import FitContent
from ...protocol.messages import Examine, Examining, Halt, Refused, Send, ToView, Upload
from ...state.catalogue import EXAMPLES
from ...state.readers import shown
from ...state.settings import SLIDERS, Settings
from ...state.store import State
from ...text.words import say
from ..base import View
from . import content, examples, upload, work
from .subject import Subject, typed_window

SIMULATIONS = 199

_UNASKED = Examine("data", 0, 0, "", "", 0, [], [], [])

_log = logging.getLogger(__name__)


class DataView(View):
    """Reads and fits what the browser asks for, stage by stage."""

    recorded_choices: ClassVar = {"example": EXAMPLES}

    def __init__(self, state: State, send: Send) -> None:
        super().__init__(state, send)
        self._fetcher = upload.Fetcher(send)
        # Of the viewer's file: its bytes, its latest reading and its latest whole fit. They outlast a change of tab.
        self._file = ""
        self._bytes: bytes | None = None
        self._read: dict[str, Reading] = {}
        self._finished: dict[str, FitContent] = {}

    @classmethod
    def is_heavy(cls, settings: Settings) -> bool:
        """A fit always is."""
        return True

    @classmethod
    def disabled(cls, settings: Settings) -> dict[str, str]:
        """Every slider and the seed, since the model is fitted."""
        return dict.fromkeys((*SLIDERS, "seed"), say("disabled.data"))

    @classmethod
    def key(cls, settings: Settings) -> Hashable:
        """The example. A viewer's own file is no part of the settings."""
        return settings.example

    @classmethod
    def content(cls, settings: Settings, progress: Report | None = None) -> FitContent:
        """The whole fit of the example."""
        return work.fitted(_example(settings.example), SIMULATIONS, progress)

    async def produce(self, settings: Settings) -> None:
        """Fit the example, until the browser asks for something else."""
        await self._examine(_UNASKED, None)

    def receive(self, message: ToView) -> None:
        """Take a request, a piece of the file, or the order to stop."""
        match message:
            case Upload():
                self._fetcher.receive(message)
            case Halt():
                self.tasks.cancel()
            case Examine():
                try:
                    window = typed_window(message.window)
                except ValueError as error:
                    self.send(Refused(message.request, str(error)))
                    return
                self.tasks.cancel()
                if message.file != self._file:
                    self._file, self._bytes, self._read, self._finished = message.file, None, {}, {}
                self.tasks.start(self._examine(message, window))

    async def _examine(self, asked: Examine, window: Rectangle | None) -> None:
        try:
            if not asked.file:
                await self._fit(asked, await in_thread(_example, self.state.settings.example, window))
            elif body := self._finished.get(_gist(asked)):
                self._show(asked, body)
            elif reading := await self._reading(asked):
                await self._fit(asked, Subject(reading, window))
        except ValueError as error:
            self._show(asked, content.unread(str(error), retry=True))
        except Exception as error:  # its words may quote the file, so only the viewer gets them
            _log.error("A viewer's points could not be examined: %s", type(error).__name__)
            problem = say("data.broken", problem=str(error) or type(error).__name__)
            self._show(asked, content.unread(problem, retry=True))

    async def _reading(self, asked: Examine) -> Reading | None:
        gist = _gist(replace(asked, window=[]))
        if gist in self._read:
            return self._read[gist]
        self._show(asked, content.awaited(shown(asked.name)))
        with upload.room_for(asked.size):
            data = self._bytes or await self._fetcher.fetch(asked)
            self._bytes = data if len(data) <= upload.SMALL_BYTES else None
            progress = self._progress(asked, "reading")
            progress(0, 0)
            outcome = await in_process(work.read, data, asked, lane=SHORT, progress=progress)
        if isinstance(outcome, work.Unread):
            self._show(asked, content.unread(**vars(outcome)))
            return None
        self._read = {gist: outcome}
        return outcome

    async def _fit(self, asked: Examine, subject: Subject) -> None:
        self._show(asked, await in_thread(content.unfitted, subject))
        steps: dict[str, tuple[Lane, Callable[..., FitContent]]] = {
            "estimating": (SHORT, partial(work.estimated, subject)),
            "simulating": (LONG, partial(work.fitted, subject, SIMULATIONS)),
        }
        for stage, (lane, step) in steps.items():
            progress = self._progress(asked, stage)
            progress(0, 0)
            job = partial(_in_worker, step, lane)
            if asked.file or asked.window:
                body = await job(progress)
            else:
                body = await CACHE.get((self.name, subject.reading.name, stage), job, progress)
            self._show(asked, body)
            if body.stage == "failed":
                return
        if asked.file:
            self._finished = {_gist(asked): body}

    def _show(self, asked: Examine, body: FitContent) -> None:
        self.show(replace(body, request=asked.request, private=bool(asked.file or asked.window)))

    def _progress(self, asked: Examine, stage: str) -> Report:
        return lambda done, total, ahead=0: self.send(Examining(asked.request, stage, done, total, ahead))


def _example(name: str, window: Rectangle | None = None) -> Subject:
    return Subject(examples.example(name), window, examples.WINDOW)


async def _in_worker(step: Callable[..., FitContent], lane: Lane, progress: Report) -> FitContent:
    return await in_process(step, lane=lane, progress=progress)


def _gist(asked: Examine) -> str:
    return repr((asked.columns, asked.where, asked.window))
