"""Check it: samples pile up and the estimates settle on the theory."""

import asyncio

from ..components.messages import Send, Tally, ToView
from ..serving.workers import in_process, in_thread
from ..state import limits
from ..state.settings import Settings
from ..state.store import State
from ..text.words import counted, say
from .base import View
from .cards import too_large
from .study import Estimates, Study, batch

_PACE_SECONDS = 0.3  # between redraws, so that the room can watch the estimates settle


class CheckView(View):
    name = "check"

    def __init__(self, state: State, send: Send) -> None:
        super().__init__(state, send)
        self._study: Study | None = None
        self._found: Estimates = {}
        self._running = False

    @property
    def _count(self) -> int:
        return self._found["count"].count if self._found else 0

    def stop(self) -> None:
        super().stop()
        self._study, self._found = None, {}
        self._running &= self.state.settings.view == self.name

    async def produce(self, settings: Settings) -> None:
        if not settings.steppable:
            self.show({"heading": say("check.heading"), "note": "", "cards": [too_large()], "layout": "charts"})
            return
        self._study = await in_thread(_prepared, settings)
        await self._accumulate(self._study)

    def receive(self, message: ToView) -> None:
        if not isinstance(message, Tally):
            return
        self._running = message.action == "start"
        if message.action == "reset":
            self._found = {}
        if self._study:
            self.tasks.cancel()
            self.tasks.start(self._accumulate(self._study))

    async def _accumulate(self, study: Study) -> None:
        self._publish(study)
        while self._running:
            # Small batches first: the early, noisy estimates are part of the lesson.
            most = min(max(4, self._count // 2), limits.STUDY_SAMPLES - self._count)
            found, _ = await asyncio.gather(in_process(batch, study, self._count, most), asyncio.sleep(_PACE_SECONDS))
            self._found = {name: self._found[name] + new for name, new in found.items()} if self._found else found
            self._publish(study)

    def _publish(self, study: Study) -> None:
        self._running &= self._count < limits.STUDY_SAMPLES
        tally = {"running": self._running, "text": counted(self._count, "sample")}
        cards = study.cards(self._found)
        self.show(
            {
                "heading": say("check.heading"),
                "note": say("check.note"),
                "cards": cards,
                "layout": "charts",
                "tally": tally,
            }
        )


def _prepared(settings: Settings) -> Study:
    study = Study(settings)
    study.cards({})  # works out the exact curves here, off the event loop
    return study
