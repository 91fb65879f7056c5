"""Charts and pictures as plain data, which `static/js/gallery.js` lays out."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ginibre_core import Rectangle
from ginibre_core.arrays import Complexes, Reals

from ..picture.run import Plane
from ..state import limits
from ..text.words import WORDS, say

Card = dict[str, Any]


def chart(
    name: str,
    series: Mapping[str, tuple[ArrayLike, ArrayLike]],
    *,
    x: tuple[float, float],
    y: tuple[float, float],
    log: bool = False,
    **blanks: object,
) -> Card:
    """A chart whose words are `[chart.<name>]`. The keys of `series` are those of `look.SERIES`."""
    words = {key: text.format(**blanks) for key, text in WORDS["chart"][name].items()}
    return {
        "type": "logChart" if log else "chart",
        "title": words["title"],
        "note": words.get("note", ""),
        "x": {"label": words["x"], "range": x},
        "y": {"label": words["y"], "range": y},
        "series": {
            role: {"x": np.asarray(xs, float), "y": np.asarray(ys, float), "label": words.get(role, "")}
            for role, (xs, ys) in series.items()
        },
    }


def band(x: ArrayLike, low: ArrayLike, high: ArrayLike) -> tuple[Reals, Reals]:
    """The outline of the area between two curves."""
    return np.append(x, np.flip(x)), np.append(low, np.flip(high))


def picture(title: str, plane: Plane, points: Complexes, marks: list[str], **more: Any) -> Card:
    """Points in their square. `more` may hold a `frame`, a `note`, `facts` and an `action`."""
    return {
        "type": "plane",
        "title": title,
        "plane": vars(plane),
        "x": points.real,
        "y": points.imag,
        "marks": marks,
    } | more


def pattern(title: str, box: Rectangle, window: Rectangle | None, points: Complexes, **more: Any) -> Card:
    """Points in any `box`, at one scale for x and y, with their `window`. `more` holds a `mark` and a `marker`."""
    return {
        "type": "pattern",
        "title": title,
        "box": astuple(box),
        "window": window and astuple(window),
        "x": points.real,
        "y": points.imag,
    } | more


def notes(title: str, lines: Sequence[str], *, wide: bool = False) -> Card:
    return {"type": "notes", "title": title, "lines": list(lines), "wide": wide}


def remark(title: str, note: str) -> Card:
    """Stands where a chart or picture cannot be drawn, and says why."""
    return {"type": "remark", "title": title, "note": note}


def too_large() -> Card:
    """For a view that needs a sample small enough to step through."""
    reason = say("check.too_large", points=limits.STEP_POINTS, modes=limits.STEP_MODES)
    return remark(say("check.smaller"), reason)
