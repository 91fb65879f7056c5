"""Draw the points of one ring, by the chain rule on the ring and one atom for each mode.

The atom of column j stands for that mode's part further out. Among the candidates it is written ∞ + ij.
"""

import math

import numpy as np

from ..arrays import Complexes, Integers, Reals, column_norms
from ..sampling.projection import Projection
from .band import Band, with_new_modes
from .proposals import ByInversion
from .tails import Rescaled, Tails

_FAINT = 0.03  # the lowest columns, of total weight under its square, are proposed this much less often


def draw_ring(band: Band, outer: float, rng: np.random.Generator) -> Complexes:
    """The points with band.inner < |w|² < outer, given those further in. `band` is left as it was."""
    # A mode above the band is independent of the rest, so a coin says whether it puts a point in the ring.
    arriving = band.arriving(outer)
    tails = Tails(arriving, band.inner)
    inside = tails.masses(outer)
    heads = rng.random(len(arriving)) * tails.masses(band.cut) < inside
    rows = with_new_modes(band.rows, int(heads.sum()))
    if not len(rows):
        return np.empty(0, complex)
    rates = _rates(column_norms(rows))
    rows /= np.sqrt(rates)
    modes, masses = np.append(band.modes, arriving[heads]), np.append(band.masses, inside[heads])
    projection = _WithAtoms(_RingMixture(modes, masses, rates, (band.inner, outer), rng), rows)
    batches = projection.draw_until(len(rows), finish_rows=False)
    drawn = np.concatenate([batch.points[batch.accepted] for batch in batches])
    return drawn[np.isfinite(drawn)]


def _rates(weights: Reals) -> Reals:
    """Numbers c with ‖Rv‖² ≤ Σ c_k |v_k|² for every v, given the squared lengths of R's columns.

    With f = `_FAINT`, ‖Rv‖ ≤ ‖v_high‖ + f‖v_low‖, and Cauchy–Schwarz gives (1 + f)(‖v_high‖² + f‖v_low‖²).
    """
    return (1 + _FAINT) * np.where(np.cumsum(weights) < _FAINT**2, _FAINT, 1.0)


class _RingMixture(ByInversion[Rescaled]):
    """Pick a mode by its rate and a radius from its law. A radius beyond the ring gives the mode's atom."""

    def __init__(
        self, modes: Integers, masses: Reals, rates: Reals, squares: tuple[float, float], rng: np.random.Generator
    ) -> None:
        super().__init__(Rescaled(modes, masses / rates), rng)
        self._masses = masses
        self._totals = np.cumsum(rates)
        self._squares = squares
        self._tails = Tails(modes, squares[0])
        self._inside = self._tails.masses(squares[1])

    @property
    def cost(self) -> float:
        return float(self._totals[-1])

    def _candidates(self, mode: Reals, radius: Reals, turns: Complexes) -> Complexes:
        columns = np.searchsorted(self._totals, mode * self.cost)
        masses = radius * self._masses[columns]
        near = masses < self._inside[columns]
        candidates = math.inf + 1j * columns
        squares = np.clip(self._tails.squared_radii(columns[near], masses[near]), *self._squares)
        candidates[near] = np.sqrt(squares) * turns[near]
        return candidates


class _WithAtoms(Projection):
    def _project(self, points: Complexes) -> tuple[Complexes, Reals]:
        atoms = np.isinf(points)
        residuals, norms = np.empty((self.size - self.placed, len(points)), complex), np.ones(len(points))
        # An atom's vector is a multiple of a unit vector, and its length cancels from the chance of acceptance.
        residuals[:, atoms] = self.rows[self.placed :, points[atoms].imag.astype(np.intp)]
        residuals[:, ~atoms], norms[~atoms] = super()._project(points[~atoms])
        return residuals, norms
