"""The main view: a run, its frames on request, and points placed by hand."""

import math
from collections.abc import Callable, Hashable
from dataclasses import replace

from ginibre_core.sampling.sampler import Progress

from ..picture import frames
from ..picture.run import Run
from ..serving.workers import in_background, in_thread
from ..state import fields, limits
from ..state.readers import HandPoint, coordinate
from ..state.settings import Settings
from ..state.store import State
from ..text.words import counted, say
from . import details
from .base import Message, Send, View

_MOST_QUESTIONS = 16  # unanswered at once; the page itself asks about four


def _frame(run: Run, question: Message) -> Message:
    return frames.encode(run.grid(question["layer"], question["index"]))


_ANSWERS: dict[str, Callable[[Run, Message], Message]] = {
    "frame": _frame,
    "coins": details.coins,
    "proposals": details.proposals,
    "slice": details.bound_slice,
}


class SamplerView(View):
    name = "sampler"

    def __init__(self, state: State, send: Send) -> None:
        super().__init__(state, send)
        self._run: Run | None = None
        self._from_link = state.settings.view == self.name and "step" in state.linked

    def key(self, settings: Settings) -> Hashable:
        return settings.sample

    def disabled(self, settings: Settings) -> dict[str, str]:
        reasons = super().disabled(settings)
        if not settings.steppable:
            too_many = settings.size > limits.STEP_POINTS
            reasons["mode"] = say(
                "disabled.mode_points" if too_many else "disabled.mode_modes",
                points=limits.STEP_POINTS,
                modes=limits.STEP_MODES,
            )
        if not settings.stepping:
            reasons["scale"] = say("disabled.scale")
        if not settings.allows_uniform:
            reasons["proposal"] = say("disabled.proposal")
        return reasons

    def stop(self) -> None:
        super().stop()
        self._run = None

    async def produce(self, settings: Settings) -> None:
        try:
            if settings.stepping:
                self._run, content = await in_thread(_stepped, settings)
            else:
                content = await self.compute(whole_sample, settings, heavy=not settings.steppable)
        except ValueError as error:
            if not settings.placed:
                raise
            self.state.amend(say("notice.bad_points", problem=error), placed=())
            return
        self.send("content", **content)
        # Later, a step beyond the end only means that the viewer made the sample smaller.
        from_link, self._from_link = self._from_link, False
        if from_link and settings.stepping and settings.step > content["count"]:
            count = content["count"]
            self.state.amend(
                say("notice.step", step=settings.step, points=counted(count, "point"), count=count), step=count
            )

    def receive(self, message: Message) -> None:
        if self._run is None or message["edition"] != self.edition or len(self.tasks) >= _MOST_QUESTIONS:
            return
        if message["kind"] == "ask":
            self.tasks.start(self._answer(self._run, message))
        elif message["kind"] == "place":
            self.tasks.start(self._place(self._run, message))

    async def _answer(self, run: Run, question: Message) -> None:
        schedule = in_background if question.get("ahead") else in_thread
        self.send("answer", id=question["id"], answer=await schedule(_ANSWERS[question["topic"]], run, question))

    async def _place(self, run: Run, message: Message) -> None:
        try:
            point = HandPoint(fields.read("step", message["step"]), _coordinates(message))
            placed = await in_thread(_with_hand_point, run, point)
        except ValueError as error:
            self.state.amend(str(error))
        else:
            self.state.amend(placed=placed, step=point.position + 1)


def whole_sample(settings: Settings, progress: Progress | None = None) -> Message:
    return Run(settings, whole=True, progress=progress).described()


def _stepped(settings: Settings) -> tuple[Run, Message]:
    """The run, and its description with the frame that the viewer will see first."""
    run = Run(settings)
    first = {"layer": "density", "index": min(settings.step, run.count)}
    return run, run.described() | {"first": first | _frame(run, first)}


def _coordinates(message: Message) -> complex:
    return complex(*(coordinate(str(message[axis]).strip()) for axis in "xy"))


def _with_hand_point(run: Run, point: HandPoint) -> tuple[HandPoint, ...]:
    """The hand-placed points with this one as the last, or a ValueError with one plain sentence."""
    earlier = tuple(other for other in run.settings.placed if other.position < point.position)
    if point.position >= run.count:
        raise ValueError(say("place.full"))
    if not run.model.contains(point.z):
        raise ValueError(say("place.outside", radius=run.model.rim))
    if max(math.fabs(point.z.real), math.fabs(point.z.imag)) > run.plane.extent:
        raise ValueError(say("place.off_picture", extent=run.plane.extent))
    if point.z in run.step(point.position).points:
        raise ValueError(say("place.repeated"))
    if len(earlier) >= limits.GIVEN_POINTS:
        raise ValueError(say("place.too_many", most=limits.GIVEN_POINTS))
    try:
        Run(replace(run.settings, placed=(*earlier, point)), whole=True)
    except ValueError as error:
        raise ValueError(say("place.zero")) from error
    return (*earlier, point)
