"""Results that depend only on the distance from the centre."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Integers, Reals, as_places, distances
from ..ginibre.formulas import mode_mass, natural_squares
from ..ginibre.models import Model
from ..process import Process, needs
from ..sampling.coins import choose_modes
from ..special.logarithms import log_p, log_poisson


@needs(Process)
def intensity(model: Process, z: ArrayLike) -> Reals:
    """The mean number of points per unit area at `z`: K(z, z). For `Truncated` it is Q(N, |z|²)/π.

    Args:
        model: the process.
        z: complex numbers of any shape, or a table of x and y.

    Returns:
        An array with a value for each place. It is 0 outside the support.
    """
    return model.formulas().intensity(model.space.as_places(z))


@needs(Model)
def mode_density(model: Model, k: ArrayLike, z: ArrayLike) -> Reals:
    """|ψ_k(z)|²: the ring of unit mass that mode `k` adds when it is kept.

    Args:
        model: the process.
        k: indices of modes, counted from 0.
        z: complex numbers of any shape, or a table of x and y.

    Returns:
        An array in the broadcast shape of `k` and `z`.
    """
    return mode_mass(model, _checked_modes(model, k), as_places(z))


@needs(Model)
def kostlan_cdf(model: Model, k: ArrayLike, r: ArrayLike) -> Reals:
    """P(mode `k` gives a modulus of at most `r`, given that it is kept): a Gamma(k+1) law cut at the rim.

    Args:
        model: the process.
        k: indices of modes, counted from 0.
        r: distances from the centre, of any shape.

    Returns:
        An array in the broadcast shape of `k` and `r`.
    """
    modes = _checked_modes(model, k)
    x = natural_squares(model, distances("r", r))
    return np.exp(log_p(modes + 1, x) - log_p(modes + 1, model.cut))[()]


@needs(Model)
def kostlan_radii(model: Model, rng: Any = None) -> Reals:
    """Independent radii, one for each kept mode. As a set they have the law of the moduli of a sample.

    Args:
        model: the process.
        rng: a seed, or anything else that `numpy.random.default_rng` takes.

    Returns:
        The radii, in the order of their modes.
    """
    generator = np.random.default_rng(rng)
    basis = model.basis(choose_modes(model, generator).kept).natural
    return np.sqrt(basis.squared_radii(generator.random(len(basis)))) / model.scale


@needs(Model)
def edge_bounds(model: Model, r: ArrayLike) -> tuple[Reals, Reals]:
    """The paper's finite-N bounds on the intensity of `Truncated`.

    With t = e^{−r²} r^{2N} / N!, the lower is (1 − t (N+1)/(N+1 − r²))/π for r² < N+1, and the upper is
    t N/(r² − N)/π for r² > N.

    Args:
        model: a `Truncated`.
        r: distances from the centre, of any shape.

    Returns:
        (lower, upper), each in the shape of `r` and NaN outside its range.
    """
    if not model.is_whole_spectrum:
        raise ValueError(f"the edge bounds are for Truncated only, got {model!r}")
    n, x = model.mode_count, natural_squares(model, distances("r", r))
    term = np.exp(log_poisson(n, x))
    with np.errstate(divide="ignore", invalid="ignore"):
        lower = np.where(x < n + 1, 1 - term * (n + 1) / (n + 1 - x), np.nan)
        upper = np.where(x > n, term * n / (x - n), np.nan)
    return lower[()] / math.pi, upper[()] / math.pi


def edge_limit(u: ArrayLike) -> Reals:
    """The limit as N → ∞ of the edge bounds at |z| = √N + u: the lower for u < 0 and the upper for u > 0.

    With c = e^{−2u²} / (2√2 π^{3/2} |u|) they are 1/π − c and c. At finite N they are not bounds.

    Args:
        u: signed distances from the circle of radius √N, of any shape.

    Returns:
        An array in the shape of `u`.
    """
    u = np.asarray(u, dtype=float)
    with np.errstate(divide="ignore"):
        tail = np.exp(-2 * u**2) / (2 * math.sqrt(2) * math.pi**1.5 * np.abs(u))
    return np.where(u < 0, 1 / math.pi - tail, tail)[()]


def _checked_modes(model: Model, k: ArrayLike) -> Integers:
    modes = np.asarray(k)
    count = math.inf if model.stationary else model.mode_count
    if modes.dtype.kind not in "iu" or np.any(modes < 0) or np.any(modes >= count):
        raise ValueError(f"k must be a whole number with 0 ≤ k < {count}, got {k!r}")
    return modes
