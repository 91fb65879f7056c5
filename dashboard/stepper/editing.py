"""Points that the viewer places or drags."""

from collections.abc import Callable
from dataclasses import replace
from itertools import islice
from typing import Any

from ginibre_core import Rectangle, Step, steps
from ginibre_core.arrays import Complexes

from ..picture import frames
from ..picture.run import Run, layer_of
from ..protocol.messages import Ask
from ..state import limits
from ..state.readers import HandPoint, Move
from ..words import say
from . import determinant


def dragged(run: Run, question: Ask) -> dict[str, Any]:
    """The frame and the determinant with one placed point dragged. There is no frame where it cannot be."""
    points = _points_now(run, question)
    step = _step_with(run, points)
    frame = step and frames.encode(layer_of(step, question.layer, *run.plane.axes()), run.plane.stretch)
    return {"frame": frame, "determinant": determinant.described(run, points)}


def following_drags(answer: Callable[[Run, Ask], object]) -> Callable[[Run, Ask], object]:
    """`answer`, for the points as they stand during a drag. There is none while two of them meet."""

    def answer_now(run: Run, question: Ask) -> object:
        if question.dragged_to is None:
            return answer(run, question)
        step = _step_with(run, _points_now(run, question))
        return step and answer(run.ending_in(step), question)

    return answer_now


def _points_now(run: Run, question: Ask) -> Complexes:
    points = run.step(question.index).points.copy()
    if question.dragged_to:
        points[question.point] = complex(*question.dragged_to)
    return points


def _step_with(run: Run, points: Complexes) -> Step | None:
    try:
        return next(islice(steps(run.model, run.settings.seed, points), len(points), None))
    except ValueError:
        return None


def with_hand_point(run: Run, point: HandPoint) -> dict[str, Any]:
    """The settings that put this point next, or a ValueError with one plain sentence."""
    if point.position >= run.count:
        raise ValueError(say("place.full"))
    if not run.model.contains(point.z):
        raise ValueError(say("place.outside", support=run.model.space))
    if not Rectangle(*run.plane.box).contains(point.z):
        raise ValueError(say("place.off_picture", extent=run.plane.box.half))
    if point.z in run.step(point.position).points:
        raise ValueError(say("place.repeated"))
    # Each action is one more entry, for Undo to take off. Only a move can cover points placed at later steps.
    placed, moved = run.settings.placed, run.settings.moved
    entries: tuple[Any, ...]
    if moved or (placed and placed[-1].position >= point.position):
        name, most, entries = "moved", limits.MOVES, (*moved, Move(point.position, point.position + 1, point.z))
    else:
        name, most, entries = "placed", limits.GIVEN_POINTS, (*placed, point)
    if len(entries) > most:
        raise ValueError(say("place.too_many", most=most))
    changes: dict[str, Any] = {name: entries, "step": point.position + 1}
    try:
        Run(replace(run.settings, **changes), whole=True)
    except ValueError as error:
        raise ValueError(say("place.zero")) from error
    return changes
