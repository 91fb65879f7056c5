import math

import numpy as np
import pytest

from ginibre_core import Circle, Polygon, Rectangle, estimate, simulate
from ginibre_core.fitting import strip
from ginibre_core.fitting.janossy import count_variance
from ginibre_core.fitting.landau import Ridges
from ginibre_core.fitting.strip import MARGIN

R = np.array([0.2, 0.35, 0.5])
INTENSITY = 2.0


def k_function(beta):
    hole = beta / INTENSITY
    return math.pi * R**2 + (hole * np.expm1(-math.pi * R**2 / hole) if beta else 0)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("window", "beta", "wrong"),
    [
        (Rectangle(100, 104, -3, 0), 0, 0.3),
        (Circle(7, 7, 2), 0, 0.3),
        (Rectangle(100, 104, -3, 0), 1, 0.6),
        (Circle(7, 7, 2), 0.5, 1),
        (Rectangle(0, 14, 5, 6), 0.6, 0.2),  # these take the strip
        (Rectangle(5, 6, 0, 16), 1, 0.6),
        (Rectangle(0, 4, 0, 4), 1e-7, 0.3),
    ],
)
def test_the_law_is_that_of_the_stationary_process(window, beta, wrong):
    rng = np.random.default_rng(0)
    drawn = [simulate(window, INTENSITY, beta, rng) for _ in range(120)]
    assert all(window.contains(z).all() for z in drawn)
    counts, mean = np.array([len(z) for z in drawn]), INTENSITY * window.area
    variance = count_variance(window.centred(math.sqrt(math.pi * INTENSITY)), beta) if beta else mean
    assert abs(counts.mean() - mean) < 3.5 * math.sqrt(variance / len(drawn))
    assert counts.var() == pytest.approx(variance, rel=0.35)
    found = estimate.ripley_k(drawn, R, window, INTENSITY)
    assert np.all(np.abs(found.value - k_function(beta)) < 3.5 * found.error)
    assert not np.all(np.abs(found.value - k_function(wrong)) < 3.5 * found.error)


@pytest.mark.parametrize("beta", [0, 0.7])
def test_a_polygon_holds_the_stationary_process(beta):
    window, rng = Polygon([9, 14, 9 + 5j], [[10 + 1j, 11 + 1j, 10 + 2j]]), np.random.default_rng(0)
    drawn = [simulate(window, INTENSITY, beta, rng) for _ in range(150)]
    assert window.contains(np.concatenate(drawn)).all()
    assert np.mean([len(z) for z in drawn]) == pytest.approx(INTENSITY * 12, abs=1.2)
    found = estimate.ripley_k(drawn, R, window, INTENSITY)
    assert np.all(np.abs(found.value - k_function(beta)) < 3.5 * found.error)
    assert not np.all(np.abs(found.value - k_function(0.7 - beta)) < 3.5 * found.error)


def test_the_ridges_give_the_ginibre_determinants():
    w = np.array([-3 - 2j, -2.5 - 1.6j, -2.9 - 1.2j, -3 + 2j, 3 + 2j])
    values = Ridges(6, 4, MARGIN).values(w)
    kernel = np.exp(w[:, None] * w.conj() - (np.abs(w[:, None]) ** 2 + np.abs(w) ** 2) / 2) / math.pi
    assert np.linalg.det(values @ values.conj().T) == pytest.approx(np.linalg.det(kernel), rel=1e-12)


@pytest.mark.parametrize(("length", "height", "beta"), [(260, 0.11, 1), (170, 1, 0.7), (200, 3, 0.05), (30, 30, 1e-4)])
def test_a_long_strip_gives_the_points_of_the_full_matrix_and_leaves_the_same_stream(length, height, beta, monkeypatch):
    def drawn(without):
        with monkeypatch.context() as patch:
            patch.setattr(strip, without, None if without == "Projection" else strip.Projection)
            rng = np.random.default_rng(0)
            return simulate(Rectangle(0, length, 0, height), 1, beta, rng).tolist(), rng.random()

    assert drawn(without="Projection") == drawn(without="_Local")


def test_a_strip_too_long_is_refused_with_its_count():
    with pytest.raises(ValueError, match=r"strip around it holds 435,\d+, .* or 100,000 if it is thin"):
        simulate(Rectangle(0, 100_000, 0, 0.11), 1, 0.7)


def test_units_do_not_change_the_points():
    z = simulate(Rectangle(0, 2, 0, 1), 20, 0.7, rng=1)
    np.testing.assert_allclose(simulate(Rectangle(0, 2e-9, 0, 1e-9), 20e18, 0.7, rng=1), z * 1e-9)


def test_a_sparse_pattern_may_be_empty():
    assert simulate(Circle(0, 0, 1), 1e-9, rng=0).shape == (0,)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((0, 1), "intensity must be a positive"),
        ((1, 1.5), "beta must be 0, for Poisson, or from"),
        ((1, 1e-30), "beta must be 0"),
        ((1e6, 1), "at most 100,000"),
        ((1e12, 0), "at most 100,000"),
        ((50_000, 0.001), "too many for this window"),
        ((1, 1, -1), "rng must be"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ValueError, match=message):
        simulate(Rectangle(0, 1, 0, 1), *arguments)
