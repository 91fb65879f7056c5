"""Exact samples of the stationary β-Ginibre process in a window."""

import math
import sys
from typing import Any

from .. import limits
from ..arrays import Complexes
from ..models import Disc
from ..sampling.sampler import Progress, checked_generator, fastest_method, sample
from .landau import Ridges
from .strip import MARGIN, sample_strip
from .windows import Rectangle, Window, checked_window

LEAST_BETA = 1e-9

_MAX_POISSON = 100 * limits.MAX_POINTS
_CUBIC_FROM = 1500  # points; beyond, the strip's time grows as their cube and the sweep's as their square


def simulate(
    window: Window, intensity: float, beta: float = 1.0, rng: Any = None, *, progress: Progress | None = None
) -> Complexes:
    """One exact sample in `window`, with `intensity` points per unit area on average. β = 0 is Poisson.

    The process is drawn on a disc or a strip around the window, whichever is quicker. `rng` and `progress` are those
    of `sample`; the points counted are those of that larger region.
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
        return window.from_square(*generator.random((2, generator.poisson(mean))))

    scale = math.sqrt(math.pi) * math.sqrt(intensity)
    radius, natural = max(scale * window.circumradius, limits.MIN_RADIUS), scale / math.sqrt(beta)
    on_disc = radius * radius
    disc_serves = on_disc <= limits.MAX_POINTS and on_disc / beta <= limits.MAX_MODES
    width, height = (window.width, window.height) if isinstance(window, Rectangle) else (2 * window.inradius,) * 2
    ridges = Ridges(natural * max(width, height), natural * min(width, height), MARGIN)
    on_strip = beta * ridges.extent
    strip_serves = on_strip <= limits.MAX_DENSE_POINTS
    if disc_serves and not (strip_serves and on_strip * max(1, on_strip / _CUBIC_FROM) ** 0.5 < on_disc):
        disc = Disc(radius, beta)
        offsets = sample(disc, generator, fastest_method(disc), progress=progress) / scale
    elif strip_serves:
        offsets = sample_strip(ridges, beta, generator, progress) / natural * (1 if width >= height else 1j)
    else:
        raise ValueError(
            f"{mean:,.0f} points at beta={beta:g} are too many for this window. The disc around it holds "
            f"{on_disc:,.0f}, and may hold {min(limits.MAX_POINTS, beta * limits.MAX_MODES):,.0f} at this beta; the "
            f"strip around it holds {on_strip:,.0f}, and may hold {limits.MAX_DENSE_POINTS:,}"
        )
    z = window.centre + offsets
    return z[window.contains(z)]


def _checked_beta(value: object) -> float:
    try:
        return limits.real_number("beta", value, 0, 1) and limits.real_number("beta", value, LEAST_BETA, 1)
    except ValueError:
        raise ValueError(f"beta must be 0, for Poisson, or from {LEAST_BETA:g} to 1, got {value!r}") from None
