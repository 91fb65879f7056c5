"""A polygon, or the part of one in a tile, as the likelihood needs it: a list of edges to integrate along."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.polynomial.legendre import leggauss, legvander
from scipy.special import owens_t

from ..arrays import Complexes, Reals

EXACT_FROM = 0.15  # below this β the modes are many and the edge matters little, so it is treated to second order

_NODES, _WEIGHTS = leggauss(8)
_LONGEST_STEP = 1.5  # eight Gauss points on this much edge give the Gram matrix to about 1e-9
_PANEL_NODES = leggauss(18)[0]  # to interpolate takes twice as many
# From the Legendre polynomials at a place to the Lagrange polynomials of the nodes there.
_TO_LAGRANGE = np.linalg.inv(legvander(_PANEL_NODES, len(_PANEL_NODES) - 1))
_EDGES_AT_ONCE = 500
_SLIVER = 1e-10  # a vertex this near a cut is on it

Quadrature = tuple[Reals, Reals, Reals]
"""Places x in order, places y, and weights: one for each pair (x_a, y_a), or a table with one for each (x_a, y_b)."""


@dataclass(frozen=True, eq=False)
class Piece:
    """The region to the left of the edges from `starts` to `ends`. The likelihood takes it centred on 0.

    Unlike a `Polygon` it may be in several parts, as where a tile cuts across both arms of a U.
    """

    starts: Complexes
    ends: Complexes

    @property
    def width(self) -> float:
        """That of the bounding box."""
        return float(np.ptp(self.starts.real))

    @property
    def height(self) -> float:
        """That of the bounding box."""
        return float(np.ptp(self.starts.imag))

    @property
    def area(self) -> float:
        """By the shoelace formula."""
        return float((self.starts.conj() * self.ends).imag.sum() / 2)

    @property
    def centroid(self) -> complex:
        """The mean place inside."""
        return complex(((self.starts.conj() * self.ends).imag * (self.starts + self.ends)).sum() / (6 * self.area))

    @property
    def perimeter(self) -> float:
        """The length of all the edges."""
        return float(np.abs(self.ends - self.starts).sum())

    def centred(self, scale: float) -> "Piece":
        """The same shape, `scale` times as large."""
        return Piece(scale * self.starts, scale * self.ends)

    def halves(self, axis: complex, at: float) -> tuple["Piece", "Piece"]:
        """The parts below and above `at` in x, if `axis` is 1, or in y, if it is 1j.

        Shapely would first test the edges against each other, which takes seconds if they are many and long.
        """
        return self._below(axis, at), self._below(-axis, -at)

    def _below(self, axis: complex, at: float) -> "Piece":
        ends = np.array([self.starts, self.ends]) * axis.conjugate()
        ends.real[np.abs(ends.real - at) < _SLIVER] = at
        a, b = ends[:, (ends.real < at).any(axis=0)]
        leaves, enters = b.real >= at, a.real >= at
        for inner, outer, cut in ((a, b, leaves), (b, a, enters)):
            back = (inner - outer)[cut]
            outer[cut] = at + 1j * (outer[cut].imag + back.imag * (at - outer[cut].real) / back.real)
        # Along the cut, the inside runs from each place where the edge leaves to the next where it enters.
        starts, ends = np.append(a, np.sort(b[leaves])), np.append(b, np.sort(a[enters]))
        return Piece(starts[starts != ends] * axis, ends[starts != ends] * axis)

    def quadrature(self, scale: float) -> Quadrature:
        """What turns a sum into ∮ f dy along the edges, at `scale` times the size, up to that for `EXACT_FROM`."""
        if self.perimeter + len(self.starts) * _LONGEST_STEP > 4 * self.width * self.height + 1000:
            x, y, weights = self._on_grid
            return scale * x, scale * y, scale * weights
        nodes, weights = _along(scale * self.starts, scale * self.ends, _LONGEST_STEP)
        order = np.argsort(nodes.real)
        return nodes.real[order], nodes.imag[order], weights[order]

    @cached_property
    def _on_grid(self) -> Quadrature:
        """For a long or intricate edge. f is smooth, so it is interpolated from a grid of square panels, and the
        weights along the edge are handed on to that grid once for every β."""
        side, size = _LONGEST_STEP * math.sqrt(EXACT_FROM), len(_PANEL_NODES)
        counts = np.array([self.width // side + 1, self.height // side + 1], int)
        moments = np.zeros((counts.prod(), size, size))
        for at in range(0, len(self.starts), _EDGES_AT_ONCE):
            nodes, weights = _along(self.starts[at : at + _EDGES_AT_ONCE], self.ends[at : at + _EDGES_AT_ONCE], side)
            places = np.column_stack([nodes.real, nodes.imag]) / side + counts / 2
            corners = np.clip(places.astype(int), 0, counts - 1)
            order = np.argsort(panels := corners @ [counts[1], 1])
            across, up = legvander(2 * (places - corners)[order].T - 1, size - 1)
            across *= weights[order, None]
            used, firsts = np.unique(panels[order], return_index=True)
            for panel, (low, high) in zip(used, pairwise([*firsts, len(order)]), strict=True):
                moments[panel] += across[low:high].T @ up[low:high]
        x, y = (side * (np.arange(count)[:, None] + (_PANEL_NODES + 1 - count) / 2).ravel() for count in counts)
        table = (_TO_LAGRANGE.T @ moments @ _TO_LAGRANGE).reshape(*counts, size, size)
        return x, y, table.swapaxes(1, 2).reshape(len(x), len(y))

    def share_inside(self, w: Complexes) -> Reals:
        """For each w, how much of the bump e^{−|w′ − w|²}/π lies inside: a signed sum over the triangles that the
        edges make with w, each given by Owen's T."""
        sides = self.ends - self.starts
        seen = (np.stack([self.starts, self.ends]) - w[..., None, None]) * (np.abs(sides) / sides)
        gaps = np.maximum(np.abs(seen.imag), 1e-100)
        slopes = seen.real / gaps
        masses, near = np.arctan(slopes) / (2 * math.pi), gaps < 4
        masses[near] -= owens_t(math.sqrt(2) * gaps[near], slopes[near])
        return (np.sign(seen.imag[..., 0, :]) * (masses[..., 0, :] - masses[..., 1, :])).sum(axis=-1)


def _along(starts: Complexes, ends: Complexes, longest: float) -> tuple[Complexes, Reals]:
    """Gauss nodes on steps of the edges up to `longest`, and their weights in ∮ f dy."""
    rising = ends.imag != starts.imag
    starts, sides = starts[rising], (ends - starts)[rising]
    counts = np.ceil(np.abs(sides) / longest).astype(int)
    edge = np.repeat(np.arange(len(counts)), counts)
    steps, taken = (sides / counts)[edge, None], np.arange(len(edge)) - (np.cumsum(counts) - counts)[edge]
    nodes = starts[edge, None] + steps * (taken[:, None] + (_NODES + 1) / 2)
    return nodes.ravel(), (steps.imag * _WEIGHTS / 2).ravel()
