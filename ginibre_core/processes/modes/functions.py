"""Call a user's functions, in whichever form they were written, and check what comes back."""

import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from ... import limits
from ...arrays import Complexes, warn
from ...spaces.windows import Window, place_name
from ..base import Table

Functions = Callable[[Complexes], Any] | Sequence[Any]

_WARN_AFTER = 15  # seconds
_SHAPE = "functions must take m complex points and give an (n, m) array, or a list of n rows"


class Evaluator:
    """Gives the table of `functions` at points of `window`. `probes` are a few such points, on which it tries them."""

    def __init__(self, functions: Functions, window: Window, probes: Complexes) -> None:
        if not callable(functions):
            listed = list(functions) if np.iterable(functions) else []
            if not listed or not all(callable(one) or isinstance(one, int | float | complex) for one in listed):
                raise TypeError(
                    f"functions must be one function of z that gives all their values, such as "
                    f"lambda z: [1, z, z**2], or a list of functions; got {functions!r:.200}"
                )
            functions = lambda z: [one(z.copy()) if callable(one) else one for one in listed]  # noqa: E731
        self._functions, self._window, self.probes = functions, window, probes
        self.count = 0
        self.building_since: float | None = time.monotonic()
        self._probed = self(probes).copy()
        self.count = len(self._probed)
        if self.count > limits.MAX_FUNCTIONS:
            raise ValueError(f"there may be at most {limits.MAX_FUNCTIONS:,} functions, got {self.count:,}")
        if not all(self.is_unchanged(first) for first in range(1, len(probes) - 1)):
            raise ValueError(
                "a function's value must depend on its own point alone, but one changed with the others. "
                "np.vectorize does that unless it is given otypes=[float] or [complex]"
            )

    def __call__(self, z: Complexes) -> Table:
        try:
            with np.errstate(all="ignore"):
                result = self._functions(z.copy())
                result = list(result) if isinstance(result, Iterator) else result
        except (TypeError, ValueError, IndexError) as error:
            raise ValueError(f"{_SHAPE}, but given one flat array of {len(z):,} they raised {error!r}") from error
        if self.building_since and time.monotonic() - self.building_since > _WARN_AFTER:
            self.building_since = None
            warn(
                f"Modes is still integrating these {self.count:,} functions, which may take minutes; nearly all of "
                "that is their own time. It happens once, and samples are then quick"
            )
        table = _table(result, len(z))
        if self.count and len(table) != self.count:
            raise ValueError(f"{_SHAPE}, but they gave {self.count:,} rows and then {len(table):,}")
        if not np.isfinite(table).all():
            row, column = np.argwhere(~np.isfinite(table))[0]
            fault = "is unbounded, or overflows," if np.isinf(table[row, column]) else "is NaN"
            where = place_name(z[column], self._window.circumradius)
            raise ValueError(f"function {row} {fault} at {where}; each must be finite all over the window")
        return table

    def is_unchanged(self, first: int = 0) -> bool:
        """Whether they still give what they gave at the probes from the `first` on."""
        gaps = np.abs(self(self.probes[first:]) - self._probed[:, first:])
        return bool((gaps <= 1e-5 * np.abs(self._probed).max(axis=1, keepdims=True)).all())


def _table(result: Any, points: int) -> Table:
    if isinstance(result, list | tuple):
        rows = [np.asarray(row) for row in result]
        if wrong := [(k, row.shape) for k, row in enumerate(rows) if row.shape not in ((), (points,))]:
            raise ValueError(f"{_SHAPE}, but for {points:,} points row {wrong[0][0]} has the shape {wrong[0][1]}")
        result = [np.broadcast_to(row, points) for row in rows]
    table = np.asarray(result)
    if table.dtype.kind not in "biufc":
        raise ValueError(f"{_SHAPE} of numbers, but they gave {result!r:.100}")
    if table.shape in ((), (points,)):
        table = np.broadcast_to(table, (1, points))
    if table.shape[1:] != (points,) or not table.size:
        advice = "; return its transpose" if table.ndim == 2 and len(table) == points else ""
        raise ValueError(f"{_SHAPE}, but for {points:,} points they gave the shape {table.shape}{advice}")
    return table.astype(complex if table.dtype.kind == "c" else float, copy=False)
