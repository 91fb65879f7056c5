"""The view: an example, a talk's points, or the viewer's own.

The browser holds the file and the choices, and sends them again to each new session. Here they live in this object
alone: only an example or a talk's file, with no window of the viewer's, goes in the cache.
"""

import dataclasses
import logging
from collections.abc import Callable, Hashable
from functools import partial
from typing import ClassVar, TypeVar

from msgspec.structs import replace

from ginibre_core.reading.limits import check

from ..jobs.cache import CACHE, Report
from ..jobs.lanes import LONG, SHORT, Lane
from ..jobs.workers import in_process, in_thread
from ..protocol.content import FitContent, SceneKeys
from ..protocol.messages import Examine, Examining, Halt, Refused, Send, ToView, Upload
from ..state.catalogue import EXAMPLES
from ..state.points import PointFile
from ..state.readers import shown
from ..state.settings import SLIDERS, Settings
from ..store import State
from ..views.base import View
from ..words import say
from . import content, examples, upload, work
from .saving import scene_keys
from .staged import check_within, staged
from .subject import Chosen, Subject
from .windows import chosen_window, typed_window

SIMULATIONS = 199

Result = TypeVar("Result")

_UNASKED = Examine("data", 0, 0, "", "", 0, [], [], [])

_log = logging.getLogger(__name__)


class DataView(View):
    """Reads and fits what the browser asks for, stage by stage."""

    name = "data"
    recorded_choices: ClassVar = {"example": EXAMPLES}

    def __init__(self, state: State, send: Send) -> None:
        super().__init__(state, send)
        self._fetcher = upload.Fetcher(send)
        # Of the viewer's file: its bytes, its latest reading and its latest whole fit. They outlast a change of tab.
        self._file = ""
        self._bytes: bytes | None = None
        self._read: dict[str, Subject] = {}
        self._finished: dict[str, FitContent] = {}
        self.leading: Callable[[], DataView | None] = lambda: None
        """In a room, gives the view that this one follows."""
        self._refit: FitContent | None = None  # what shows, if it is public points in a window that was chosen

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
        """The talk's file or the example. A viewer's own file is no part of the settings."""
        return (settings.data, file) if (file := _talks_file(settings)) else settings.example

    @classmethod
    def content(cls, settings: Settings, progress: Report | None = None) -> FitContent:
        """The whole fit of the talk's file or of the example."""
        file = _talks_file(settings)
        subject = staged(file) if file else _example(settings.example)
        return work.fitted(subject, SIMULATIONS, progress) if isinstance(subject, Subject) else subject

    async def produce(self, settings: Settings) -> None:
        """Fit the talk's file or the example, until the browser asks for something else."""
        self.copy_leader()
        if not self._refit:
            await self._examine(_UNASKED)

    def copy_leader(self) -> None:
        """Show the leading view's fit in a window of its own, or the usual one again. A leader's file stays theirs."""
        if (other := self.leading()) and self._key and other._key == self._key and other._refit is not self._refit:
            self.tasks.cancel()
            if body := other._refit:
                self.show(replace(body, private=True, scene=SceneKeys(remarks=[say("room.fit_unsaved")])))
            else:
                self.tasks.start(self._examine(_UNASKED))
            self._refit = body

    def stop(self) -> None:
        """Forget the chosen window's fit too."""
        super().stop()
        self._refit = None

    def receive(self, message: ToView) -> None:
        """Take a request, a piece of the file, or the order to stop."""
        match message:
            case Upload():
                self._fetcher.receive(message)
            case Halt():
                self.tasks.cancel()
            case Examine():
                try:
                    typed_window(message.window)
                except ValueError as error:
                    self.send(Refused(message.request, str(error)))
                    return
                self.tasks.cancel()
                if message.file != self._file:
                    self._file, self._bytes, self._read, self._finished = message.file, None, {}, {}
                self.tasks.start(self._examine(message))

    async def _examine(self, asked: Examine) -> None:
        try:
            if body := self._finished.get(_gist(asked)):
                self._show(asked, body)
            elif subject := await self._subject(asked):
                if not asked.has_window:
                    await self._fit(asked, subject)
                elif chosen := await self._chosen(asked, subject):
                    await self._fit(asked, dataclasses.replace(subject, chosen=chosen))
        except ValueError as error:
            self._show(asked, content.unread(str(error), retry=True))
        except Exception as error:  # its words may quote the file, so only the viewer gets them
            _log.error("A viewer's points could not be examined: %s", type(error).__name__)
            problem = say("data.broken", problem=str(error) or type(error).__name__)
            self._show(asked, content.unread(problem, retry=True))

    async def _subject(self, asked: Examine) -> Subject | None:
        if asked.file:
            return await self._own(asked)
        if not (file := _talks_file(self.state.settings)):
            return await in_thread(_example, self.state.settings.example)
        job = partial(_in_worker, partial(staged, file), SHORT)
        outcome = await CACHE.get((self.name, file), job, self._progress(asked, "reading"))
        if isinstance(outcome, Subject):
            return outcome
        self._show(asked, outcome)
        return None

    async def _chosen(self, asked: Examine, subject: Subject) -> Chosen | None:
        """The viewer's window. If it is none, they are told why."""
        try:
            if asked.outline:
                check(asked.outline.size, upload.OUTLINE_BYTES, "bytes")
                data = await self._fetcher.fetch(asked.request, asked.outline.size, outline=True)
                chosen = await in_process(chosen_window, data, asked, subject.source, lane=SHORT)
            else:
                chosen = await in_thread(chosen_window, typed_window(asked.window), asked, subject.source)
            await in_thread(check_within, chosen.window, subject)
            return chosen
        except ValueError as error:
            self.send(Refused(asked.request, str(error)))
            return None

    async def _own(self, asked: Examine) -> Subject | None:
        gist = _gist(replace(asked, window=[], outline=None, unit=""))
        if gist in self._read:
            return self._read[gist]
        self._show(asked, content.awaited(shown(asked.name)))
        with upload.room_for(asked.size):
            data = self._bytes or await self._fetcher.fetch(asked.request, asked.size)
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
            if asked.file or asked.has_window:
                body = await job(progress)
            else:
                body = await CACHE.get((self.name, self.key(self.state.settings), stage), job, progress)
            self._show(asked, body)
            if body.stage == "failed":
                return
        if asked.file:
            self._finished = {_gist(asked): body}

    def _show(self, asked: Examine, body: FitContent) -> None:
        number, talk = self.state.settings.data, self.state.talk
        named = talk.scenes[number - 1] if talk and number else None
        if named and not (asked.file or self.state.is_speaker):  # its keys name the speaker's file and filters
            scene = SceneKeys(remarks=[say("staged.unsaved")])
        else:
            scene = scene_keys(asked, body, named)
        self._refit = body if asked.has_window and not asked.file else None
        self.show(replace(body, request=asked.request, private=bool(asked.file or asked.has_window), scene=scene))

    def _progress(self, asked: Examine, stage: str) -> Report:
        return lambda done, total, ahead=0: self.send(Examining(asked.request, stage, done, total, ahead))


def _talks_file(settings: Settings) -> PointFile | None:
    return settings.points if settings.data else None


def _example(name: str) -> Subject:
    return Subject(examples.example(name), known=examples.WINDOW, known_by="example")


async def _in_worker(step: Callable[..., Result], lane: Lane, progress: Report) -> Result:
    return await in_process(step, lane=lane, progress=progress)


def _gist(asked: Examine) -> str:
    return repr(replace(asked, edition=0, request=0))
