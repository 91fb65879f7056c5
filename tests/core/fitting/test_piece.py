import math

import numpy as np
import pytest
import shapely
import shapely.affinity
from scipy.special import ndtr

from ginibre_core import Polygon, simulate
from ginibre_core.fitting import evenness
from ginibre_core.fitting.landau import Ridges
from ginibre_core.fitting.piece import EXACT_FROM, Piece
from ginibre_core.spaces.polygon import edges_of


@pytest.mark.parametrize("beta", [EXACT_FROM, 1])
def test_the_gram_matrix_of_a_comb_is_the_sum_of_those_of_its_teeth(beta):
    scale, lefts = 1 / math.sqrt(beta), np.linspace(-4, 3.99, 300)
    comb = Piece(*edges_of(shapely.multipolygons(shapely.box(lefts, -3, lefts + 0.01, 3))))
    ridges, quadrature = Ridges(8 * scale, 6 * scale, 5.5), comb.quadrature(scale)
    assert quadrature[2].ndim == 2  # it is on the grid
    for offset, row in enumerate(ridges.banded_gram(*quadrature)):
        gap, middles = offset * math.pi / ridges.period, ridges.centres(np.arange(ridges.count) + offset / 2)
        across = ndtr(2 * (scale * (lefts[:, None] + 0.01) - middles)) - ndtr(2 * (scale * lefts[:, None] - middles))
        up = 6 * scale / ridges.period * np.sinc(6 * scale * gap / math.pi) * math.exp(-(gap**2) / 2)
        assert row == pytest.approx(up * across.sum(axis=0), abs=2e-9)


@pytest.mark.parametrize("turn", [1, 0.5 + 0.5j, np.exp(0.3j)])
def test_the_halves_are_those_of_shapely_even_where_edges_lie_along_the_cut(turn):
    x, y = np.nonzero(np.random.default_rng(0).random((9, 9)) < 0.7)
    shape = shapely.union_all(shapely.box(x - 4, y - 4, x - 3, y - 3))
    shape = shapely.affinity.affine_transform(shape, [turn.real, -turn.imag, turn.imag, turn.real, 0, 0])
    for at in range(-2, 3):
        found = [*Piece(*edges_of(shape)).halves(1, at), *Piece(*edges_of(shape)).halves(1j, at)]
        for piece, box in zip(found, [(-9, -9, at, 9), (at, -9, 9, 9), (-9, -9, 9, at), (-9, at, 9, 9)], strict=True):
            parts = shapely.get_parts(shape & shapely.box(*box))
            part = shapely.multipolygons(parts[shapely.area(parts) > 0])
            expected = part.area, part.length, complex(*part.centroid.coords[0])
            assert (piece.area, piece.perimeter, piece.centroid) == pytest.approx(expected)


def test_the_cells_of_an_intricate_outline_are_those_of_shapely(monkeypatch):
    star = Polygon(np.tile([9, 5], 300) * np.exp(2j * math.pi * np.arange(600) / 600))
    z = simulate(star, 1 / math.pi, 0, rng=0)
    found = vars(evenness.evenness(z, star))
    monkeypatch.setattr(evenness, "_FEW_VERTICES", 1000)
    assert found == pytest.approx(vars(evenness.evenness(z, star)))
