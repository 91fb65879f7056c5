"""A file holds what its link shows on the page."""

import math

import numpy as np
import pytest

from dashboard import StepPlayer, export, step_plot
from dashboard.cli import main
from dashboard.export.sheet import Sheet
from dashboard.picture.run import Run
from dashboard.state import link
from ginibre_core import Conditioned, Disc, Truncated, sample, steps
from tests.dashboard.export.test_cards import rows, values


@pytest.fixture
def exported(tmp_path):
    def table(address, *words):
        assert main(["export", "--link", address, *words, "-o", str(tmp_path / "cards.csv")]) == 0
        return rows(tmp_path / "cards.csv")

    return table


def points(table, card, series="point"):
    return np.sort(np.array([1, 1j]) @ values(table, card, series))


@pytest.mark.parametrize(
    ("address", "words", "model", "seed"),
    [
        ("?view=poisson", [], Disc(12), 0),
        ("?tour=why", [], Disc(10), 19),
        ("?view=poisson&seed=0", [], Conditioned(16, 4), 0),
        ("?view=poisson", ["--n", "7"], Conditioned(7, 4), 0),
    ],
)
def test_a_bare_link_brings_the_settings_that_it_opens_on(exported, address, words, model, seed):
    assert points(exported(address, "--view", "poisson", *words), "1") == pytest.approx(np.sort(sample(model, seed)))


def test_the_stirred_matrix_at_its_moment(exported):
    first, second = np.random.default_rng(2).normal(scale=0.5**0.5, size=(2, 6, 12)).view(complex)
    table = exported("?view=matrix&n=6&seed=2&moment=60", "--view", "matrix")
    assert points(table, "2") == pytest.approx(np.sort(np.linalg.eigvals(first / 2 + second * 0.75**0.5)))
    assert len(points(table, "2", "trail")) == 14 * 6


@pytest.mark.parametrize(("more", "drawn"), [("", 3000), ("&moment=4", 5)])
def test_the_law_has_its_latest_matrix_and_the_gaps_so_far(exported, more, drawn):
    matrices = np.random.default_rng(0).normal(scale=0.5**0.5, size=(drawn, 2, 4)).view(complex)
    gaps = np.abs(np.sqrt(np.trace(matrices, axis1=1, axis2=2) ** 2 - 4 * np.linalg.det(matrices)))
    table = exported(f"?view=matrix&topic=law{more}", "--view", "matrix")
    assert np.abs(np.diff(points(table, "2"))) == pytest.approx([gaps[-1]])
    assert values(table, "3", "band_high")[1].sum() / 2 == (gaps < 5).sum()


def test_check_it_has_the_samples_of_its_link(exported):
    counts = [len(sample(Disc(2), [0, number])) for number in range(7)]
    x, y = values(exported("?view=check&model=disc&radius=2&samples=7", "--view", "check"), "4", "simulation")
    assert y == pytest.approx([counts.count(count) / 7 for count in x])


def test_a_zoomed_picture_shows_that_part_in_the_colours_of_the_whole():
    settings = link.strictly(link.split("n=9&radius=2&zoom=4:0.25:-0.5"))
    sheet = Sheet(Run(settings), export.Request(settings, ".png", (6,)), heat=True)
    sheet.panels[0].show(6)
    axes, step = sheet.canvas.figure.axes[0], list(steps(Conditioned(9, 2), 0))[6]
    (image,), side = axes.images, 1.04
    assert [*axes.get_xlim(), *axes.get_ylim()] == pytest.approx([0, side, -1.5 * side, -0.5 * side])
    assert list(image.get_extent()) == pytest.approx([0, side, -1.5 * side, -0.5 * side])
    shares = (np.arange(480) + 0.5) / 480
    np.testing.assert_allclose(
        image.get_array()[240], step.density(side * (shares + 1j * (shares[240] - 1.5))), atol=1e-9
    )
    assert image.get_clim()[1] == pytest.approx(step.density_grid(*[np.linspace(-2, 2, 400)] * 2).max(), rel=1e-3)
    inside = (np.abs(step.points.real - side / 2) < side / 2) & (np.abs(step.points.imag + side) < side / 2)
    assert sum(len(marks.get_offsets()) for marks in axes.collections) == inside.sum()


@pytest.mark.parametrize(
    ("options", "radius"),
    [
        ("--model truncated --n 50", math.sqrt(50)),
        ("--model truncated --n 100 --view poisson", 10),
        ("--n 9 --view compare", 3),
        ("--n 25 --view paper", 5),
        ("--view paper", 3),
        ("--model truncated --n 100 --radius 4", 4),
        ("--link ?model=truncated&n=100", 4),
        ("--link ?n=9 --model truncated", 4),
        ("--model conditioned --n 100", 4),
        ("--model truncated-disc --n 100", 4),
    ],
)
def test_a_command_draws_truncated_with_the_circle_of_root_n(monkeypatch, tmp_path, options, radius):
    requests = []
    monkeypatch.setattr(export, "write", lambda request, *_: requests.append(request))
    assert main(["export", *options.split(), "-o", str(tmp_path / "a.png")]) == 0
    (request,) = requests
    plane = request.content.cards[0].plane if request.content else Run(request.settings, whole=True).plane
    assert (plane.circle or plane.outline.radius) == link.strictly(link.split(request.address)).radius == radius


def test_a_truncated_from_python_has_the_circle_of_root_n():
    circle = step_plot(next(steps(Truncated(25), 0))).Ellipse.I.array()
    assert np.hypot(*circle.T) == pytest.approx(5)
    assert Run(StepPlayer(Truncated(25))._state.settings).plane.circle == 5
