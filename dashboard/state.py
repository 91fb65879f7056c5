"""One viewer's state. Controls write it, views read it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import param

from . import fields, link, transitions
from .settings import Settings
from .tour import Scene
from .words import say


class State(param.Parameterized):
    settings = param.ClassSelector(class_=Settings, default=Settings())
    notices = param.List(item_type=str, doc="What to tell the viewer about the latest change.")

    def __init__(self, scenes: Sequence[Scene], pairs: link.Pairs, *, note_missing: bool = True) -> None:
        super().__init__()
        self.scenes = scenes
        scene_alone = {fields.canonical(name) for name, _ in pairs} <= {"scene", "theme", "present"}
        self._adopt(*link.from_pairs(pairs, note_missing=note_missing), load_scene=scene_alone)

    def change(self, changes: Mapping[str, object]) -> None:
        """Apply what can be applied, and put a notice up for the rest. Choosing a scene loads its state."""
        self._adopt(*transitions.revise(self.settings, changes), load_scene="scene" in changes)

    def amend(self, notice: str | None = None, **values: Any) -> None:
        """A view's own correction, of values that it has already checked."""
        self.param.update(settings=replace(self.settings, **values), notices=[notice] if notice else [])

    def follow_playhead(self, step: int) -> None:
        """Stepping happens in the browser; no view needs to hear of it."""
        with param.discard_events(self):
            self.settings = replace(self.settings, step=step)

    def _adopt(self, settings: Settings, notices: list[str], *, load_scene: bool) -> None:
        if settings.scene > len(self.scenes):
            notices.append(say("notice.no_scene", scene=settings.scene, count=len(self.scenes)))
            settings = replace(settings, scene=0)
        elif settings.scene and load_scene:
            staged = self.scenes[settings.scene - 1].settings
            settings = replace(staged, scene=settings.scene, theme=settings.theme, present=settings.present)
        self.param.update(settings=settings, notices=notices)
