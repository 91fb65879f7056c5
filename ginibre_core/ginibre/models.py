"""The paper's four models, and what any model on Ginibre's modes offers.

Each is a list of modes φ_k(w) = w^k e^{−|w|²/2} / √(π k!) in a natural coordinate w = scale·z, cut off at a
rim and renormalised, with a chance of keeping each mode.
"""

from __future__ import annotations

import math
import numbers
import sys
from abc import abstractmethod
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np

from .. import limits
from ..arrays import Integers, Reals
from ..process import ROUNDING, Lockstep, MakeProposer, Method, Process, chances_of, checked_chances
from ..spaces.plane import CentredDisc
from ..special import gammainc
from . import lockstep, methods
from .basis import NaturalBasis, masses_inside
from .formulas import ClosedForms
from .proposals import Mixture, Uniform
from .scaled import ScaledBasis

_MOST_OWN_MODES = 100 * limits.MAX_MODES
_MAX_UNIFORM_WASTE = 10_000  # how many times dearer than the mixture the uniform proposal may be
_NEVER = 1e-30


class Model(Process):
    """A rotation-invariant determinantal process built from the Ginibre modes.

    A subclass needs a `rim` and a `mode_count`. With `random_count = True`, coins keep mode k with the chance
    `keep_chances()[k]`. Every function that takes a model checks it, and names the part that is unsound.
    For other modes or another kernel, use `Modes`.

    Attributes:
        rim: the radius of the support; infinite for the whole plane.
        mode_count: how many modes can be kept.
        random_count: whether coins decide which modes are kept. If not, all are.
        stationary: whether it is a window on the infinite Ginibre process, so that the bulk laws are exact.
        from_matrix: whether its points are those eigenvalues of a Gaussian matrix of order `mode_count` that lie in
            the support.
    """

    family = "Ginibre's modes"
    from_matrix: ClassVar[bool] = False

    @property
    @abstractmethod
    def rim(self) -> float:
        """The radius of the support; infinite for the whole plane."""

    @property
    def space(self) -> CentredDisc:
        """The disc within `rim`."""
        return CentredDisc(self.rim)

    @property
    def scale(self) -> float:
        """The factor from z to the natural coordinate w."""
        return 1.0

    @property
    def thinning(self) -> float:
        """β: an extra chance, the same for all modes, that a mode is kept."""
        return 1.0

    @property
    def cut(self) -> float:
        """|w|² at the rim. Mode k has mass P(k+1, cut) inside it."""
        return (self.scale * self.rim) ** 2

    def keep_chances(self) -> Reals:
        """The chance that each mode is kept, as `mode_count` numbers from 0 to 1: the kernel's eigenvalues."""
        if not self.random_count:
            return np.ones(self.mode_count)
        return self.thinning * gammainc(np.arange(1, self.mode_count + 1), self.cut)

    @property
    def has_own_chances(self) -> bool:
        """Whether a subclass weights its coins in a way that the closed forms do not know."""
        return self.random_count and type(self).keep_chances is not Model.keep_chances

    @property
    def is_whole_spectrum(self) -> bool:
        """Whether its points are all the eigenvalues of a Gaussian matrix."""
        return self.from_matrix and math.isinf(self.rim) and not self.has_own_chances

    @property
    def nominal_count(self) -> float:
        """About how many points a sample has: N, R² or the lesser of them. The default method goes by it."""
        if self.has_own_chances:
            return super().nominal_count
        return min(round(self.thinning * self.cut, 9), self.mode_count) if self.random_count else self.mode_count

    def basis(self, kept: Integers) -> ScaledBasis:
        """Ginibre's modes with the indices `kept`, cut at the rim."""
        if self.has_own_chances:  # refuse the model, and not only some of its seeds
            masses_inside(np.flatnonzero(chances_of(self) > _NEVER), self.cut)
        return ScaledBasis(self.space, NaturalBasis(kept, self.cut), self.scale)

    def proposer(self, basis: ScaledBasis, rng: np.random.Generator) -> Mixture:
        """Candidates from the rings of `basis`, drawn with `rng`."""
        return Mixture(basis, rng)

    def formulas(self) -> ClosedForms:
        """Its kernel and its correlations, in closed form."""
        return ClosedForms(self)

    def other_proposers(self) -> dict[str, MakeProposer]:
        """The paper's uniform proposal."""
        return {"uniform": self._uniform}

    def other_methods(self) -> dict[str, Method]:
        """The sweep, and the eigenvalues of a matrix."""
        return {"sweep": methods.by_sweep(self), "matrix": methods.by_matrix(self)}

    def default_method(self) -> str:
        """The sweep, past 2,000 points."""
        return "sweep" if self.nominal_count > limits.SEQUENTIAL_POINTS else "sequential"

    def lockstep(self) -> Lockstep:
        """Small samples share NumPy's calls."""
        return Lockstep(partial(lockstep.together, self), lockstep.LEAST_SAMPLES, lockstep.group_size(self))

    def _uniform(self, basis: ScaledBasis, rng: np.random.Generator) -> Uniform:
        if self.cut > _MAX_UNIFORM_WASTE * self.mode_count:
            raise ValueError(
                f"proposal='uniform' needs a disc of radius at most {math.isqrt(_MAX_UNIFORM_WASTE)}·√n; "
                f"use 'mixture' for {self!r}"
            )
        return Uniform(basis, rng)

    def _check_soundness(self) -> None:
        if type(self) not in (Truncated, Disc, TruncatedDisc, Conditioned):  # these check themselves when built
            _check_own(self)


