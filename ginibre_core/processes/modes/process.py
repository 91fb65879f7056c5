"""The process on a user's own functions."""

from __future__ import annotations

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Complexes, Integers, Reals
from ...process import ROUNDING, checked_chances
from ...spaces.windows import Window, checked_window
from ..base import ExplicitProcess, Table
from .bound import StepBound
from .bumps import refuse_bumps
from .cells import Cells
from .functions import Evaluator, Functions
from .orthonormal import nodes_of, orthonormaliser

_PROBES = 11


class Modes(ExplicitProcess):
    """The determinantal process on any functions in any window: the paper's general algorithm.

    Without `chances` there is one point for each function, and only their span matters: they are made orthonormal,
    in order. Building it does the integrals, so build it once and sample it often.

    Args:
        functions: takes an array of m complex points, and gives an (n, m) array or a list of n rows, real or complex.
            A row may be a bare constant. A list of n functions will do too. n is at most 2,000.
            No bump may be narrower than σ = 1e-4 of the window's longer side, or for n over 5, √(n/5) times that.
        window: a `Rectangle`, a `Circle` or a `Polygon`. The functions are called only inside it.
        chances: for each function, the chance that its coin keeps it: the kernel's eigenvalues. The functions must
            then be orthogonal, though not of length 1.

    Raises:
        ValueError: if the functions are dependent, too rough or narrow, not square-integrable, NaN or wrongly shaped.
            Errors count them from 0. A spike that only a later proposal finds is an error from then on.

    Example:
        >>> from ginibre_core import Modes, Rectangle, sample
        >>> model = Modes(lambda z: [1, z, z**2], Rectangle(-1, 1, -1, 1))
        >>> len(sample(model, rng=0))
        3
    """

    def __init__(self, functions: Functions, window: Window, chances: ArrayLike | None = None) -> None:
        self.window = checked_window(window)
        pieces = Cells.of(window)
        probes = pieces[np.linspace(0, len(pieces) - 1, _PROBES).astype(np.intp)]
        self._evaluator = Evaluator(functions, window, probes.uniform(*np.random.default_rng(0).random((2, _PROBES))))
        count = self._evaluator.count
        self._chances = np.ones(count) if chances is None else _read_chances(chances, count)
        self.random_count = bool(self._chances.min() < 1 - ROUNDING)
        self._chances[:] = self._chances if self.random_count else 1
        self._mixer, fineness = orthonormaliser(self._evaluator, count, pieces, may_mix=not self.random_count)
        refuse_bumps(self._evaluator, partial(self.values, np.arange(count)), count, window, nodes_of(pieces, fineness))
        if self._mixer.ndim == 2:  # nearly dependent functions cancel as they are mixed
            table = self._evaluator(self._evaluator.probes)
            self.rounding *= float(np.linalg.norm(abs(self._mixer) @ abs(table)) / np.linalg.norm(self._mixer @ table))
        # With coins, each sample needs a bound for its own modes.
        masses = self._masses if self.random_count else lambda z: self._masses(z).sum(axis=0, keepdims=True)
        self._bound = StepBound(masses, count if self.random_count else 1, count, pieces, fineness)
        self._evaluator.building_since = None

    def __repr__(self) -> str:
        coins = " with coins" * self.random_count
        return f"<Modes: {self.mode_count:,} function{'s' * (self.mode_count > 1)}{coins} on {self.window}>"

    @property
    def space(self) -> Window:
        """The window."""
        return self.window

    @property
    def mode_count(self) -> int:
        """The number of functions."""
        return len(self._chances)

    def keep_chances(self) -> Reals:
        """The chance that each function is kept."""
        return self._chances.copy()

    def values(self, kept: Integers, z: Complexes) -> Table:
        """The orthonormal functions with the indices `kept`, one a row, at a flat array `z` of points in the window."""
        table = self._evaluator(z)
        return self._mixer[kept] @ table if self._mixer.ndim == 2 else self._mixer[kept, None] * table[kept]

    def draw(self, kept: Integers, tries: int, rng: np.random.Generator) -> Complexes:
        """Up to `tries` independent points of the density ‖v‖²/n, where v holds the `kept` modes."""
        rows = kept if self.random_count else slice(None)
        return self._bound.draw(rows, lambda z: self._masses(z, kept).sum(axis=0), tries, rng)

    def at_once(self, kept: Integers) -> int:
        """How many points to evaluate at a time. All the functions are called, whichever are `kept`."""
        return super().at_once(np.arange(self.mode_count))

    def _masses(self, z: Complexes, kept: Integers | None = None) -> Reals:
        values = self.values(np.arange(self.mode_count) if kept is None else kept, z)
        return (values * values.conj()).real

    def _check_soundness(self) -> None:
        if not self._evaluator.is_unchanged():
            raise ValueError(f"the functions of {self!r} give other values than when it was built; build it again")


def _read_chances(chances: ArrayLike, count: int) -> Reals:
    array = np.asarray(chances)
    if (
        array.dtype.kind not in "biuf"
        or array.squeeze().shape not in ((), (count,))
        or (array.ndim and array.size != count)
    ):
        raise ValueError(
            f"chances must be one real number for each of the {count:,} functions, or one for all, "
            f"got shape {array.shape} of {array.dtype}"
        )
    return checked_chances("chances", np.broadcast_to(array.squeeze(), count))
