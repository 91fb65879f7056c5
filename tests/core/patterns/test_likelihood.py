import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ginibre_core import Circle, Disc, sample, simulate, theory
from ginibre_core.patterns import likelihood
from ginibre_core.patterns.janossy import count_variance, janossy
from ginibre_core.patterns.tiles import WHOLE_RECTANGLE, central_part, tiled
from ginibre_core.patterns.windows import centred_rectangle

BOX = centred_rectangle(4, 3)
POINTS = np.array([-1.9 - 1.4j, -0.2 + 0.1j, 0.1 + 0.3j, 1.5 - 1j, 1.2 + 1.45j])


def kernel(z, w, beta):
    return np.exp((z[:, None] * w.conj() - (np.abs(z[:, None]) ** 2 + np.abs(w) ** 2) / 2) / beta) / math.pi


def quadrature(beta):
    """The kernel on Gauss–Legendre nodes of BOX, with the roots of their weights folded in."""
    t, weights = np.polynomial.legendre.leggauss(26)
    nodes, roots = (2 * t[:, None] + 1.5j * t).ravel(), np.sqrt(3 * np.outer(weights, weights)).ravel()
    return roots[:, None] * kernel(nodes, nodes, beta) * roots, roots[:, None] * kernel(nodes, POINTS, beta)


def log_ratio(window, beta, z):
    density = janossy(window, beta)
    return density.empty + density.log_ratio(z)


@pytest.mark.parametrize(("beta", "error"), [(0.1, 0.01), (0.15, 1e-5), (0.6, 1e-5), (1, 1e-3)])
def test_a_rectangle_matches_a_fredholm_determinant(beta, error):
    inner, across = quadrature(beta)
    rest = np.eye(len(inner)) - inner
    resolvent = kernel(POINTS, POINTS, beta) + across.conj().T @ np.linalg.solve(rest, across)
    expected = np.linalg.slogdet(rest)[1] + np.linalg.slogdet(math.pi * resolvent)[1] + BOX.area / math.pi
    assert log_ratio(BOX, beta, POINTS) == pytest.approx(expected, abs=error)
    assert count_variance(BOX, beta) == pytest.approx(np.trace(inner).real - (np.abs(inner) ** 2).sum(), rel=1e-4)


@pytest.mark.parametrize(("beta", "error"), [(0.02, 0.001), (0.1, 0.01), (0.5, 1e-8), (1, 1e-3)])
def test_a_disc_matches_the_theory(beta, error):
    model, window = Disc(4, beta), Circle(0, 0, 4)
    z = sample(model, 0)
    expected = theory.log_janossy_density(model, z) + 16 + len(z) * math.log(math.pi)
    assert log_ratio(window, beta, z) == pytest.approx(expected, abs=error)
    assert count_variance(window, beta) == pytest.approx(theory.count_variance(model))


@pytest.mark.parametrize("beta", [0, 0.3, 0.95])
def test_the_curve_follows_the_likelihood_between_its_nodes(beta):
    window = centred_rectangle(12, 12)
    pattern, nodes = tiled(simulate(window, 1 / math.pi, beta, 0), window), likelihood.nodes(45)
    found = likelihood.curve(nodes, likelihood.log_ratios(pattern, nodes, int), 45)
    betas = np.maximum([found.best, *found.interval, 0.25, 0.97], 1e-9)
    direct = likelihood.log_ratios(pattern, betas, int)
    np.testing.assert_allclose(np.interp(betas, found.beta, found.relative), direct - direct[0], atol=0.02, rtol=0.002)
    assert all(
        end in (0, 1) or drop == pytest.approx(found.drop, abs=0.02)
        for end, drop in zip(found.interval, direct[0] - direct[1:3], strict=True)
    )


@given(st.integers(121, 3000), st.floats(0.002, 500), st.sampled_from([1, 8]))
def test_tiles_share_out_a_rectangle_and_its_points(n, aspect, crowding):
    window = centred_rectangle(math.sqrt(math.pi * n * aspect), math.sqrt(math.pi * n / aspect))
    (tiles,) = tiled(window.from_square(*np.random.default_rng(n).random((2, n)) ** crowding**0.5), window)
    assert tiles.count * tiles.shape.area == pytest.approx(window.area)
    assert sum(batch.size for batch in tiles.batches) == n
    assert all(batch.shape[1] <= WHOLE_RECTANGLE for batch in tiles.batches)
    assert all(tiles.shape.depth(batch).min() > -1e-9 for batch in tiles.batches)


def test_tiles_cover_most_of_a_large_circle():
    window = Circle(0, 0, 50)
    z = simulate(window, 1 / math.pi, 0, 0)
    pattern = tiled(z, window)
    covered = sum(tiles.count * tiles.shape.area for tiles in pattern) / window.area
    assert 0.88 < covered < 1
    assert sum(batch.size for tiles in pattern for batch in tiles.batches) / len(z) == pytest.approx(covered, abs=0.02)


@pytest.mark.parametrize("window", [Circle(3, 4, 2), centred_rectangle(30, 1)])
def test_a_central_part_holds_just_the_points_in_its_window(window):
    z = simulate(window, 50, 0, 0)
    part, inner = central_part(z, window, 100)
    assert len(part) == 100
    assert set(part) == set(z[inner.contains(z)])
    assert 100 / inner.area == pytest.approx(50, rel=0.3)
