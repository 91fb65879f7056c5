"""One viewer's state. Controls write it, views read it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

import param

from .state import fields, link, transitions
from .state.catalogue import OWN_TOUR, REPLACED_TOUR
from .state.settings import DECLARED, SCENE_START, SLIDERS, SURVIVORS, UNEDITED, Settings
from .talks.scene import Scene, Talk
from .talks.tour import on_offer
from .words import counted, say

_WAYS_BACK = {"scene", "tour", "view"}  # changes of these alone bring the viewer's own settings back


class State(param.Parameterized):
    """The settings of one viewer, starting from the `pairs` of a link. `talk` is the speaker's own, if any."""

    settings = param.ClassSelector(class_=Settings, default=Settings())
    notices = param.List(item_type=str, doc="What to tell the viewer about the latest change.")

    def __init__(self, talk: Talk | None, pairs: link.Pairs) -> None:
        super().__init__()
        self.talk = talk
        self.is_speaker = False
        """Whether this viewer has shown the speaker's key."""
        self.linked = {fields.canonical(name) for name, _ in pairs}
        """The settings that the opening link named."""
        self.saved_talk: tuple[Talk, str] | None = None
        """Once the talk has been saved again: the one that is showing, and any problem with the latest."""
        self._shortened: Talk | None = None
        self.set_aside: Settings | None = None
        """What the viewer had before a scene or a figure."""
        settings, notices = link.from_pairs(pairs)
        if "tour" in self.linked and "scene" not in self.linked:
            settings = replace(settings, scene=1)
        named = {name: value for name, value in vars(settings).items() if name in self.linked - {"scene", "tour"}}
        settings, notices = self._with_scene(settings, notices, load=self.linked.isdisjoint(link.ESSENTIAL))
        settings = replace(settings, **named)
        self._has_chosen = self._is_choice(settings, self.linked)
        self._publish(self._opened(settings), notices)

    @property
    def tours(self) -> Mapping[str, Sequence[Scene]]:
        return on_offer(self.talk)

    def change(self, changes: Mapping[str, object]) -> None:
        """Apply what can be applied, and put a notice up for the rest.

        Choosing a scene or a figure loads its settings. The viewer's own come back on leaving.
        """
        if self._shortened and "scene" in changes:
            self.talk, self.saved_talk, self._shortened = self._shortened, (self._shortened, ""), None
        before = self.settings
        settings, notices = self._with_scene(*transitions.revise(before, changes), load="scene" in changes)
        if "scene" in changes and settings.scene:  # what comes with a scene applies on top of it
            on_top = {name: changes[name] for name in changes.keys() - {"scene", "tour"}}
            settings = transitions.revise(settings, on_top)[0]
        if "figure" in changes and settings.tab.figures:
            settings = transitions.revise(settings, {**settings.tab.figures[settings.figure], **UNEDITED, **changes})[0]
        moved_on = (settings.view, settings.topic) != (before.view, before.topic)
        if _is_detour(settings) and not _is_detour(before):
            self.set_aside = before
        elif self.set_aside and not _is_detour(settings):
            if changes.keys() <= _WAYS_BACK:
                view = settings.view if "view" in changes else self.set_aside.view
                topic = self.set_aside.topic if view == self.set_aside.view else Settings.topic
                settings = replace(self.set_aside, view=view, topic=topic, card=0, **_taken(settings, SURVIVORS))
                settings = transitions.without_lapsed(self.set_aside, settings)
            self.set_aside = None
        # Leaving a scene or a figure with its settings, as Step from here does, is a choice too.
        kept = _is_detour(before) and not changes.keys() <= _WAYS_BACK
        self._has_chosen |= not _is_detour(settings) and (kept or not changes.keys().isdisjoint(SLIDERS))
        self._publish(self._opened(settings) if moved_on else settings, notices)

    def take_saved_talk(self, talk: Talk, problem: str) -> None:
        """Take the speaker's talk as it was just saved.

        The open scene stays where it is while only its words change. With another picture, or with another scene in
        its place, it starts again. If the file stops short at or before it, the old talk stays until it is left.
        """
        assert self.talk
        old, scenes, self._shortened = self.talk.scenes, talk.scenes, None
        number = self.settings.scene if self.settings.tour == OWN_TOUR else 0
        stops_short = len(scenes) < len(old) and all(
            a.title.startswith(b.title) for a, b in zip(old, scenes, strict=False)
        )
        if stops_short and number >= len(scenes) and scenes[number - 1 : number] != old[number - 1 : number]:
            self._shortened = talk
            self.saved_talk = self.talk, problem or say("notice.talk_stops", count=len(scenes))
            return self._publish(self.settings, [])
        self.talk, self.saved_talk = talk, (talk, problem)
        if not number:
            return self._publish(self.settings, [])
        if number > len(scenes):
            return self.change({"scene": len(scenes)})
        was, now = old[number - 1], scenes[number - 1]
        same_question = now.question and now.question == was.question
        same_title = now.title == was.title and len(scenes) == len(old)
        if now.settings != was.settings or not (same_question or same_title):
            return self.change({"scene": number})
        same_choices = [option.html for option in now.options] == [option.html for option in was.options]
        return self._publish(self.settings if same_choices else replace(self.settings, pick=0), [])

    def amend(self, notice: str | None = None, **values: Any) -> None:
        """A view's own correction, of values that it has already checked."""
        settings = transitions.without_lapsed(self.settings, replace(self.settings, **values), values)
        self._publish(settings, [notice] if notice else [])

    @property
    def set_aside_query(self) -> str:
        """What the viewer would come back to and the link does not hold, for their browser to keep."""
        if self.set_aside:
            return link.to_query(self.set_aside)
        hides_edits = link.as_shown(self.settings) != self.settings and not _is_detour(self.settings)
        return link.to_query(self.settings) if hides_edits else ""

    def restore_set_aside(self, query: str) -> None:
        """Take back `set_aside_query` from a browser that has reconnected."""
        if not query:
            return
        now, own = self.settings, replace(link.from_pairs(link.split(query))[0], scene=0)
        if _is_detour(now):
            self.set_aside = own
            self._has_chosen = self._is_choice(own, link.ESSENTIAL)
        elif own.is_edited and not now.tab.steps and (own.build(), own.seed) == (now.build(), now.seed):
            self._has_chosen = True
            with param.discard_events(self):
                self.settings = replace(now, placed=own.placed, moved=own.moved)

    def follow_playhead(self, step: int) -> None:
        """Stepping happens in the browser; no view needs to hear of it."""
        with param.discard_events(self):
            self.settings = replace(self.settings, step=step)

    def _with_scene(self, settings: Settings, notices: list[str], *, load: bool) -> tuple[Settings, list[str]]:
        if self.talk and settings.tour == REPLACED_TOUR:
            settings = replace(settings, tour=OWN_TOUR)
        scenes = self.tours.get(settings.tour, ()) if settings.scene else ()
        if settings.scene > len(scenes):
            notices.append(
                say("notice.no_scene" if scenes else "notice.no_talk", scene=settings.scene, count=len(scenes))
            )
            settings = replace(settings, scene=0)
        elif settings.scene and load:
            settings = replace(scenes[settings.scene - 1].settings, **_taken(settings, ["tour", "scene", *SURVIVORS]))
        return settings, notices

    def _opened(self, settings: Settings) -> Settings:
        """The settings on which a view makes its point, unless the viewer has chosen their own."""
        self._has_chosen |= settings.is_edited and not _is_detour(settings)
        if self._has_chosen or _is_detour(settings):
            return settings
        return replace(settings, **self._opening(settings))

    def _opening(self, settings: Settings) -> dict[str, Any]:
        """The sliders with which the scene, the figure or the view of `settings` opens."""
        if settings.scene:
            return _taken(self.tours[settings.tour][settings.scene - 1].settings, SLIDERS)
        tab = settings.tab
        usual = {**tab.opening, **tab.topics.get(settings.topic, {}), **tab.figures.get(settings.figure, {})}
        return {name: fields.read(name, usual.get(name, DECLARED[name].default)) for name in SLIDERS}

    def _is_choice(self, settings: Settings, named: Collection[str]) -> bool:
        """Whether a link chooses a sample. The page writes all the essential names, even when nothing is chosen."""
        if {*named} >= {*link.ESSENTIAL}:
            return settings.is_edited or _taken(settings, SLIDERS) != self._opening(settings)
        return not {*named}.isdisjoint([*SLIDERS, *UNEDITED, "seed"])

    def _publish(self, settings: Settings, notices: list[str]) -> None:
        if not settings.scene:
            settings = replace(settings, tour=Settings.tour, **SCENE_START)
        elif settings.pick > (count := len(self.tours[settings.tour][settings.scene - 1].options)):
            notices = [*notices, say("notice.no_choice", choices=counted(count, "choice"), pick=settings.pick)]
            settings = replace(settings, pick=0)
        named = self.talk.scenes[settings.data - 1 : settings.data] if self.talk and settings.data else ()
        points = named[0].settings.points if named else None
        if settings.data and not points:
            notices = [*notices, say("notice.no_data", scene=settings.data)]
        self.param.update(
            settings=replace(settings, data=settings.data if points else 0, points=points), notices=notices
        )


def _is_detour(settings: Settings) -> bool:
    return bool(settings.scene or settings.tab.figures)


def _taken(settings: Settings, names: Sequence[str]) -> dict[str, Any]:
    return {name: getattr(settings, name) for name in names}
