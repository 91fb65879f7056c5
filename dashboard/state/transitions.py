"""How one `Settings` becomes the next. A bad value changes nothing and earns a notice."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from ..words import WORDS, say
from . import fields, limits, readers
from .catalogue import ALL_MODELS, LARGEST
from .settings import DECLARED, LAPSES, MAX_DISC_RADIUS, UNEDITED, Settings

_LONGEST_VALUE = 40  # in a notice


def revise(settings: Settings, changes: Mapping[str, object]) -> tuple[Settings, list[str]]:
    """The settings after `changes`, always within the page's limits, and what to tell the viewer."""
    accepted: dict[str, Any] = {}
    notices = []
    for name, value in changes.items():
        try:
            accepted[name] = fields.read(name, value)
        except readers.FieldError as error:
            if name in DECLARED:
                instead = fields.written(getattr(settings, name)) or "none"
                instead = instead if len(instead) <= _LONGEST_VALUE else say("notice.earlier")
                notices.append(say("notice.replaced", problem=error, value=instead))
            else:
                notices.append(say("notice.unknown", name=readers.shown(name)))
    if "example" in accepted:  # it takes the place of a talk's points
        accepted.setdefault("data", 0)
    revised = replace(settings, **accepted)
    if revised.topic not in (Settings.topic, *revised.tab.topics):
        if "topic" in accepted:
            notices.append(say("notice.no_topic", view=revised.view, topic=revised.topic))
        revised = replace(revised, topic=Settings.topic)
    if ALL_MODELS[revised.model].stationary and revised.radius > MAX_DISC_RADIUS:
        largest = math.floor(MAX_DISC_RADIUS * 10) / 10
        radius = settings.radius if settings.radius <= MAX_DISC_RADIUS else largest
        notices.append(
            say("notice.disc_radius", asked=revised.radius, largest=largest, points=limits.POINTS, value=radius)
        )
        revised = replace(revised, radius=radius)
    if revised.model in LARGEST:
        name, most = LARGEST[revised.model]
        if (asked := getattr(revised, name)) > most:
            symbol, model = DECLARED[name].symbol, WORDS["models"][revised.model]["name"]
            notices.append(say("notice.largest", model=model, symbol=symbol, most=most, asked=asked))
            revised = replace(revised, **{name: most})  # type: ignore[arg-type]
    last = limits.LAW_MOMENTS - 1
    if revised.topic == "law" and accepted.get("moment") and accepted["moment"] > last:
        notices.append(say("notice.no_moment", moment=revised.moment, last=last))
        revised = replace(revised, moment=last)
    stale = {name: () for name in UNEDITED if getattr(settings, name) and name not in accepted}
    if stale and (revised.build(), revised.seed) != (settings.build(), settings.seed):
        notices.append(say("notice.cleared"))
        revised = replace(revised, **stale)  # type: ignore[arg-type]
    return without_lapsed(settings, revised, accepted), notices


def without_lapsed(before: Settings, after: Settings, named: Collection[str] = ()) -> Settings:
    """`after`, with the default for each setting that held only for `before`, unless it was `named` in the change."""
    lapsed = {
        name: DECLARED[name].default
        for name, causes in LAPSES.items()
        if name not in named and any(getattr(before, cause) != getattr(after, cause) for cause in causes)
    }
    return replace(after, **lapsed)
