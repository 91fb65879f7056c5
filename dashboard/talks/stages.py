"""A scene as the list of stages that a clicker goes through. `static/talks/position.js` walks it."""

from typing import NamedTuple

from ..state import limits
from .scene import Scene


class Stage(NamedTuple):
    """A value of the setting `stage` or a name such as "pause 2", and a value of the scene's counter."""

    name: str
    at: int


def stages_of(scene: Scene) -> list[Stage]:
    """The text of `scene`, its pauses, its question, each of its steps and its answer, as far as it has them.

    An example comes with the answer, so a scene with one has that stage even if it asks nothing.
    Without `steps`, the last step is one that no run reaches, so that a clicker goes on to the end of any sample.
    """
    counter = scene.settings.scene_counter
    first = 0 if scene.link is None else getattr(scene.settings, counter)
    steps: list[int] = []
    if scene.steps:
        steps = list(range(first + 1, scene.steps[1] + 1))
    elif scene.link is not None and counter != "card":
        steps = [limits.LAST_STEP]
    asked = bool(scene.html.get("question"))
    pauses = [f"pause {number}" for number in range(1, scene.pauses + 1)]
    opening = ["text"] * (bool(scene.html.get("text")) or not asked) + pauses + ["question"] * asked
    stages = [*(Stage(name, first) for name in opening), *(Stage(opening[-1], at) for at in steps)]
    return [*stages, Stage("answer", stages[-1].at)] if asked or scene.html.get("answer") or scene.example else stages
