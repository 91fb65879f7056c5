"""Make functions orthonormal on a window, by quadrature that is refined until their inner products settle."""

import math
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from ...arrays import Complexes, Reals
from ...basis import CHUNK
from ...spaces.windows import Circle
from ..base import Table
from .advice import NARROW, infinite_edge
from .cells import Cells

_AIM = 1e-6  # for the error in an inner product of functions of length 1
_TOLERANCE = 1e-5  # for where the nodes run out
_FIRST_NODES = 48  # across the window
_GROWTH = 1.5
_CHEAP = 2_000_000  # values
_MOST_ORDER = 64  # past this, Gauss's rule is repeated side by side
_MOST_CONDITION = 1e9  # rounding then leaves seven digits
_UNBOUNDED = 1.1  # how much higher the finest rule must find a peak than a coarse one
_CURE = "Leave it out, measure z from the window's centre, or use Legendre polynomials in place of powers"

_Values = Callable[[Complexes], Table]
_Rule = tuple[Complexes, Reals]


class _Products(NamedTuple):
    """The Gram matrix is dear to form, so each try finds only its diagonal and its effect on a few vectors."""

    squares: Reals
    effect: Table

    def gap(self, other: "_Products") -> Reals:
        """For each function, about the largest difference in its inner products."""
        lengths = np.sqrt(np.maximum(self.squares, other.squares))
        gaps = np.abs(self.effect - other.effect).max(axis=1) / np.sqrt(np.mean(lengths**2))
        return np.maximum(gaps / lengths, np.abs(self.squares - other.squares) / lengths**2)


def orthonormaliser(values: _Values, count: int, pieces: Cells, *, may_mix: bool) -> tuple[Table, Reals]:
    """A factor for each of `count` orthogonal functions, or else the triangular matrix that does Gram–Schmidt on them.

    With it comes the fineness: how many nodes across the window it took, along u and along v.
    Unless they `may_mix`, functions that are not orthogonal are a ValueError, as are rough or dependent ones.
    """
    fineness = np.full(2, float(_FIRST_NODES))
    sizes = np.max([np.abs(values(z)).max(axis=1) for z, _roots in _chunks(_rule(pieces, fineness), count)], axis=0)
    if len(empty := np.flatnonzero(sizes < 1e-300)):
        raise ValueError(f"function {empty[0]} is 0 wherever it was tried. Leave it out or widen it; or, {NARROW}")
    factors = 1 / sizes / np.sqrt(_products(values, 1 / sizes, _rule(pieces, fineness)).squares)
    fineness, factors, found = _settled(values, factors, pieces, fineness)
    # A narrow bump may lie between all those nodes, so look once more, as closely as is cheap.
    if (dense := np.maximum(fineness, min(math.sqrt(_CHEAP / count), 512))).prod() > 3 * fineness.prod():
        closer = _products(values, factors, _rule(pieces, dense))
        if closer.gap(found).max() > _TOLERANCE:
            fineness, factors, found = _settled(values, factors, pieces, dense)
    factors = factors / np.sqrt(found.squares * pieces.window.area)
    overlaps = found.gap(_Products(found.squares, found.squares[:, None] * _vectors(count)))
    if overlaps.max() <= (_AIM if may_mix else _TOLERANCE):
        return factors, fineness
    if not may_mix:
        raise ValueError(
            f"with chances the functions must be orthogonal on the window, but function "
            f"{overlaps.argmax()} overlaps the others by about {overlaps.max():.0e}, where {_TOLERANCE:g} is allowed; "
            "leave out the chances, or pass the kernel's eigenfunctions"
        )
    matrix = _gram_schmidt(values, factors, _rule(pieces, fineness))
    ones = np.full(count, math.sqrt(pieces.window.area))
    try:  # mixing magnifies the rule's errors, and the functions' own
        finer = _settled(lambda z: matrix @ values(z), ones, pieces, fineness)[0]
    except ValueError as error:
        if (growth := np.linalg.norm(matrix / factors, axis=1)).max() < 1000:
            raise
        raise ValueError(
            f"the functions are dependent: function {growth.argmax()} differs from a combination of those before it by "
            f"little but noise. {_CURE}"
        ) from error
    return matrix if (finer == fineness).all() else _gram_schmidt(values, factors, _rule(pieces, finer)), finer


