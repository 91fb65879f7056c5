"""Check it: samples pile up and the estimates settle on the theory."""

import asyncio

from ginibre_core import sample
from ginibre_core.sampling.sampler import Progress

from ..jobs.cache import CACHE
from ..jobs.workers import in_process, in_thread
from ..protocol.content import Gallery, SampleCount
from ..protocol.messages import Send, Tally, ToView
from ..state import limits
from ..state.settings import Settings
from ..state.store import State
from ..text.words import counted, say
from .base import View
from .cards import too_large
from .study import Estimates, Study, batch

_PACE_SECONDS = 0.3  # between redraws, so that the room can watch the estimates settle
_FIRST_POINTS = 600  # in all the samples of the first batch, which must come at once
_FIRST_SAMPLES = 20


class CheckView(View):
    """Draws samples until it is paused."""

    def __init__(self, state: State, send: Send) -> None:
        super().__init__(state, send)
        self._found: Estimates = {}
        self._running = False

    @classmethod
    def content(
        cls, settings: Settings, progress: Progress | None = None, samples: int = limits.SAVED_SAMPLES
    ) -> Gallery:
        if not settings.steppable:
            return Gallery(heading=say("check.heading"), cards=[too_large()])
        study = Study(settings)
        return _shown(study, _measured(study, samples, progress), running=False)

    def stop(self) -> None:
        super().stop()
        self._found = {}
        self._running &= self.state.settings.view == self.name

    async def produce(self, settings: Settings) -> None:
        if not settings.steppable:
            self.show(self.content(settings))
            return
        self.subject, self._found = await CACHE.get(
            self.cache_key(settings), lambda _report: in_thread(_begun, settings)
        )
        await self._accumulate(self.subject)

    def receive(self, message: ToView) -> None:
        if not isinstance(message, Tally):
            return
        self._running = message.action == "start"
        if message.action == "reset":
            self._found = {}
        if self.subject:
            self.tasks.cancel()
            self.tasks.start(self._accumulate(self.subject))

    async def _accumulate(self, study: Study) -> None:
        while True:
            count = _count(self._found)
            self._running &= count < limits.STUDY_SAMPLES
            self.show(_shown(study, self._found, running=self._running))
            if not self._running:
                return
            # Small batches first: the early, noisy estimates are part of the lesson.
            most = min(max(4, count // 2), limits.STUDY_SAMPLES - count)
            found, _ = await asyncio.gather(in_process(batch, study, count, most), asyncio.sleep(_PACE_SECONDS))
            self._found = _pooled(self._found, found)


def _begun(settings: Settings) -> tuple[Study, Estimates]:
    """The study and its first batch."""
    study = Study(settings)
    study.cards({})  # works out the exact curves here, off the event loop
    return study, _measured(study, min(max(int(_FIRST_POINTS / (settings.size + 1)), 3), _FIRST_SAMPLES))


def _measured(study: Study, samples: int, progress: Progress | None = None) -> Estimates:
    """Batches of a fixed size and not of a fixed time, so that a seed always gives the same digits."""
    found: Estimates = {}
    for first in range(0, samples, _FIRST_SAMPLES):
        if progress:
            progress(first, samples)
        numbers = range(first, min(first + _FIRST_SAMPLES, samples))
        found = _pooled(found, study.measure([sample(study.model, [study.seed, number]) for number in numbers]))
    return found


def _pooled(earlier: Estimates, new: Estimates) -> Estimates:
    return {name: earlier[name] + new[name] for name in new} if earlier else new


def _count(found: Estimates) -> int:
    return found["count"].count if found else 0


def _shown(study: Study, found: Estimates, *, running: bool) -> Gallery:
    return Gallery(
        heading=say("check.heading"),
        note=say("check.note"),
        cards=study.cards(found),
        columns=(1, 1, 1),
        rows=(1, 1),
        tally=SampleCount(counted(_count(found), "sample"), running),
    )
