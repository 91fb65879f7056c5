import math

import numpy as np
import pytest

from dashboard.cli import main
from dashboard.picture import look
from dashboard.picture.run import Plane, Run
from dashboard.state import link
from dashboard.state.settings import Settings
from ginibre_core import Circle, Conditioned, Model, Modes, Rectangle, sample


@pytest.mark.parametrize(
    ("query", "method"),
    [
        ("n=2000", "sequential"),
        (f"model=disc&radius={math.sqrt(2000)}&beta=0.3", "sequential"),
        ("model=truncated-disc&n=2000&radius=1000", "sequential"),
        ("n=2001", "sweep"),
        ("model=disc&radius=44.8", "sweep"),
    ],
)
def test_links_of_up_to_2000_points_keep_their_method(query, method):
    assert link.strictly(link.split(query)).method == method


@pytest.mark.slow
def test_an_export_has_the_points_of_its_link(tmp_path):
    assert main(["export", "--link", "?n=2001", "-o", str(tmp_path / "a.csv")]) == 0
    points = np.loadtxt(tmp_path / "a.csv", delimiter=",", skiprows=1) @ [1, 1j]
    np.testing.assert_allclose(points, sample(Conditioned(2001, 4), 0, "sweep"), atol=1e-9)


def test_no_point_can_be_placed_in_a_swept_sample():
    with pytest.raises(ValueError, match="up to 2,000"):
        Run(link.strictly(link.split("n=3000&placed=0:1:1")), whole=True)


def test_a_few_points_among_many_modes_can_be_stepped():
    parts = {"rim": 30.0, "mode_count": 600, "random_count": True, "keep_chances": lambda self: np.full(600, 1 / 60)}
    settings = Settings.of(type("Sparse", (Model,), parts)())
    assert (settings.size, settings.stepping) == (10, True)


def stretch(settings):
    return Plane.around(settings, np.empty(0, complex)).stretch


@pytest.mark.parametrize("count", [1, 2, 16])
@pytest.mark.parametrize("window", [*(Circle(0, 0, r) for r in (6, 7, 20, 92)), Rectangle(-5, 40, -9, 6)], ids=str)
def test_an_empty_margin_brings_no_log_scale(count, window):
    model = Modes(lambda z: z ** np.arange(count)[:, None] * np.exp(-(np.abs(z) ** 2) / 2), window)
    assert stretch(Settings.of(model)) == 0


def test_tall_peaks_have_a_log_scale_with_or_without_a_margin():
    for radius in (1.1, 6):
        model = Modes(
            lambda z: z ** np.arange(30)[:, None] / (1 + np.minimum(np.abs(z), 2) ** 200), Circle(0, 0, radius)
        )
        assert stretch(Settings.of(model)) > 20
    assert [stretch(Settings(model="legendre", n=n)) for n in (4, 6, 16, 200)] == [0, 22, 105, 200]
    assert [stretch(Settings(model="hyperbolic", radius=r)) for r in (2, 2.5, 3, 4)] == [0, 21, 43, 200]


def test_a_log_scale_is_ticked_at_ones_and_threes_and_an_even_one_is_not():
    values, shares = zip(*look.log_ticks(2.0, 20), strict=True)
    assert values == pytest.approx([0.1, 0.3, 1])
    assert shares == pytest.approx(np.log([2, 4, 11]) / np.log(21))
    assert look.log_ticks(2.0, 0) == look.log_ticks(0, 20) == []
