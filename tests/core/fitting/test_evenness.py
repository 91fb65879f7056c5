import math

import numpy as np
import pytest

from ginibre_core import Circle, Polygon, Rectangle, fit, simulate
from ginibre_core.fitting.evenness import evenness, pixel_area

pytestmark = pytest.mark.filterwarnings("error")

SQUARE = Rectangle(0, 1, 0, 1)
WINDOWS = [Rectangle(0, 9, 0, 1), Circle(0, 0, 1), Polygon([0, 3 + 1j, 1 + 1j, 3j])]


def grid(columns, rows, height=1, shift=0, jitter=0):
    x, y = np.meshgrid(np.arange(columns), np.arange(rows))
    z = (x + shift * (y % 2) + 1j * height * y).ravel()
    return z + np.random.default_rng(0).normal(0, jitter, (len(z), 2)) @ [1, 1j]


def judged(z, window):
    scale = math.sqrt(math.pi * len(z) / window.area)
    return evenness((z - window.centre) * scale, window.centred(scale))


@pytest.mark.parametrize(
    ("z", "window"),
    [
        (grid(8, 8), None),
        (grid(4, 29), Rectangle(-0.5, 3.5, -0.5, 28.5)),
        (grid(9, 7, 0.866, 0.5), None),
        (grid(12, 4, 5), None),
        (grid(8, 8, jitter=0.1), None),
        (grid(8, 8) * np.exp(0.5j), None),
    ],
)
def test_a_grid_is_regular(z, window):
    result = fit(z, window, 0)
    assert (result.finding, "even β = 1" in result.verdict) == ("regular", result.interval[1] == 1)


@pytest.mark.parametrize("jitter", [0, 0.1, 0.2])
def test_no_shape_of_grid_is_uneven_or_clustered(jitter):
    for columns, rows in np.random.default_rng(0).integers(4, 40, (40, 2)):
        found = judged(grid(columns, rows, jitter=jitter), Rectangle(-0.5, columns - 0.5, -0.5, rows - 0.5))
        assert found.is_lattice or (found.p_trend > 0.005 and found.p_patches > 0.001)


def test_ginibre_points_and_doubled_points_are_no_lattice():
    rng = np.random.default_rng(0)
    assert not any(judged(simulate(SQUARE, n, 1, rng), SQUARE).is_lattice for n in [12, 25, 50, 100] * 10)
    z = simulate(SQUARE, 40, 1, rng)
    assert not judged(np.append(z, z + 1e-4), SQUARE).is_lattice


@pytest.mark.parametrize("window", WINDOWS)
def test_uniform_points_get_fair_p_values(window):
    rng = np.random.default_rng(0)
    found = [judged(simulate(window, 100 / window.area, 0, rng), window) for _ in range(150)]
    assert 0.1 < np.mean([one.p_patches <= 0.2 for one in found]) < 0.3
    assert 0.07 < np.mean([one.p_trend <= 0.2 for one in found]) < 0.25


@pytest.mark.parametrize("window", WINDOWS)
def test_a_trend_is_seen_in_any_window(window):
    z = simulate(window, 600 / window.area, 0, 0)
    z = z[np.random.default_rng(1).random(len(z)) < (z.real - window.x0) / (window.x1 - window.x0)]
    found = judged(z, window)
    assert found.p_trend < 1e-4
    assert found.densest.real > found.sparsest.real


def test_a_window_that_is_too_large_all_round_is_seen():
    assert judged(simulate(SQUARE, 150, 0, 0), Rectangle(-0.2, 1.2, -0.2, 1.2)).p_trend < 1e-4


def test_the_trend_said_to_be_visible_is_seen_about_half_the_time():
    rng = np.random.default_rng(0)
    fold = np.median([judged(rng.random((200, 2)) @ [1, 1j], SQUARE).visible_trend for _ in range(20)])
    x, y = rng.random((2, 200, 200))
    patterns = (np.sqrt(1 + (fold**2 - 1) * x) - 1) / (fold - 1) + 1j * y
    assert 0.35 < np.mean([judged(z, SQUARE).p_trend <= 0.005 for z in patterns]) < 0.65


def test_patches_are_called_clustered_with_no_simulation():
    rng = np.random.default_rng(0)
    z = np.repeat(rng.random((30, 2)), 5, axis=0) + rng.normal(0, 0.02, (150, 2))
    assert fit(z, SQUARE, 0).finding == "clustered"


@pytest.mark.parametrize(("calibration", "digits"), [(1, 0), (0.645, 3), (0.645, 2), (0.645, 1), (0.10833, 3)])
def test_the_pixel_is_found_after_a_calibration(calibration, digits):
    pixels = np.random.default_rng(0).integers(0, 120, (150, 2)) @ [1, 1j]
    assert pixel_area(np.round(calibration * pixels, digits)) == pytest.approx(calibration**2, rel=0.05)


def test_a_few_ties_make_no_pixels():
    for x, y in np.random.default_rng(0).random((200, 2, 20)):
        assert pixel_area(np.append(x, x[:2]) + 1j * np.append(y, y[2:4])) == 0
