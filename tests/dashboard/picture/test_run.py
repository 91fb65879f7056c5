import math

import numpy as np
import pytest

from dashboard.cli import main
from dashboard.picture.run import Run
from dashboard.state import link
from dashboard.state.settings import Settings
from ginibre_core import Conditioned, Model, sample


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
@pytest.mark.parametrize(("options", "method"), [("--n 2001 --seed 0", "sequential"), ("--link ?n=2001", "sweep")])
def test_an_export_has_the_points_of_the_command_or_of_its_link(tmp_path, options, method):
    assert main(["export", *options.split(), "-o", str(tmp_path / "a.csv")]) == 0
    points = np.loadtxt(tmp_path / "a.csv", delimiter=",", skiprows=1) @ [1, 1j]
    np.testing.assert_allclose(points, sample(Conditioned(2001, 4), 0, method), atol=1e-9)


def test_no_point_can_be_placed_in_a_swept_sample():
    with pytest.raises(ValueError, match="up to 2,000"):
        Run(link.strictly(link.split("n=3000&placed=0:1:1")), whole=True)


def test_a_few_points_among_many_modes_can_be_stepped():
    parts = {"rim": 30.0, "mode_count": 600, "random_count": True, "keep_chances": lambda self: np.full(600, 1 / 60)}
    settings = Settings.of(type("Sparse", (Model,), parts)())
    assert (settings.size, settings.stepping) == (10, True)
