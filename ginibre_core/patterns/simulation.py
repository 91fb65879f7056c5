"""Exact samples of the stationary β-Ginibre process in a window."""

import math
from typing import Any

import numpy as np

from .. import limits
from ..arrays import Complexes
from ..models import Disc
from ..sampling.sampler import Progress, sample
from .windows import Window, checked_window


def simulate(
    window: Window, intensity: float, beta: float = 1.0, rng: Any = None, *, progress: Progress | None = None
) -> Complexes:
    """One exact sample in `window`, with `intensity` points per unit area on average. β = 0 is Poisson.

    `rng` and `progress` are those of `sample`.
    """
    window = checked_window(window)
    intensity = limits.real_number("intensity", intensity, limits.MIN_RADIUS**2, limits.MAX_RADIUS**2)
    beta = limits.real_number("beta", beta, 0, 1)
    generator = np.random.default_rng(rng)
    if beta == 0:
        return window.from_square(*generator.random((2, generator.poisson(intensity * window.area))))
    scale = math.sqrt(math.pi * intensity)
    z = window.centre + sample(Disc(scale * window.circumradius, beta), generator, progress=progress) / scale
    return z[window.contains(z)]
