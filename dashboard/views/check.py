"""Check it: samples pile up and the estimates settle on the theory."""

import asyncio
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import chain, islice

from ginibre_core import Model
from ginibre_core.process import Progress
from ginibre_core.sampling.sampler import sample_groups

from ..jobs.cache import CACHE, Report
from ..jobs.lanes import AHEAD, BATCHES
from ..jobs.workers import in_process, in_thread
from ..protocol.content import Gallery, SampleCount, ViewContent
from ..protocol.messages import Send, Tally, ToView
from ..state import limits
from ..state.settings import Settings
from ..store import State
from ..words import counted, say
from .base import View
from .cards import too_large
from .study import Estimates, Study, batch

_PACE_SECONDS = 0.25  # between redraws, so that the room can watch the estimates settle
_FIRST_POINTS = 600  # in all the samples of the first batch, which must come at once
_FIRST_SAMPLES = 20
# Unasked, it stops at this many samples, or sooner at this many points in all.
_UNASKED_SAMPLES, _UNASKED_POINTS = 2_000, 100_000
# Up to this many samples, of no more points and modes than this, are drawn in a thread while a worker starts.
_EARLY_SAMPLES, _SMALL_POINTS, _SMALL_MODES = 640, 100, 400


class CheckView(View):
    """Draws samples from the moment that it opens, up to the setting `samples` or else until there are enough."""

    needs = Model
    recorded_at_stops = False

    def __init__(self, state: State, send: Send) -> None:
        super().__init__(state, send)
        self._found: Estimates = {}
        self._goal = 0
        self.leading: Callable[[], CheckView | None] = lambda: None
        """In a room, gives the view that this one follows. It then draws nothing itself."""

    @classmethod
    def pinned(cls, settings: Settings) -> Settings:
        """A file has the usual number of samples, unless the settings give one."""
        return replace(settings, samples=limits.SAVED_SAMPLES) if settings.samples is None else settings

    @classmethod
    def content(cls, settings: Settings, progress: Progress | None = None) -> Gallery:
        """The charts once all the samples are drawn, for a file."""
        if not settings.within_step_limits:
            return Gallery(heading=say("check.heading"), cards=[too_large()])
        from threadpoolctl import threadpool_limits  # only files need it, and a browser lacks it

        study = Study(settings)
        with threadpool_limits(1):  # small matrices gain nothing from threads, and lose much on a busy machine
            return _shown(study, _measured(study, cls.pinned(settings).samples or 0, progress), running=False)

    async def to_save(self, settings: Settings) -> tuple[Settings, ViewContent | None]:
        """The charts as they stand, even while samples are being drawn."""
        return replace(settings, samples=_count(self._found)), self.shown

    def follow(self) -> None:
        """Also go on, or stop, when only the number of samples has changed."""
        super().follow()
        if self.subject and _goal_of(self.state.settings) != self._goal:
            self.tasks.cancel()
            self.tasks.start(self._accumulate(self.subject))

    def copy_leader(self) -> bool:
        """Show the leading view's charts, as far as it has any. False unless it has the same model and seed."""
        if not (other := self.leading()) or self._key is None or other._key != self._key:
            return False
        if other.shown and other.shown is not self.shown:
            self._found = other._found
            self.show(other.shown)
        return True

    def stop(self) -> None:
        """Drop the samples too."""
        super().stop()
        self._found = {}

    async def produce(self, settings: Settings) -> None:
        """Show the first batch, and go on drawing."""
        if self.copy_leader():
            return
        if not self.suits(settings) or not settings.within_step_limits:
            self.show(self.content_or_refusal(settings))
            return

        async def begin(report: Report) -> tuple[Study, Estimates]:
            if _is_small(settings):
                return await in_thread(_begun, settings, waiting=report)
            report(0, 0)
            return await in_process(_begun, settings, lane=BATCHES, progress=report)

        self.subject, self._found = await CACHE.get(self.cache_key(settings), begin, self.report)
        await self._accumulate(self.subject)

    def receive(self, message: ToView) -> None:
        """Start, pause or reset."""
        if isinstance(message, Tally):
            goals = {"start": limits.STUDY_SAMPLES, "pause": _count(self._found), "reset": 0}
            self.state.amend(samples=goals[message.action])

    async def _accumulate(self, study: Study) -> None:
        self._goal = _goal_of(self.state.settings)
        if _count(self._found) > self._goal:
            self._found = {}
        in_worker = partial(in_process, batch, study, lane=BATCHES)
        early = _EARLY_SAMPLES if _is_small(self.state.settings) else 0
        starting = self.tasks.start(in_worker(0, 1)) if _count(self._found) < min(early, self._goal) else None
        while True:
            count = _count(self._found)
            self.show(_shown(study, self._found, running=count < self._goal))
            if count >= self._goal:
                if self.state.settings.samples is None:  # so that a file made from the link has as many
                    self.state.amend(samples=count)
                return
            # Small batches first: the early, noisy estimates are part of the lesson.
            most = min(max(4, count), self._goal - count)
            if starting and not starting.done() and count < early:
                drawing = in_thread(batch, study, count, most, lane=AHEAD)
            else:
                # The job that starts the worker is this viewer's own, and no reason to speak of a queue.
                drawing = in_worker(
                    count, most, progress=None if starting and not starting.done() else self._report_wait
                )
            found, _ = await asyncio.gather(drawing, asyncio.sleep(_PACE_SECONDS))
            self._found = _pooled(self._found, found)

    def _report_wait(self, done: int, total: int, ahead: int = 0) -> None:
        """The charts stay in sight, and their count is the progress."""
        if ahead:
            self.report(done, total, ahead=ahead)


def _goal_of(settings: Settings) -> int:
    enough = min(_UNASKED_SAMPLES, int(round(_UNASKED_POINTS / max(settings.size, 1), -2)))
    return enough if settings.samples is None else settings.samples


def _is_small(settings: Settings) -> bool:
    return settings.size <= _SMALL_POINTS and settings.build().mode_count <= _SMALL_MODES


def _begun(settings: Settings, progress: Progress | None = None) -> tuple[Study, Estimates]:
    """The study and its first batch."""
    study = Study(settings)
    study.cards({})  # works out the exact curves here, off the event loop
    return study, _measured(study, min(max(int(_FIRST_POINTS / (settings.size + 1)), 3), _FIRST_SAMPLES))


def _measured(study: Study, samples: int, progress: Progress | None = None) -> Estimates:
    """Batches of a fixed size and not of a fixed time, so that a seed always gives the same digits."""
    found: Estimates = {}
    drawn = chain.from_iterable(sample_groups(study.model, ([study.seed, number] for number in range(samples))))
    for first in range(0, samples, _FIRST_SAMPLES):
        if progress:
            progress(first, samples)
        found = _pooled(found, study.measure(list(islice(drawn, _FIRST_SAMPLES))))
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
