"""Why a fit may have no verdict: a premise of the model is seen to fail. Each reason says what to do."""

import numpy as np

from ..arrays import Complexes
from ..spaces.windows import Window, place_name
from .default_window import empty_place
from .evenness import pixel_area
from .likelihood import Likelihood
from .outliers import Suspects

GAP_NOTE = "An estimated window has no notch or hole, so an L or a ring needs its true outline."

_LEAST_POINTS = 15  # so many uniform points span under two thirds of a box both ways in one pattern of 2,700
_SPAN = 2 / 3
_PIXELS = 5  # rounding mimics a β of up to this many times the share of the pixels that hold a point


def faults(doubtful: Suspects | None, likelihood: Likelihood) -> str:
    """The reason, if the `doubtful` points stretch the estimated window or move β out of its interval; or ""."""
    low, high = likelihood.interval
    if not doubtful or (not doubtful.strays and low <= doubtful.beta <= high):
        return ""
    remedy = "Remove them, or give the window" if doubtful.strays else "Keep one point for each object"
    return f"a few points may be faults of recording, and without them β = {doubtful.beta:.2f}. {remedy}."


def gap(given: Complexes, window: Window, beta: float) -> str:
    """The reason, if the points `given` leave a large gap in their estimated `window`; or ""."""
    if (place := empty_place(np.unique(given), beta)) is None:
        return ""
    return (
        f"the points leave a large gap around {place_name(place, window.inradius)}, so they cluster or were not "
        "looked for there. Give the outline of where they were looked for."
    )


def small_part(z: Complexes, window: Window) -> str:
    """The reason, if the points `z` span far less than their given `window` both ways; or ""."""
    width, height = np.ptp(z.real) / (window.x1 - window.x0), np.ptp(z.imag) / (window.y1 - window.y0)
    # The box of a window with thin arms is far larger than the window.
    share = np.ptp(z.real) / np.sqrt(window.area) * np.ptp(z.imag) / np.sqrt(window.area)
    if len(z) < _LEAST_POINTS or max(width, height) >= _SPAN or share >= _SPAN**2:
        return ""
    return (
        f"the points span only {width:.0%} of the window's width and {height:.0%} of its height, so they are one "
        "cluster or the window is wrong. Check that it is in their unit."
    )


def rounding(z: Complexes, window: Window, beta: float) -> str:
    """The reason, if rounding could explain the `beta` of the points `z` in `window`; or ""."""
    if not 0 < beta < _PIXELS * pixel_area(z) * len(z) / window.area:
        return ""
    return "the coordinates are rounded so coarsely that this alone could look like repulsion. Give more digits."
