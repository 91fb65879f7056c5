"""The paper's four figures, redrawn from the current settings."""

import math
from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from ginibre_core import Truncated, sample, theory
from ginibre_core.process import Progress

from ..picture import frames, look
from ..picture.run import Plane, Run
from ..protocol.cards import Action, Card, Remark
from ..protocol.content import Gallery
from ..state import limits
from ..state.settings import UNEDITED, UNUSED, Settings
from ..words import WORDS, say
from .base import View
from .cards import chart, picture, too_large

PRINTED_STEPS = (1, 4, 7)  # points placed in the panels of figures 1 and 4

_STRIP_SIZES = {1: 8, 4: 9}


class PaperView(View):
    """The figure that the setting `figure` names."""

    @classmethod
    def key(cls, settings: Settings) -> Hashable:
        return super().key(settings), settings.figure

    @classmethod
    def disabled(cls, settings: Settings) -> dict[str, str]:
        if settings.figure in _STRIP_SIZES:
            return super().disabled(settings)
        unused = ["model", "radius", "beta", *(["seed"] if settings.figure == 2 else [])]
        return dict.fromkeys(unused, UNUSED)

    @classmethod
    def is_heavy(cls, settings: Settings) -> bool:
        return settings.figure == 3 and settings.n > limits.STEP_POINTS

    @classmethod
    def content(cls, settings: Settings, progress: Progress | None = None) -> Gallery:
        if settings.figure == 2:
            cards = [_edge(settings.n), _edge_ratio(settings.n)]
        elif settings.figure == 3:
            cards = [_circular_law(settings, progress)]
        else:
            cards = _strip(settings)
        return Gallery(
            heading=say(f"paper.heading_{settings.figure}", model=WORDS["models"][settings.model]["name"]),
            note=say(f"paper.note_{settings.figure}"),
            hint=say("paper.hint") if settings.figure in _STRIP_SIZES else "",
            cards=cards,
            columns=(5, 3) if settings.figure == 2 else (1,) * len(cards),
        )


def _edge(n: int) -> Card:
    root = math.sqrt(n)
    r = np.linspace(max(root - 2.5, 0), root + 2.5, 601)
    lower, upper = theory.edge_bounds(Truncated(n), r)
    near = np.abs(r - root) < 0.03  # both bounds run off to infinity here, so the curves are broken
    series = {
        "theory": (r, theory.intensity(Truncated(n), r)),
        "bound": (r, np.where(near, np.nan, np.where(r < root, lower, upper))),
        "limit": (r, np.where(near, np.nan, theory.edge_limit(r - root))),
    }
    return chart("edge", series, x=(r[0], r[-1]), y=(-0.01, 0.35), n=n, root=root)


def _edge_ratio(n: int) -> Card:
    """The outer curves against the truth, where all three are too small to tell apart."""
    u = np.linspace(0.5, 2.5, 101)
    r, model = math.sqrt(n) + u, Truncated(n)
    exact = theory.intensity(model, r)
    curves = {"theory": exact, "bound": theory.edge_bounds(model, r)[1], "limit": theory.edge_limit(u)}
    series = {role: (u, curve / exact) for role, curve in curves.items()}
    return chart("edge_ratio", series, x=(u[0], u[-1]), y=(0.6, 1.6))


def _circular_law(settings: Settings, progress: Progress | None) -> Card:
    model = Truncated(settings.n)
    points = sample(model, settings.seed, progress=progress)
    points /= math.sqrt(model.n)
    extent = 1.04 * max(1 + 2 / math.sqrt(model.n), np.abs(points).max())
    title = say("paper.outside", outside=int((np.abs(points) > 1).sum()), n=model.n, mean=theory.mean_outside(model))
    return picture(title, Plane.centred(extent, look.marker_size(model.n), circle=1.0), points)


def _strip(settings: Settings) -> list[Card]:
    if not settings.within_step_limits:
        return [too_large()]
    run = Run(replace(settings, placed=(), moved=(), proposal="mixture"))
    if not run.count:
        return [Remark(title=say("paper.empty"), note=run.caption(0))]
    cards: list[Card] = []
    for printed in PRINTED_STEPS:
        placed = printed * run.count // _STRIP_SIZES[settings.figure]
        step = run.step(placed)
        changes = {"view": "sampler", "mode": "steps", "step": placed, **UNEDITED, "proposal": "mixture"}
        cards.append(
            picture(
                say("paper.panel", i=step.remaining, placed=placed, count=run.count),
                replace(run.plane, marker=1.4 * run.plane.marker),
                step.points,
                look.mark_names(step.given, stress_newest=True),
                frame=frames.encode(run.grid("density", placed), run.plane.stretch),
                remaining=step.remaining,
                action=Action(say("paper.step_from_here"), changes),
            )
        )
    return cards
