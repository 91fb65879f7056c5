"""Look for a bump so narrow that it lies between the nodes of the quadrature.

A fine lattice meets at least its foot. High differences along the lattice take away all that is smooth, so even a
faint foot stands out. Each such place is then looked at closely.
"""

import math
from collections.abc import Callable

import numpy as np

from ...arrays import Complexes, Reals
from ...spaces.windows import Window, place_name
from ..base import Table
from .advice import NARROW

_VALUES = 10_000_000  # the budget
_MOST_POINTS = 2_000_000  # a point then lies within 4.5e-4 of the window's width of any place
_AT_ONCE = 2**16  # values
_TILE = 48  # points along a side; a tile has at most one suspect
_ORDER = 6
_STANDS_OUT = 100  # times the tile's median difference
_NOISE = 1e-13  # of a function's size
_PATCH = np.linspace(-6, 6, 41)  # in steps of the lattice
_NEAR = 0.07  # of the window's width: the widest gap between the quadrature's nodes
_MOST_MISSED = 1e-6  # of one point's mass

_Values = Callable[[Complexes], Table]


def refuse_bumps(raw: _Values, modes: _Values, count: int, window: Window, nodes: Complexes) -> None:
    """Raise a ValueError if the `count` functions have mass that the quadrature's `nodes` do not see.

    `raw` gives them as they were written, and `modes` as they were made orthonormal on `window`.
    """
    box, tiles = window.box, math.ceil(math.sqrt(min(_VALUES / count, _MOST_POINTS)) / _TILE)
    width, height = box.width / (tiles * _TILE), box.height / (tiles * _TILE)
    steps = np.arange(tiles * _TILE)[:, None]
    # Every other row is shifted, which covers best. The odd start avoids places where a function is 0/0.
    lattice = box.x0 + width * (steps.T + 0.2513 + steps % 2 / 2) + 1j * (box.y0 + height * (steps + 0.4871))
    sizes = np.abs(raw(nodes[:: max(len(nodes) * count // (8 * _AT_ONCE), 1)])).max(axis=1)
    blend = np.exp(2j * math.pi * np.random.default_rng(0).random(count)) / np.where(sizes > 0, sizes, math.inf)
    signal, size = np.full(lattice.size, np.nan), max(_AT_ONCE // count, 512)
    for start in range(0, lattice.size, size):
        z = lattice.ravel()[start : start + size]
        if (inside := window.contains(z)).any():
            signal[start : start + size][inside] = np.einsum("k,kz->z", blend, raw(z[inside])).real

    missed: list[tuple[float, complex]] = []
    for centre in lattice.flat[_suspects(signal.reshape(lattice.shape), tiles)]:
        patch = (centre + width * _PATCH + 1j * height * _PATCH[:, None]).ravel()
        patch, gaps = patch[window.contains(patch)], nodes - centre
        masses = np.abs(modes(patch)) ** 2
        seen = np.median(masses, axis=1)
        if (masses.max(axis=1) <= 2 * seen).all():
            continue
        near = nodes[np.hypot(gaps.real / box.width, gaps.imag / box.height) < _NEAR]
        for start in range(0, len(near), size):
            seen = np.maximum(seen, np.abs(modes(near[start : start + size])).max(axis=1) ** 2)
        excess = np.maximum(masses - 2 * seen[:, None], 0).sum(axis=0) * width * height * (_PATCH[1] - _PATCH[0]) ** 2
        missed.append((excess.sum(), patch[excess.argmax()]))
    if sum(mass for mass, _place in missed) > _MOST_MISSED:
        place = max(missed, key=lambda one: one[0])[1]
        raise ValueError(
            f"function {np.abs(raw(np.array([place]))[:, 0] * blend).argmax()} has a bump near "
            f"{place_name(place, window.circumradius)} that is too narrow for the window. Widen it; or, {NARROW}"
        )


def _suspects(signal: Reals, tiles: int) -> list[int]:
    """The flat positions where `signal` is much rougher than in the rest of its tile, for the clearest few tiles."""
    half, rough = _ORDER // 2, np.full(signal.shape, np.nan)
    rough[:, half:-half] = np.abs(np.diff(signal, _ORDER, axis=1))
    for parity in (0, 1):  # a ridge along a row shows only across the rows
        rows = rough[parity::2][half:-half]
        np.fmax(rows, np.abs(np.diff(signal[parity::2], _ORDER, axis=0)), out=rows)
    found = []
    for top, left in np.ndindex(tiles, tiles):
        tile = rough[top * _TILE : (top + 1) * _TILE, left * _TILE : (left + 1) * _TILE]
        if (known := tile[tile >= 0]).size and known.max() > _STANDS_OUT * _NOISE:
            row, column = divmod(int(np.nanargmax(tile)), _TILE)
            position = (top * _TILE + row) * len(signal) + left * _TILE + column
            found.append((known.max() / (np.median(known[::7]) + _NOISE), position))
    clearest = sorted(found, reverse=True)[: 1 + tiles**2 // 4]
    return [position for clarity, position in clearest if clarity > _STANDS_OUT]
