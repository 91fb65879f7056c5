"""A polygon, or the part of one in a tile, as the likelihood needs it: a list of edges to integrate along."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import owens_t

from ..arrays import Complexes, Reals

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_LONGEST_STEP = 1.5  # eight Gauss points on this much edge give the Gram matrix to about 1e-9


@dataclass(frozen=True, eq=False)
class Piece:
    """The region to the left of the edges from `starts` to `ends`. Its bounding box is about 0.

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
    def perimeter(self) -> float:
        """The length of all the edges."""
        return float(np.abs(self.ends - self.starts).sum())

    def centred(self, scale: float) -> "Piece":
        """The same shape, `scale` times as large."""
        return Piece(scale * self.starts, scale * self.ends)

    def quadrature(self) -> tuple[Complexes, Reals]:
        """Nodes along the edges, in order of x, and the weights that turn a sum over them into ∮ f dy."""
        rising = self.ends.imag != self.starts.imag
        starts, sides = self.starts[rising], (self.ends - self.starts)[rising]
        counts = np.ceil(np.abs(sides) / _LONGEST_STEP).astype(int)
        edge = np.repeat(np.arange(len(counts)), counts)
        steps, taken = (sides / counts)[edge, None], np.arange(len(edge)) - (np.cumsum(counts) - counts)[edge]
        nodes = (starts[edge, None] + steps * (taken[:, None] + (_NODES + 1) / 2)).ravel()
        order = np.argsort(nodes.real)
        return nodes[order], (steps.imag * _WEIGHTS / 2).ravel()[order]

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
