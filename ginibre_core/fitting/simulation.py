"""Exact samples of the stationary β-Ginibre process in a window."""

from __future__ import annotations

import math
import sys
from typing import Any

import numpy as np

from .. import limits
from ..arrays import Complexes
from ..ginibre.methods import fastest_method
from ..ginibre.models import Disc
from ..process import Progress
from ..sampling.sampler import checked_generator, sample
from ..spaces.windows import Circle, Rectangle, Window, checked_window
from .landau import Ridges
from .strip import MARGIN, sample_strip, span

LEAST_BETA = 1e-9

_MAX_POISSON = 100 * limits.MAX_POINTS
_CUBIC_FROM = 1500  # points; beyond, the strip's time grows as their cube and the sweep's as their square
_THIN_SPAN = 1000  # ridges; a strip's memory goes as its points times their span


def simulate(
    window: Window, intensity: float, beta: float = 1.0, rng: Any = None, *, progress: Progress | None = None
) -> Complexes:
    """One exact sample of the stationary β-Ginibre process in a window.

    It is drawn on the disc around the window, or on a strip a little larger than its bounding box if that is quicker.
    So a window that fills little of either, such as a thin L or a tilted line, takes as long as all that region.

    Args:
        window: a `Rectangle`, a `Circle` or a `Polygon`, anywhere and in any units.
        intensity: the mean number of points per unit area.
        beta: 0 for Poisson, or from 1e-9 to 1, which is Ginibre.
        rng: a seed or a NumPy `Generator`.
        progress: a function that is called with `(done, total)`, counted in points of that larger region. It may raise
            an exception to cancel.

    Returns:
        The points, as a 1-D complex array. It may be empty.

    Raises:
        ValueError: for too many points. The disc may hold 100,000 and at most 1,000,000·β, and the strip 20,000 at any
            β, or 100,000 if it is thin. So a square can hold about 63,000. A Poisson pattern may have 10,000,000.

    Example:
        >>> from ginibre_core import Circle, simulate
        >>> points = simulate(Circle(0, 0, 4), intensity=2, beta=0.7, rng=0)
        >>> 90 < len(points) < 110  # the mean is 2 × 16π
        True
    """
    window = checked_window(window)
    intensity = limits.real_number("intensity", intensity, sys.float_info.min, sys.float_info.max)
    beta = _checked_beta(beta)
    generator = checked_generator(rng)
    mean = intensity * window.area
    if mean > (limits.MAX_POINTS if beta else _MAX_POISSON):
        raise ValueError(
            f"intensity × area must be at most {limits.MAX_POINTS:,}, or {_MAX_POISSON:,} for beta=0, got {mean:.6g}"
        )
    if beta == 0:
        return _poisson(window, intensity, generator)

    scale = math.sqrt(math.pi) * math.sqrt(intensity)
    radius, natural = max(scale * window.circumradius, limits.MIN_RADIUS), scale / math.sqrt(beta)
    on_disc = radius * radius
    disc_serves = on_disc <= limits.MAX_POINTS and on_disc / beta <= limits.MAX_MODES
    width, height = (2 * window.radius,) * 2 if isinstance(window, Circle) else (window.box.width, window.box.height)
    ridges = Ridges(natural * max(width, height), natural * min(width, height), MARGIN)
    on_strip = beta * ridges.extent
    strip_serves = on_strip <= limits.MAX_DENSE_POINTS
    if disc_serves and not (strip_serves and on_strip * max(1, on_strip / _CUBIC_FROM) ** 0.5 < on_disc):
        disc = Disc(radius, beta)
        offsets = sample(disc, generator, fastest_method(disc), progress=progress)
        offsets /= scale
    elif strip_serves or (on_strip <= limits.MAX_POINTS and span(ridges, beta) <= _THIN_SPAN):
        offsets = sample_strip(ridges, beta, generator, progress) / natural * (1 if width >= height else 1j)
    else:
        raise ValueError(
            f"{mean:,.0f} points at beta={beta:g} are too many for this window. The disc around it holds "
            f"{on_disc:,.0f}, and may hold {min(limits.MAX_POINTS, beta * limits.MAX_MODES):,.0f} at this beta; the "
            f"strip around it holds {on_strip:,.0f}, and may hold {limits.MAX_DENSE_POINTS:,}, "
            f"or {limits.MAX_POINTS:,} if it is thin. The strip is level or upright, so turn a tilted window first"
        )
    z = window.centre + offsets
    return z[window.contains(z)]


def _poisson(window: Window, intensity: float, rng: np.random.Generator) -> Complexes:
    if isinstance(window, Rectangle | Circle):
        return window.from_square(*rng.random((2, rng.poisson(intensity * window.area))))
    if (in_box := intensity * window.box.area) > _MAX_POISSON:
        raise ValueError(f"the box around a Polygon may hold {_MAX_POISSON:,} points on average, got {in_box:.6g}")
    z = _poisson(window.box, intensity, rng)
    return z[window.contains(z)]


def _checked_beta(value: object) -> float:
    try:
        return limits.real_number("beta", value, 0, 1) and limits.real_number("beta", value, LEAST_BETA, 1)
    except ValueError:
        raise ValueError(f"beta must be 0, for Poisson, or from {LEAST_BETA:g} to 1, got {value!r}") from None
