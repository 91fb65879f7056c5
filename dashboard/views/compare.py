"""Which model? The four side by side, and why the paper needs the fourth."""

import math
from dataclasses import replace
from functools import cache

import numpy as np

from ginibre_core import Conditioned, Disc, Truncated, sample, theory
from ginibre_core.arrays import Reals
from ginibre_core.process import Progress

from ..picture.run import Plane
from ..protocol.cards import Card, Picture, Remark
from ..protocol.content import Gallery
from ..state import geometry, limits
from ..state.catalogue import MODELS
from ..state.geometry import Box
from ..state.settings import MAX_DISC_RADIUS, UNUSED, Settings
from ..words import WORDS, say
from .base import View
from .cards import chart, picture

_LIGHT_POINTS = 200
_WIDE = (len(MODELS) // 2, 1)
_MANY_POINTS = 1000
_KERNEL_REACH = 1.5
_KERNEL_SIZES = np.arange(3, 41)


class CompareView(View):
    """A column for each model."""

    @classmethod
    def disabled(cls, settings: Settings) -> dict[str, str]:
        return {"model": UNUSED, "beta": UNUSED}

    @classmethod
    def is_heavy(cls, settings: Settings) -> bool:
        return max(settings.n, settings.radius**2) > _LIGHT_POINTS

    @classmethod
    def content(cls, settings: Settings, progress: Progress | None = None) -> Gallery:
        pictures: list[Card] = []
        profiles: list[Card] = []
        for index, name in enumerate(MODELS):
            if progress:
                progress(index, len(MODELS))
            one = replace(settings, model=name, beta=1.0)
            if MODELS[name].stationary and settings.radius > MAX_DISC_RADIUS:
                reason = say("compare.too_large", points=limits.POINTS)
                pictures.append(Remark(title=WORDS["models"][name]["name"], note=reason))
                profiles.append(pictures[-1])
            else:
                pictures.append(_picture(one))
                profiles.append(_profile(one))
        # All four share one frame, so that their sizes can be compared.
        drawn = [card for card in pictures if isinstance(card, Picture)]
        box = Box.square(max(card.plane.box.half for card in drawn))
        for card in drawn:
            card.plane = replace(card.plane, box=box)
        cards = [*pictures, *profiles, _convergence(settings.n), _rejection(settings.n)]
        return Gallery(
            heading=say("compare.heading", n=settings.n, radius=settings.radius),
            note=say("compare.note"),
            cards=cards,
            columns=(1,) * len(MODELS),
            rows=(8, 5, 5),
            featured=len(cards),
        )


def _picture(settings: Settings) -> Card:
    model = settings.build_ginibre()
    points = sample(model, settings.seed, settings.method)
    count = say("compare.exact", count=len(points))
    if model.random_count:
        spread = math.sqrt(theory.count_variance(model))
        count = say("compare.random", count=len(points), mean=theory.count_mean(model), spread=spread)
    facts = {"Support": say("compare.disc" if model.space.is_bounded else "compare.plane"), "Points": count}
    plane = Plane.around(settings, points)
    reach = max(min(settings.radius, plane.box.half), math.sqrt(settings.n) + 1, np.abs(points).max(initial=0))
    plane = replace(plane, box=Box.square(1.04 * reach), marker=1.25 * plane.marker)
    return picture(WORDS["models"][settings.model]["name"], plane, points, facts=facts, axes=False)


def _profile(settings: Settings) -> Card:
    reach = 1.04 * max(settings.radius, math.sqrt(settings.n) + 2)
    r = np.union1d(np.linspace(0, reach, 100), np.linspace(0, geometry.spread(settings.build_ginibre()), 150))
    r = np.union1d(r, [settings.radius, settings.radius * (1 + 1e-9)])
    level = math.pi * theory.intensity(settings.build(), r)
    return chart(
        "profile",
        {"theory": (r, level)},
        x=(0, reach),
        y=(0, 1.15 * level.max()),
        shape=WORDS["models"][settings.model]["profile"],
    )


@cache
def _kernel_gaps() -> Reals:
    z = (np.linspace(0, _KERNEL_REACH, 7)[:, None] * np.exp(2j * np.pi * np.arange(8) / 8)).ravel()
    limit = theory.kernel(Disc(2 * _KERNEL_REACH), z[::8, None], z)
    models = [Conditioned(int(n), math.sqrt(n)) for n in _KERNEL_SIZES]
    return np.array([math.pi * np.abs(theory.kernel(model, z[::8, None], z) - limit).max() for model in models])


def _convergence(n: int) -> Card:
    gaps, here = _kernel_gaps(), n == _KERNEL_SIZES
    series = {"theory": (_KERNEL_SIZES, gaps), "here": (_KERNEL_SIZES[here], gaps[here])}
    y = (gaps.min() / 3, 3)
    return chart("convergence", series, x=(0, 42), y=y, log=True, span=_WIDE, reach=_KERNEL_REACH, n=n)


def _rejection(n: int) -> Card:
    sizes = np.union1d(np.geomspace(1, max(_MANY_POINTS, n), 30).round().astype(int), [n, _MANY_POINTS])
    tries = np.array([1 / theory.all_inside_probability(Truncated(size)) for size in sizes])
    series = {"theory": (sizes, tries), "here": (np.array([n]), tries[sizes == n])}
    waits = {"tries": tries[sizes == n][0], "many": _MANY_POINTS, "millions": tries[sizes == _MANY_POINTS][0] / 1e6}
    x, y = (-0.03 * sizes[-1], 1.03 * sizes[-1]), (1, 2 * tries[-1])
    return chart("rejection", series, x=x, y=y, log=True, span=_WIDE, n=n, **waits)
