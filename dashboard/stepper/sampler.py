"""The main view: a run, its frames on request, and points placed by hand."""

from collections.abc import Hashable
from typing import ClassVar, cast

import numpy as np
from msgspec.structs import asdict, replace

from ginibre_core import Model, Ring
from ginibre_core.arrays import Complexes
from ginibre_core.process import meets

from ..jobs.cache import CACHE, Report
from ..jobs.workers import in_thread
from ..picture import captions, frames, look
from ..picture.run import Plane, Run
from ..protocol.content import FirstFrame, RunContent
from ..protocol.messages import Ask, Place, Send, ToView
from ..state import fields, limits
from ..state.readers import HandPoint, coordinate
from ..state.settings import Settings
from ..store import State
from ..views.base import View
from ..words import WORDS, counted, say
from . import determinant, editing, guess, panels, symbols


def _frame(run: Run, question: Ask) -> frames.Frame:
    return frames.encode(run.grid(question.layer, question.index, question.box), run.plane.stretch)


class SamplerView(View):
    """Sends a run, and then answers questions about it."""

    answers: ClassVar = {
        "frame": _frame,
        "coins": panels.coins,
        "proposals": panels.proposals,
        "slice": editing.following_drags(panels.bound_slice),
        "rings": symbols.rings,
        "vector": symbols.vector,
        "height": editing.following_drags(symbols.height),
        "weights": editing.following_drags(symbols.weights),
        "wrong": editing.following_drags(symbols.wrong_slice),
        "phase": symbols.phase,
        "guess": guess.score,
        "dragged": editing.dragged,
        "determinant": determinant.determinant,
    }

    def __init__(self, state: State, send: Send) -> None:
        super().__init__(state, send)
        self._from_link = state.settings.view == self.name and "step" in state.linked

    @classmethod
    def key(cls, settings: Settings) -> Hashable:
        """The settings that decide the sample."""
        return settings.sample

    @classmethod
    def disabled(cls, settings: Settings) -> dict[str, str]:
        """Also the switches that this sample cannot use, each with the reason."""
        reasons = super().disabled(settings)
        if not settings.within_step_limits:
            too_many = settings.size > limits.STEP_POINTS
            reasons["mode"] = say(
                "disabled.mode_points" if too_many else "disabled.mode_modes",
                points=limits.STEP_POINTS,
                modes=limits.STEP_MODES,
            )
        if not settings.stepping:
            reasons["scale"] = say("disabled.scale")
        if not settings.allows_uniform:
            reasons["proposal"] = say(
                "disabled.proposal" if settings.build().other_proposers() else "disabled.proposal_modes"
            )
        return reasons

    @classmethod
    def is_heavy(cls, settings: Settings) -> bool:
        """Whether the sample is too large to step through."""
        return not settings.within_step_limits

    @classmethod
    def content(cls, settings: Settings, progress: Report | None = None) -> RunContent:
        """The run's points and captions. `progress` also gets each ring that the sweep draws."""

        def show_ring(ring: Ring) -> None:
            plane = Plane.around(settings, ring.points[:0])
            if progress:
                progress(ring.placed, ring.total, {"plane": vars(plane), "x": ring.points.real, "y": ring.points.imag})

        return described(Run(settings.sample, whole=not settings.stepping, progress=progress, on_ring=show_ring))

    @classmethod
    async def shared_run(cls, settings: Settings, progress: Report | None = None) -> tuple[Run, RunContent]:
        """The run that `settings` step through and its content, from the cache or a thread."""
        return await CACHE.get(
            cls.cache_key(settings, "run"), lambda report: in_thread(_described_run, settings, waiting=report), progress
        )

    @classmethod
    async def points(cls, settings: Settings) -> Complexes:
        """All the points that the view shows for `settings`."""
        if settings.stepping:
            return (await cls.shared_run(settings))[0].last.points
        content = cast(RunContent, await cls.shared_content(settings))
        return content.x + 1j * content.y

    @classmethod
    def points_now(cls, settings: Settings) -> Complexes:
        """As `points`, in this thread."""
        if settings.stepping:
            return CACHE.get_now(cls.cache_key(settings, "run"), lambda: _described_run(settings))[0].last.points
        content = CACHE.get_now(cls.cache_key(settings), lambda: cls.content(settings))
        return content.x + 1j * content.y

    async def produce(self, settings: Settings) -> None:
        """Show the run. Points placed or moved by hand that do not fit it are taken off, with a notice."""
        try:
            if settings.stepping:
                run, content = await self.shared_run(settings, self.report)
                # The frame that the viewer will see first goes with the run, to save a round trip.
                first = Ask.about("frame", index=min(settings.step, run.count))
                frame = await self.answer(settings, run, first)
                content = replace(content, first=FirstFrame(**asdict(frame), layer=first.layer, index=first.index))
                self.subject = run
            else:
                content = cast(RunContent, await self.shared_content(settings, self.report))
        except ValueError as error:
            if settings.moved:
                self.state.amend(say("notice.bad_move", problem=error), moved=settings.moved[:-1])
            elif settings.placed:
                self.state.amend(say("notice.bad_points", problem=error), placed=())
            else:
                raise
            return
        self.show(content)
        # Later, a step beyond the end only means that the viewer made the sample smaller.
        from_link, self._from_link = self._from_link, False
        if from_link and settings.stepping and settings.step > content.count:
            count = content.count
            self.state.amend(
                say("notice.step", step=settings.step, points=counted(count, "point"), count=count), step=count
            )

    def receive(self, message: ToView) -> None:
        """Place a point by hand, or answer a question."""
        if isinstance(message, Place) and self.subject:
            self.tasks.start(self._place(self.subject, message))
        super().receive(message)

    async def _place(self, run: Run, message: Place) -> None:
        try:
            z = complex(*(coordinate(str(typed).strip()) for typed in (message.x, message.y)))
            point = HandPoint(fields.read("step", message.step), z)
            changes = await in_thread(editing.with_hand_point, run, point)
        except ValueError as error:
            self.state.amend(str(error))
        else:
            self.state.amend(**changes)


def described(run: Run) -> RunContent:
    """What the player is told of `run`."""
    return RunContent(
        title=captions.title(run.settings),
        plane=run.plane,
        wide_plane=run.wide_plane,
        whole=run.whole,
        count=run.count,
        modes=np.empty(0, int) if run.whole else run.last.modes,
        scaled=run.layout.scale != 1,
        other_modes=_other_modes(run),
        coins=run.model.random_count,
        coin_count=0 if run.whole else panels.coin_count(run),
        x=run.last.points.real,
        y=run.last.points.imag,
        marks=look.mark_names(run.last.given, stress_newest=False),
        ceiling=run.ceiling,
        ticks=look.log_ticks(run.ceiling, run.plane.stretch),
        captions={len(step.points): run.caption(len(step.points)) for step in run.steps},
    )


def _other_modes(run: Run) -> str | None:
    if meets(run.model, Model):
        return None
    return "" if run.settings.own_model else WORDS["models"][run.settings.model]["modes"]


def _described_run(settings: Settings) -> tuple[Run, RunContent]:
    run = Run(settings.sample)
    return run, described(run)
