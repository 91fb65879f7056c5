import re

import numpy as np
import pytest

from ginibre_core import (
    Circle,
    Conditioned,
    Disc,
    Polygon,
    Rectangle,
    Truncated,
    estimated_window,
    fit,
    sample,
    simulate,
)
from ginibre_core.fitting.default_window import empty_place
from ginibre_core.spaces.windows import estimated_rectangle

pytestmark = pytest.mark.filterwarnings("error")

CORNERS = np.array([0, 1, 1 + 1j, 1j])
RIM = np.exp(2j * np.pi * np.arange(40) / 40)
TRIANGLE = Polygon([0, 1, 0.5 + 0.9j])
L = Polygon([0, 2, 2 + 1j, 1 + 1j, 1 + 2j, 2j])


def drawn(window, n, beta, rng=0):
    return simulate(window, n / window.area, beta, rng)


@pytest.mark.parametrize("n", [15, 70, 1000])
def test_points_that_fill_a_rectangle_keep_it(n):
    patterns = np.random.default_rng(0).random((100, n, 2)) * [1.3, 1]
    assert sum(estimated_window(z) == estimated_rectangle(z) for z in patterns) >= 96


@pytest.mark.parametrize(
    ("window", "kind"),
    [(Circle(5e5, 6e6, 9), Circle), (TRIANGLE, Polygon), (Polygon(CORNERS * np.exp(0.2j)), Polygon), (L, Polygon)],
)
def test_other_points_get_a_shape_that_follows_them(window, kind):
    rng = np.random.default_rng(0)
    found = [estimated_window(drawn(window, 120, 0, rng)) for _ in range(40)]
    assert sum(isinstance(one, kind) for one in found) >= 33
    assert 0.65 < np.median([one.area for one in found]) / window.area < 0.97


def test_a_slightly_turned_square_loses_its_box():
    axis = np.linspace(0, 1, 9)
    assert isinstance(estimated_window(np.exp(0.06j) * (axis + 1j * axis[:, None]).ravel()), Polygon)


@pytest.mark.parametrize("model", [Disc(6), Disc(10), Truncated(70), Conditioned(100, 1e-9)])
def test_the_librarys_own_samples_are_found_to_be_ginibre(model):
    z = sample(model, 1)
    result = fit(z, simulations=0)
    assert (result.finding, result.interval[1], result.window) == ("repelling", 1, estimated_window(z))
    assert result.n == result.window.contains(z).sum()
    assert "but fill a circle" in result.notes[0]
    assert f"leaves out {len(z) - result.n} of {len(z)}" in result.notes[0]
    assert "outline" not in result.verdict


def test_a_triangle_gives_its_beta_and_says_why_it_is_a_polygon():
    result = fit(drawn(TRIANGLE, 100, 1), simulations=0)
    assert result.beta > 0.9
    assert "follows their convex hull" in result.notes[0]


@pytest.mark.parametrize(("window", "place"), [(L, 1.3 + 1.3j), (Polygon(RIM, [0.45 * RIM]), 0)])
def test_an_l_or_a_ring_is_asked_for_its_outline(window, place):
    z = drawn(window, 110, 0.9)
    result = fit(z, simulations=0)
    assert result.finding == "undecided"
    assert re.fullmatch("No verdict: .*large gap around.*Give the outline.*", result.verdict)
    assert abs(empty_place(z, result.beta) - place) < 0.2
    assert "outline" not in fit(z, window, 0).verdict


def test_chance_gaps_are_seldom_reported():
    assert sum(empty_place(z, 0) is not None for z in np.random.default_rng(0).random((100, 70, 2)) @ [1, 1j]) <= 3


def test_clumps_at_the_corners_and_slivers_lose_no_points():
    rng = np.random.default_rng(0)
    clumps = np.repeat([0, 1, 0.5 + 1j], 20) + rng.normal(0, 0.003, (60, 2)) @ [1, 1j]
    sliver = (rng.random((40, 2)) @ [1, 1e-4j]) * np.exp(1j)
    for z in (clumps, sliver):
        assert isinstance(estimated_window(z), Rectangle)


def test_a_point_so_far_that_the_rest_seem_to_be_in_line_is_named():
    with pytest.raises(ValueError, match=r"point \(-1e\+30, -1e\+30\) is over a million times"):
        estimated_window([0, 1, 1j, 2 + 3j, -1e30 - 1e30j])
