"""What the algorithm needs of a process, and the one place where a process that lacks something is refused."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, ClassVar, NamedTuple, TypeGuard, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Flags, Integers, Points, Reals
from .basis import Basis
from .formulas import Formulas
from .proposer import Proposer
from .spaces.base import Space

ROUNDING = 1e-9  # chances are often computed eigenvalues

Progress = Callable[[int, int], object]
MakeProposer = Callable[[Any, np.random.Generator], Proposer[Basis]]

P = TypeVar("P", bound="Process")
F = TypeVar("F", bound=Callable[..., Any])


class Method(NamedTuple):
    """A way to draw a sample other than point by point."""

    draw: Callable[[np.random.Generator, Progress], Points]
    most_points: int
    bytes_needed: float


class Lockstep(NamedTuple):
    """A way to draw from `least` to `most` samples at once, each as the sequential method would with its generator."""

    draw: Callable[[list[np.random.Generator]], list[Points]]
    least: int
    most: int


class Process(ABC):
    """A determinantal process: orthonormal modes on a space, and the chance of keeping each."""

    family: ClassVar[str] = "a process"
    """What a refusal calls this class, where nothing else will do."""
    random_count: bool = False
    """Whether coins decide which modes are kept. If not, all are."""
    stationary: ClassVar[bool] = False
    """Whether it is a window on an infinite process, whose modes never end."""

    @property
    @abstractmethod
    def space(self) -> Space:
        """Where its points lie."""

    @property
    @abstractmethod
    def mode_count(self) -> int:
        """How many modes can be kept."""

    def keep_chances(self) -> Reals:
        """The chance that each mode is kept, as `mode_count` numbers from 0 to 1: the kernel's eigenvalues."""
        return np.ones(self.mode_count)

    @abstractmethod
    def basis(self, kept: Integers) -> Basis:
        """The modes with the ascending indices `kept`."""

    @abstractmethod
    def proposer(self, basis: Any, rng: np.random.Generator) -> Proposer[Basis]:
        """Candidates from the starting mass of `basis`, which is one of its own, drawn with `rng`."""

    def contains(self, z: ArrayLike) -> Flags:
        """Whether each place of `z` lies in its space."""
        return self.space.contains(z)

    # The sampler needs no more. What follows lets a process offer its shortcuts.

    @property
    def nominal_count(self) -> float:
        """About how many points a sample has."""
        return round(float(chances_of(self).sum()), 9)

    def formulas(self) -> Formulas[Process]:
        """Its kernel and its correlations."""
        return Formulas(self)

    def other_proposers(self) -> dict[str, MakeProposer]:
        """What may take the place of `proposer`, by name."""
        return {}

    def other_methods(self) -> dict[str, Method]:
        """What may take the place of the sequential method, by name."""
        return {}

    def default_method(self) -> str:
        """The method that `sample`, the page and the commands take when given none."""
        return "sequential"

    def lockstep(self) -> Lockstep | None:
        """Its way to draw many samples at once, if that pays."""
        return None

    def _check_soundness(self) -> None:  # noqa: B027
        """Raise a ValueError if a user's part of it is unsound."""

    def _settle(self, **checked: float) -> None:
        for name, value in checked.items():
            object.__setattr__(self, name, value)


class NotOffered(TypeError, ValueError):
    """A method or a proposal that this process does not have. Either of the two may be the mistake."""


def meets(model: object, need: type[P]) -> TypeGuard[P]:
    """Whether `model` has what the class `need` offers."""
    return isinstance(model, need)


def checked_process(model: object) -> Process:
    """`model` itself, or a TypeError or ValueError that names the part of it that is unsound."""
    if not meets(model, Process):
        raise TypeError(
            f"model must be a Truncated, Disc, TruncatedDisc or Conditioned, or other Model or Modes, got {model!r}"
        )
    model._check_soundness()
    return model


def required(model: object, need: type[P], asked: str) -> P:
    """As `checked_process`, with a TypeError that names what was `asked` unless `model` meets its `need`."""
    if not meets(process := checked_process(model), need):
        raise TypeError(f"{asked} works for {need.family} only, and not for {model!r}")
    return process


def needs(need: type[Process]) -> Callable[[F], F]:
    """Declare what a function needs of its first argument, the model. Any other is refused."""

    def declare(function: F) -> F:
        @wraps(function)
        def checked(model: object, *arguments: Any, **options: Any) -> Any:
            return function(required(model, need, function.__name__), *arguments, **options)

        return cast(F, checked)

    return declare


def chances_of(model: Process) -> Reals:
    """The keep chances of `model` as a new array of floats, whatever sequence a subclass returns."""
    return np.clip(np.array(model.keep_chances(), dtype=float), 0, 1)


def checked_chances(name: str, chances: Reals) -> Reals:
    """`chances` as floats from 0 to 1, which they may pass by rounding; or a ValueError that calls them `name`."""
    if len(bad := np.flatnonzero(~((chances >= -ROUNDING) & (chances <= 1 + ROUNDING)))):
        raise ValueError(f"{name} must lie from 0 to 1, got {chances[bad[0]]} for mode {bad[0]}")
    return np.clip(chances.astype(float), 0, 1)


def is_immutable(model: Process) -> bool:
    """Whether results for `model` may be remembered. A user's subclass may change under a cache."""
    options = vars(type(model)).get("__dataclass_params__")
    return bool(options and options.frozen and all(isinstance(value, Hashable) for value in vars(model).values()))
