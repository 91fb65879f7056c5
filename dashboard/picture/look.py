"""How a frame looks. The page, the exports and the notebook all read it from here."""

import math
from typing import Any

import numpy as np

from ginibre_core import Step
from ginibre_core.arrays import Complexes, Flags, Reals

Ticks = list[tuple[float, float]]
"""Each one's value, and how far up the colour map it lies."""

COLOUR_MAP = "viridis"
RED = "#e5322d"
GREY = "#7d8590"
RIM: dict[str, Any] = {"colour": GREY, "width": 0.006}
REFERENCE_CIRCLE: dict[str, Any] = {"colour": "#f2f2f2", "width": 0.004}
NEGATIVE = "#ff9ecb"  # only the wrong algorithm has such values
UNCOVERED = "#f5a01e"
VEIL = "#a9b0ba"
SLICE_LINE = "#ffffff"
EDGE_SHARE = 0.13  # the width of a mark's edge, in `marker_size`
BAR_WIDTH = 0.84
USUAL_SPOT = 0.4 + 0.3j  # where z is until the viewer points, as shares of half the picture's side

# `size` is a multiple of `marker_size`, and `least` a floor as a share of the side. Shapes have Bokeh's names.
MARKS: dict[str, dict[str, Any]] = {
    "point": {"shape": "circle", "size": 1.0, "fill": RED, "edge": "#ffffff"},
    "newest": {"shape": "star", "size": 2.0, "least": 0.04, "fill": RED, "edge": "#ffffff"},
    "hand": {"shape": "square", "size": 1.05, "least": 0.02, "fill": "#ffffff", "edge": RED},
    "newest_hand": {"shape": "star", "size": 2.0, "least": 0.04, "fill": "#ffffff", "edge": RED},
    "poisson": {"shape": "circle", "size": 1.0, "fill": GREY, "edge": "#ffffff"},
    "dropped": {"shape": "circle", "size": 0.45, "fill": GREY, "edge": GREY},
    "trail": {"shape": "circle", "size": 0.22, "fill": GREY, "edge": GREY},
    "rejected": {"shape": "inverted_triangle", "size": 1.0, "fill": "#20242b", "edge": "#ffffff"},
    "tried": {"shape": "inverted_triangle", "size": 1.8, "least": 0.035, "fill": "#20242b", "edge": "#ffffff"},
    "accepted": {"shape": "diamond", "size": 2.2, "least": 0.045, "fill": "#ffffff", "edge": "#20242b"},
    "guess": {"shape": "plus", "size": 0.8, "least": 0.028, "fill": "#ffffff", "edge": "#20242b"},
    "aim": {"shape": "plus", "size": 1.6, "least": 0.035, "fill": "#ffffff", "edge": "#20242b"},
}

# The series of every chart, in drawing order. Each colour has a contrast of 3:1 or more on both themes.
SERIES: dict[str, dict[str, Any]] = {
    "faint_bars": {"kind": "bars", "colour": GREY, "alpha": 0.45},
    "bars": {"kind": "bars", "colour": RED, "alpha": 0.9},
    "band": {"kind": "band", "colour": RED, "alpha": 0.25},
    "layers": {"kind": "line", "colour": GREY, "dash": "solid", "width": 1},
    "poisson": {"kind": "line", "colour": GREY, "dash": "dashed"},
    "bound": {"kind": "line", "colour": "#1d9a55", "dash": "dashed"},
    "limit": {"kind": "line", "colour": "#b8800a", "dash": "dotted"},
    "theory": {"kind": "line", "colour": "#2f7de1", "dash": "solid"},
    "simulation": {"kind": "dots", "colour": RED},
    "here": {"kind": "ring", "colour": "#2f7de1"},
}


def shade(shares: Reals, stretch: float) -> Reals:
    """How far up the colour map these `shares` of the top lie. A `stretch` makes it a log scale that has a 0."""
    return np.log1p(stretch * shares) / math.log1p(stretch) if stretch else shares


def log_ticks(top: float, stretch: float) -> Ticks:
    """Those above 0 on the scale up to `top`. With no `stretch` there are none, and any even ones will do."""
    if not (top and stretch):
        return []
    values = np.outer(10.0 ** (math.floor(math.log10(top)) + np.arange(-2, 1)), [1, 3]).ravel()
    values = values[(values <= top) & (values * stretch > top / 2)]
    return list(zip(values.tolist(), shade(values / top, stretch).tolist(), strict=True))


def marker_size(count: float) -> float:
    """A point's diameter as a share of the picture's side: well inside its hole, and never invisible."""
    spacing = 1 / math.sqrt(max(count, 1))
    return min(max(0.17 * spacing, 0.01), 0.5 * spacing, 0.03)


def mark_size(name: str, marker: float) -> float:
    """The diameter of one of `MARKS`, as a share of the picture's side."""
    return max(MARKS[name]["size"] * marker, MARKS[name].get("least", 0))


def mark_names(given: Flags, *, stress_newest: bool) -> list[str]:
    """The key in `MARKS` for each placed point."""
    names = ["hand" if by_hand else "point" for by_hand in given]
    if names and stress_newest:
        names[-1] = "newest_hand" if given[-1] else "newest"
    return names


def mark_groups(step: Step, *, stress_newest: bool) -> dict[str, Complexes]:
    """The placed points by their key in `MARKS`."""
    names = mark_names(step.given, stress_newest=stress_newest)
    return {name: step.points[np.array(names) == name] for name in dict.fromkeys(names)}