def _settled(values: _Values, factors: Reals, pieces: Cells, fineness: Reals) -> tuple[Reals, Reals, _Products]:
    """A fineness that more nodes do not better, with some factors and the products of the functions times those."""
    most = max(2**18, 1000 * len(factors)) + 150 * len(pieces)
    while True:
        rule = _rule(pieces, fineness)
        here = _products(values, factors, rule)
        finer = [_products(values, factors, _rule(pieces, fineness * _GROWTH**axis)) for axis in np.eye(2)]
        gaps = np.array([here.gap(one) for one in finer])
        is_unsettled, is_last = ~(gaps.max(axis=1) <= _AIM), len(rule[0]) > most or fineness.max() > most / _FIRST_NODES
        if gaps.max() <= (_TOLERANCE if is_last else _AIM):
            return fineness, factors, here
        if is_last:
            changes = np.max([np.abs(one.squares / here.squares - 1) for one in finer], axis=0) + gaps.max(axis=0)
            worst = int(changes.argmax())
            first = _peak(values, worst, _rule(pieces, np.full(2, _FIRST_NODES / 2)), len(factors))[0]
            last, place = _peak(values, worst, rule, len(factors))
            if last > _UNBOUNDED * first and (edge := infinite_edge(pieces.window, place)):
                raise ValueError(f"function {worst} grows {edge}")
            raise ValueError(
                f"function {worst} is too rough, not square-integrable, or too narrow for the window: the "
                f"integrals still change by {gaps.max():.0e} at {len(rule[0]):,} nodes. Smooth any jump or spike; or, "
                f"{NARROW}"
            )
        fineness, factors = fineness * _GROWTH**is_unsettled, factors / np.sqrt(finer[0].squares)


def _peak(values: _Values, row: int, rule: _Rule, count: int) -> tuple[float, complex]:
    """The largest size of function `row` at the nodes, and where."""
    sizes = np.concatenate([np.abs(values(z)[row]) for z, _roots in _chunks(rule, count)])
    return sizes.max(), rule[0][sizes.argmax()]


def _products(values: _Values, factors: Reals, rule: _Rule) -> _Products:
    """Means over the window, and not integrals, so that its size cannot overflow."""
    vectors, squares = _vectors(len(factors)), np.zeros(len(factors))
    effect = np.zeros(vectors.shape, complex)
    for z, roots in _chunks((rule[0], rule[1] / rule[1].sum()), len(factors)):
        table = values(z) * factors[:, None] * roots
        squares += np.einsum("ij,ij->i", table, table.conj()).real
        effect += table @ (vectors.T @ table).conj().T
    return _Products(np.maximum(squares, 1e-200), effect)


def _gram_schmidt(values: _Values, factors: Reals, rule: _Rule) -> Table:
    triangle = np.zeros((len(factors),) * 2)
    for z, roots in _chunks(rule, min(len(factors), 128)):
        triangle = np.asarray(np.linalg.qr(np.vstack([triangle, (values(z) * factors[:, None] * roots).T]), mode="r"))
    # Functions after one that is plainly dependent do not matter, and would make the inverse fail.
    sound = int(np.cumprod(np.abs(np.diagonal(triangle)) > 1 / _MOST_CONDITION).sum())
    with np.errstate(all="ignore"):
        inverse = np.linalg.inv(triangle[:sound, :sound]).T
        sound = int(np.cumprod(np.linalg.norm(inverse, axis=1) < _MOST_CONDITION).sum())
    if sound < len(factors):
        raise ValueError(
            f"the functions are dependent: on this window, function {sound} is a combination of those before it to "
            f"within {1 / _MOST_CONDITION:g}. {_CURE}"
        )
    return np.sign(np.diagonal(triangle).real)[:, None] * inverse * factors


def nodes_of(pieces: Cells, fineness: Reals) -> Complexes:
    """Where the quadrature of this `fineness` looks at `pieces`."""
    return _rule(pieces, fineness)[0]


def _rule(pieces: Cells, fineness: Reals) -> _Rule:
    """Nodes and weights. Even the smallest piece gets more nodes as the rule gets finer."""
    counts = np.ceil(fineness * pieces.spans + 1.5 + np.log(fineness / _FIRST_NODES) / math.log(_GROWTH)).astype(int)
    nodes, weights = [], []
    for along, across in np.unique(counts, axis=0).tolist():
        cells = pieces[(counts == (along, across)).all(axis=1)]
        (s, first), (t, second) = _gauss(along), (_round if isinstance(pieces.window, Circle) else _gauss)(across)
        nodes.append(cells.places(np.repeat(s, len(t)), np.tile(t, len(s))).ravel())
        weights.append(((cells.weights(s) * first)[:, :, None] * second).ravel())
    return np.concatenate(nodes), np.concatenate(weights)


@cache
def _gauss(count: int) -> tuple[Reals, Reals]:
    panels = -(-count // _MOST_ORDER)
    nodes, weights = np.polynomial.legendre.leggauss(-(-count // panels))
    return ((np.arange(panels)[:, None] + (nodes + 1) / 2) / panels).ravel(), np.tile(weights / 2 / panels, panels)


def _round(count: int) -> tuple[Reals, Reals]:
    """The trapezoid rule. It starts at an odd angle, so that no two rules mistake one wave for the same constant."""
    return (np.arange(count) + count * math.sqrt(2) % 1) / count, np.full(count, 1 / count)


def _chunks(rule: _Rule, functions: int) -> Iterator[_Rule]:
    """Nodes and the roots of their weights."""
    (nodes, weights), size = rule, CHUNK // functions
    return ((nodes[at : at + size], np.sqrt(weights[at : at + size])) for at in range(0, len(nodes), size))


def _vectors(count: int) -> Reals:
    return np.sign(np.random.default_rng(0).random((count, 4)) - 0.5) * np.linspace(0.7, 1.3, count)[:, None]
