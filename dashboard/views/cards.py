"""Short ways to make the usual cards."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ginibre_core.arrays import Complexes, Reals

from ..picture.run import Plane
from ..protocol.cards import Action, Axis, Chart, LogChart, Picture, Remark, Series
from ..protocol.content import Gallery
from ..state import limits
from ..state.settings import Settings
from ..words import WORDS, say


def chart(
    name: str,
    series: Mapping[str, tuple[ArrayLike, ArrayLike]],
    *,
    x: tuple[float, float],
    y: tuple[float, float],
    log: bool = False,
    span: tuple[int, int] = (1, 1),
    empty: str = "",
    **blanks: object,
) -> Chart:
    """A chart of `series` over the ranges `x` and `y`. Its words are `[chart.<name>]`, filled from `blanks`."""
    words = {key: text.format(**blanks) for key, text in WORDS["chart"][name].items()}
    return (LogChart if log else Chart)(
        title=words["title"],
        note=words.get("note", ""),
        span=span,
        empty=empty,
        x=Axis(words["x"], x),
        y=Axis(words["y"], y),
        series={
            role: Series(np.asarray(xs, float), np.asarray(ys, float), words.get(role, ""))
            for role, (xs, ys) in series.items()
        },
    )


def band(x: ArrayLike, low: ArrayLike, high: ArrayLike) -> tuple[Reals, Reals]:
    """The outline of the area between the curves `low` and `high`."""
    return np.append(x, np.flip(x)), np.append(low, np.flip(high))


def picture(title: str, plane: Plane, points: Complexes, marks: str | list[str] = "point", **fields: Any) -> Picture:
    """A picture of `points` with one mark for all or a mark for each, and any other `fields` of `Picture`."""
    each = [marks] * len(points) if isinstance(marks, str) else marks
    return Picture(title=title, plane=plane, x=points.real, y=points.imag, marks=each, **fields)


def too_large() -> Remark:
    """The card for a view that needs a sample small enough to step through."""
    reason = say("check.too_large", points=limits.STEP_POINTS, modes=limits.STEP_MODES)
    return Remark(title=say("check.smaller"), note=reason)


def ginibre_alone(settings: Settings) -> Gallery:
    """What a view that needs Ginibre's modes shows for a model on others."""
    reason = say("alone.reason", model=WORDS["models"][settings.model]["name"])
    return Gallery(
        heading=say("alone.heading"),
        cards=[Remark(title=say("alone.title"), note=reason)],
        action=Action(say("alone.action"), {"model": "disc"}, live=True),
    )
