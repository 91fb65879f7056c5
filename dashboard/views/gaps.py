"""The law of the eigenvalues, on 2 × 2 matrices: the gap between the two, against its exact curve."""

import numpy as np

from ginibre_core.arrays import Complexes, Reals
from ginibre_core.ginibre.matrices import gaussian_matrix

from ..protocol.cards import Chart
from ..state.limits import LAW_MOMENTS
from .cards import band, chart

_EXTRA = np.linspace(0, 1, LAW_MOMENTS) ** 4 * (3_000 - LAW_MOMENTS)
COUNTS = np.arange(1, LAW_MOMENTS + 1) + np.rint(_EXTRA).astype(int)
"""How many matrices have been drawn by each moment: one at a time at first, and then ever more."""

_EDGES = np.linspace(0, 5, 21)


def matrices(seed: int) -> Complexes:
    """All the independent matrices of this `seed`, in order."""
    rng = np.random.default_rng(seed)
    return np.array([gaussian_matrix(2, rng) for _ in range(COUNTS[-1])])


def of(matrices: Complexes) -> Reals:
    """The gap between the two eigenvalues of each of `matrices`."""
    return np.abs(np.diff(np.linalg.eigvals(matrices))).ravel()


def histogram(gaps: Reals) -> Chart:
    """The `gaps` so far, and how many to expect. Half the squared gap is Gamma(2), or Gamma(1) if independent."""
    counts = np.histogram(gaps, _EDGES)[0]
    r = np.linspace(0, _EDGES[-1], 41)
    independent = len(gaps) * _EDGES[1] * r * np.exp(-(r**2) / 2)
    heights = np.repeat(counts, 2)
    series = {
        "band": band(np.repeat(_EDGES, 2)[1:-1], 0 * heights, heights),
        "poisson": (r, independent.round(3)),
        "theory": (r, (independent * r**2 / 2).round(3)),
    }
    top = 1.08 * max(counts.max(), independent.max(), 3)
    drawn = "1 matrix" if len(gaps) == 1 else f"{len(gaps):,} matrices"
    return chart("gaps", series, x=(0, _EDGES[-1]), y=(0, top), matrices=drawn)
