import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from ginibre_core import Circle, Disc, Polygon, sample, simulate, theory
from ginibre_core.fitting import likelihood
from ginibre_core.fitting.janossy import count_variance, janossy
from ginibre_core.fitting.piece import Piece
from ginibre_core.fitting.tiles import WHOLE_RECTANGLE, central_part, tiled
from ginibre_core.spaces.windows import centred_rectangle

BOX = centred_rectangle(4, 3)
POINTS = np.array([-1.9 - 1.4j, -0.2 + 0.1j, 0.1 + 0.3j, 1.5 - 1j, 1.2 + 1.45j])
U = np.array([0, 3, 3 + 3j, 2 + 3j, 2 + 1j, 1 + 1j, 1 + 3j, 3j])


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


@pytest.mark.parametrize(("beta", "error"), [(0.1, 0.01), (0.15, 1e-5), (0.6, 1e-5), (1, 1e-3)])
def test_a_polygon_matches_a_fredholm_determinant(beta, error):
    """A turned L with a hole. It has no symmetry, so a missing conjugate shows."""
    turn, outline = np.exp(0.5j), np.array([0, 4, 4 + 2j, 3 + 2j, 3 + 3j, 3j])
    window = Polygon(turn * outline, [turn * np.array([1 + 1j, 2 + 1j, 2 + 2j, 1 + 2j])])
    squares = np.array([x + 1j * y for x in range(4) for y in range(3) if (x, y) not in [(1, 1), (3, 2)]])
    t, weights = np.polynomial.legendre.leggauss(9)
    nodes = turn * (squares[:, None] + ((t[:, None] + 1 + 1j * (t + 1)) / 2).ravel()).ravel()
    roots = np.tile(np.sqrt(np.outer(weights, weights)).ravel() / 2, len(squares))
    z = turn * np.array([0.1 + 0.2j, 0.5 + 2.9j, 2.1 + 1.5j, 2.4 + 1.2j, 4 + 1j, 3 + 2j])
    inner, across = roots[:, None] * kernel(nodes, nodes, beta) * roots, roots[:, None] * kernel(nodes, z, beta)
    rest = np.eye(len(inner)) - inner
    resolvent = kernel(z, z, beta) + across.conj().T @ np.linalg.solve(rest, across)
    expected = np.linalg.slogdet(rest)[1] + np.linalg.slogdet(math.pi * resolvent)[1] + 10 / math.pi
    (tiles,) = tiled(z - window.centre, window.centred(1))
    assert log_ratio(tiles.shape, beta, tiles.batches[0][0]) == pytest.approx(expected, abs=error)
    variance = np.trace(inner).real - (np.abs(inner) ** 2).sum()
    assert count_variance(tiles.shape, beta) == pytest.approx(variance, rel=0.15 * beta**2)  # the edge is approximate


@pytest.mark.parametrize(("width", "height"), [(30, 20), (40, 0.3), (4, 3)])
def test_a_turned_rectangle_has_the_likelihood_of_a_rectangle(width, height):
    box, turn, betas = centred_rectangle(width, height), np.exp(2j), np.array([0.01, 0.1, 0.5, 1])
    corners = box.from_square(np.array([0, 1, 1, 0]), np.array([0, 0, 1, 1]))
    z = simulate(box, 1 / math.pi, 1, 0)
    found = likelihood.log_ratios(tiled(turn * z, Polygon(turn * corners)), betas, int)
    assert found == pytest.approx(likelihood.log_ratios(tiled(z, box), betas, int), abs=0.01)


def test_the_likelihood_is_divided_by_the_chance_of_the_count():
    """For a disc that chance is known exactly, and the normal approximation to it is close."""
    window, betas = Circle(0, 0, 4), np.array([0.5, 0.9])
    z = next(z for seed in range(99) if len(z := sample(Disc(4), seed)) == 16)
    poisson = math.lgamma(17) - 16 * math.log(window.area)
    expected = [
        theory.log_janossy_density(Disc(4, beta), z) - math.log(theory.count_pmf(Disc(4, beta))[16]) - poisson
        for beta in betas
    ]
    assert likelihood.log_ratios(tiled(z, window), betas, int) == pytest.approx(expected, abs=0.03)
    assert likelihood.log_ratios_of_each(z[None], window, betas, int)[0] == pytest.approx(expected, abs=0.03)


@pytest.mark.parametrize(("n", "factor"), [(30, 1.2), (100, 1.2), (2000, 1.01)])
def test_the_interval_is_that_of_chi_square_with_bartletts_factor(n, factor):
    betas = likelihood.nodes(n)
    found = likelihood.curve(betas, 60 - (betas - 0.55) ** 2 / (2 * 0.05**2), n)
    half = 0.05 * stats.norm.ppf(0.975) * math.sqrt(factor)
    assert (found.best, *found.interval) == pytest.approx((0.55, 0.55 - half, 0.55 + half), abs=0.001)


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


@pytest.mark.parametrize("n", [40, 130, 3000])
def test_tiles_share_out_a_polygon_and_its_points(n):
    window = Polygon(np.exp(0.3j) * U, [np.exp(0.3j) * np.array([0.3 + 0.3j, 2 + 0.3j, 0.3 + 0.8j])])
    window = window.centred(math.sqrt(math.pi * n / window.area))
    z = simulate(window, 1 / math.pi, 0, 0)
    pattern = tiled(z, window)
    assert sum(tiles.count * tiles.shape.area for tiles in pattern) == pytest.approx(window.area)
    assert sum(batch.size for tiles in pattern for batch in tiles.batches) == len(z)
    for tiles in pattern:
        for batch in tiles.batches:
            if isinstance(tiles.shape, Piece):  # a very narrow bump lies wholly inside
                assert tiles.shape.centred(1e6).share_inside(1e6 * batch) == pytest.approx(1)
            else:
                assert tiles.shape.contains(batch).all()


def test_tiles_cover_most_of_a_large_circle():
    window = Circle(0, 0, 50)
    z = simulate(window, 1 / math.pi, 0, 0)
    pattern = tiled(z, window)
    covered = sum(tiles.count * tiles.shape.area for tiles in pattern) / window.area
    assert 0.88 < covered < 1
    assert sum(batch.size for tiles in pattern for batch in tiles.batches) / len(z) == pytest.approx(covered, abs=0.02)


@pytest.mark.parametrize("window", [Circle(3, 4, 2), centred_rectangle(30, 1), Polygon(3 * U)])
def test_a_central_part_holds_just_the_points_in_its_window(window):
    z = simulate(window, 50, 0, 0)
    part, inner = central_part(z, window, 100)
    assert len(part) == 100
    assert set(part) == set(z[inner.contains(z)])
    assert 100 / inner.area == pytest.approx(50, rel=0.3)
