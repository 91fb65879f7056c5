"""Ginibre beside Poisson."""

from dataclasses import replace

import numpy as np

from ginibre_core import Model, estimate, sample
from ginibre_core.arrays import Complexes
from ginibre_core.process import Progress

from ..picture.run import Plane
from ..protocol.cards import Action
from ..protocol.content import Gallery
from ..state.settings import SLIDERS, UNUSED, Settings
from ..words import counted, say
from . import masts, thinning
from .base import View
from .cards import picture

_TELLING_POINTS = 100  # with fewer, the eye cannot tell the two apart


class PoissonView(View):
    """Two samples of one intensity, as points or as masts, or the stages that turn Ginibre into β-Ginibre."""

    needs = Model

    @classmethod
    def is_heavy(cls, settings: Settings) -> bool:
        return settings.topic == "main" and not settings.within_step_limits

    @classmethod
    def disabled(cls, settings: Settings) -> dict[str, str]:
        if settings.topic != "main":
            return {name: UNUSED for name in SLIDERS if name != "beta"}
        return super().disabled(settings)

    @classmethod
    def content(cls, settings: Settings, progress: Progress | None = None) -> Gallery:
        if settings.topic == "thinning":
            return thinning.stages(settings.beta, settings.seed)
        if settings.topic == "masts":
            return masts.coverage(settings.beta, settings.seed)
        model = settings.build_ginibre()
        ginibre = sample(model, settings.seed, progress=progress)
        poisson = estimate.matched_poisson(model, [settings.seed, 1])
        plane = Plane.around(settings, np.concatenate([ginibre, poisson]))
        plane = replace(plane, marker=1.1 * plane.marker)
        larger = Action(say("poisson.larger"), {"n": 300, "radius": 17}, live=True)
        return Gallery(
            heading=say("poisson.heading" if model.thinning > 0.5 else "poisson.heading_weak"),
            note=say("poisson.note"),
            hint=say("poisson.hint"),
            cards=[
                picture(say(f"poisson.{name}"), plane, points, mark, note=_summary(points))
                for name, mark, points in (("ginibre", "point", ginibre), ("poisson", "poisson", poisson))
            ],
            columns=(1, 1),
            action=larger if settings.size < _TELLING_POINTS else None,
        )


def _summary(points: Complexes) -> str:
    if len(points) < 2:
        return counted(len(points), "point")
    closest = min(np.abs(points[index] - points[:index]).min() for index in range(1, len(points)))
    return say("poisson.summary", count=len(points), closest=closest)