@dataclass(frozen=True)
class Truncated(Model):
    """Kernel K^N: exactly `n` points on the whole plane, the eigenvalues of a complex Gaussian matrix.

    Args:
        n: the number of points, from 1 to 100,000.
    """

    n: int
    from_matrix: ClassVar[bool] = True

    def __post_init__(self) -> None:
        self._settle(n=_checked_n(self.n))

    @property
    def rim(self) -> float:
        """Infinite."""
        return math.inf

    @property
    def mode_count(self) -> int:
        """`n`."""
        return self.n


@dataclass(frozen=True)
class Disc(Model):
    """Kernel K_R: the infinite β-Ginibre process seen through a disc. Mode k is kept with chance β·P(k+1, R²/β).

    Args:
        radius: R. There are R² points on average, which may be up to 100,000.
        beta: β, above 0 and up to 1. The repulsion fades to Poisson as it falls. R²/β may be up to 1,000,000.
    """

    radius: float
    beta: float = 1.0
    random_count = True
    stationary: ClassVar[bool] = True

    def __post_init__(self) -> None:
        radius = limits.real_number("radius", self.radius, limits.MIN_RADIUS, math.sqrt(limits.MAX_POINTS))
        beta = limits.real_number("beta", self.beta, limits.MIN_RADIUS, 1)
        if radius**2 / beta > limits.MAX_MODES:
            raise ValueError(
                f"radius²/beta must be at most {limits.MAX_MODES:,}, got {radius**2 / beta:,.0f} "
                f"(radius={radius!r}, beta={beta!r})"
            )
        self._settle(radius=radius, beta=beta)

    @property
    def rim(self) -> float:
        """`radius`."""
        return self.radius

    @property
    def scale(self) -> float:
        """1/√β."""
        return 1 / math.sqrt(self.beta)

    @property
    def mode_count(self) -> int:
        """Enough that the chances of all later modes add up to less than 1e-20."""
        return math.ceil(self.cut + 10 * math.sqrt(self.cut) + 40)

    @property
    def thinning(self) -> float:
        """`beta`."""
        return self.beta


@dataclass(frozen=True)
class _SizedOnDisc(Model):
    n: int
    radius: float

    def __post_init__(self) -> None:
        radius = limits.real_number("radius", self.radius, limits.MIN_RADIUS, limits.MAX_RADIUS)
        self._settle(n=_checked_n(self.n), radius=radius)

    @property
    def rim(self) -> float:
        """`radius`."""
        return self.radius

    @property
    def mode_count(self) -> int:
        """`n`."""
        return self.n


@dataclass(frozen=True)
class TruncatedDisc(_SizedOnDisc):
    """Kernel K_R^N: the points of `Truncated(n)` that fall in a disc. Mode k is kept with chance P(k+1, R²).

    Args:
        n: the most points that there can be, from 1 to 100,000.
        radius: R, the radius of the disc.
    """

    random_count = True
    from_matrix: ClassVar[bool] = True


@dataclass(frozen=True)
class Conditioned(_SizedOnDisc):
    """Kernel K̃^N: `Truncated(n)` given that all its points lie within √n, scaled to a disc of `radius`.

    Args:
        n: the number of points, from 1 to 100,000.
        radius: the radius of the disc.
    """

    @property
    def scale(self) -> float:
        """√n / `radius`."""
        return math.sqrt(self.n) / self.radius

    @property
    def cut(self) -> float:
        """`n`."""
        return float(self.n)


def _check_own(model: Model) -> None:
    name = type(model).__name__
    for part in ("kernel", "modes", "functions", "basis"):
        own = getattr(model, part, 0)
        # A number may be just its size, and a list may feed its own coins.
        is_data = not callable(own) and (isinstance(own, numbers.Number) or model.has_own_chances)
        if not (getattr(own, "__func__", None) is Model.basis if part == "basis" else is_data):
            raise ValueError(
                f"{name}.{part} would never be used: a Model always has Ginibre's modes. To sample your own, use "
                "Modes(functions, window); if it is only a helper, rename it"
            )
    if not isinstance(model.mode_count, numbers.Integral):
        raise ValueError(f"{name}.mode_count must be an int, got {model.mode_count!r}")
    limits.whole_number(f"{name}.mode_count", model.mode_count, 1, _MOST_OWN_MODES)
    limits.real_number(f"{name}.rim", model.rim, limits.MIN_RADIUS, math.inf)
    limits.real_number(f"{name}.scale", model.scale, sys.float_info.min, sys.float_info.max)
    limits.real_number(f"{name}.thinning", model.thinning, limits.MIN_RADIUS, 1)
    if math.isfinite(model.rim):
        limits.real_number(f"{name}.scale × rim", model.scale * model.rim, limits.MIN_RADIUS, limits.MAX_RADIUS)
    for flag in ("random_count", "stationary", "from_matrix"):
        if getattr(model, flag) not in (True, False):
            raise ValueError(f"{name}.{flag} must be True or False, got {getattr(model, flag)!r}")
    if not callable(model.keep_chances):
        raise ValueError(f"{name}.keep_chances must be a method that returns the chances, got {model.keep_chances!r}")
    chances = np.asarray(model.keep_chances())
    if chances.dtype.kind not in "biuf" or chances.shape != (model.mode_count,):
        raise ValueError(
            f"{name}.keep_chances() must give one real number for each of the {model.mode_count:,} modes, "
            f"got shape {chances.shape} of {chances.dtype}"
        )
    chances = checked_chances(f"{name}.keep_chances()", chances)
    if not model.random_count and len(bad := np.flatnonzero(chances < 1 - ROUNDING)):
        raise ValueError(
            f"{name}.keep_chances() gives {chances[bad[0]]} for mode {bad[0]}, but every mode is kept unless "
            "the model sets random_count = True"
        )


def _checked_n(n: object) -> int:
    return limits.whole_number("n", n, 1, limits.MAX_POINTS)
