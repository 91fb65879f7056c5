"""The sentences that go with a step."""

import math

import numpy as np

from ginibre_core import Step

from ..state.fields import written
from ..state.link import ESSENTIAL
from ..state.settings import DECLARED, SLIDERS, Settings
from ..words import WORDS, counted, say


def title(settings: Settings) -> str:
    """The model, its arguments and the seed."""
    if settings.own_model:
        return f"{type(settings.own_model).__name__}, seed {settings.seed}"
    parts = [WORDS["models"][settings.model]["name"]]
    for name in SLIDERS:
        setting, value = DECLARED[name], getattr(settings, name)
        if setting.symbol and settings.applies(name) and (name in ESSENTIAL or value != setting.default):
            is_root = name == "radius" and value % 1 and value == math.sqrt(settings.n)
            parts.append(f"{setting.symbol} = {f'√{settings.n}' if is_root else written(value)}")
    return ", ".join([*parts, f"seed {settings.seed}"])


def status(step: Step) -> str:
    """How many points `step` has placed, in words."""
    return f"{len(step.points)} of {len(step.modes)} points placed"


def caption(settings: Settings, step: Step, *, whole: bool = False) -> str:
    """What just happened, in plain words."""
    model, placed = settings.build(), len(step.points)
    sentences = [_event(settings, step, whole)]
    if settings.moved:
        sentences.append(say("caption.moved"))
    elif step.given.any():
        sentences.append(say("caption.conditional_modes" if model.random_count else "caption.conditional"))
    if not model.space.is_bounded and placed:
        outside = int((np.abs(step.points) > settings.radius).sum())
        sentences.append(say("caption.outside", outside=outside, placed=placed))
    if not settings.layout.circle_in_view:
        sentences.append(say("caption.far_rim"))
    return " ".join(sentences)


def _event(settings: Settings, step: Step, whole: bool) -> str:
    placed, total = len(step.points), len(step.modes)
    if not total:
        return say("caption.empty", chance=f"{100 * step.choice.last_cdf[0]:.3g}%")
    if whole:
        return say("caption.whole", points=counted(total, "point"))
    if not step.remaining:
        return say("caption.finished")
    if not placed:
        key = "caption.first_random" if settings.build().random_count else "caption.first"
        return say(key, modes=counted(total, "mode"), points=counted(total, "point"))
    happened = say("caption.by_hand" if step.given[-1] else "caption.landed", number=placed)
    return f"{happened} {say('caption.next' if step.remaining > 1 else 'caption.last')}"
