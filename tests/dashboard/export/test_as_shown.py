"""A file holds what its link shows on the page."""

import math
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex, to_rgb

from dashboard import StepPlayer, export, step_plot
from dashboard.cli import main
from dashboard.export import cards
from dashboard.export.canvas import house_style
from dashboard.export.sheet import Sheet
from dashboard.picture import look
from dashboard.picture.run import Plane, Run, colours_the_end
from dashboard.protocol.content import Gallery
from dashboard.state import link
from dashboard.state.geometry import Box
from dashboard.state.settings import Settings
from dashboard.tabs import VIEWS
from dashboard.views.cards import picture
from ginibre_core import Conditioned, Disc, Truncated, sample, steps, theory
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


def painted(request, places):
    """The colours that the first picture of the cards of `request` has at the complex `places`."""
    with house_style():
        figure = cards.drawn(request, "", lambda *_: None).figure
        return colours_at(figure, places)


def colours_at(figure, places):
    (canvas := FigureCanvasAgg(figure)).draw()
    x, y = figure.axes[0].transData.transform(np.column_stack([np.real(places), np.imag(places)])).astype(int).T
    return [to_hex(colour / 255) for colour in np.asarray(canvas.buffer_rgba())[-1 - y, x]]


@pytest.mark.parametrize(("theme", "covered"), [("light", "#dce9fc"), ("dark", "#22385a")])
def test_the_masts_cover_their_discs_in_the_colour_of_the_page(theme, covered):
    settings = Settings(view="poisson", topic="masts", theme=theme)
    spots, masts = np.random.default_rng(0).uniform(-6, 6, (400, 2)) @ [1, 1j], sample(Disc(10), 0)
    gaps = np.abs(spots[:, None] - masts).min(axis=1)
    colours = np.array(painted(export.Request(settings, ".png", content=VIEWS["poisson"].content(settings)), spots))
    assert ({*colours[(gaps > 0.4) & (gaps < 1.1)]}, {*colours[gaps > 1.3]}) == ({covered}, {look.UNCOVERED})


@pytest.mark.parametrize(
    ("rings", "full"),
    [
        ([[(0, 0), (4, 0), (4, 4), (0, 4)]], [True, True, True, False]),
        (
            [[(0, 0), (4, 0), (4, 4), (0, 4)], [(1.5, 1.5), (1.5, 2.5), (2.5, 2.5), (2.5, 1.5)]],
            [True, False, True, False],
        ),
    ],
)
def test_points_outside_a_window_are_faint(rings, full):
    z = np.array([1 + 1j, 2 + 2j, 4 + 3j, 5 + 5j])
    card = picture("", Plane(Box(-1, 6, -1, 6), None, None, 0.05, edge=rings, is_map=True), z)
    request = export.Request(Settings(view="data"), ".png", content=Gallery(heading="", cards=[card]))
    colours = painted(request, z + 0.08)
    assert [colour == look.RED for colour in colours] == full
    assert to_rgb(colours[3]) == pytest.approx(0.65 + 0.35 * np.array(to_rgb(look.RED)), abs=0.01)


@pytest.mark.parametrize("placed", [6, 9])
def test_the_wrong_algorithm_is_pink_where_it_is_negative(placed):
    settings = link.strictly(link.split("n=9&radius=2&panel=symbols&symbol=e&wrong=1"))
    model, spots = Conditioned(9, 2), np.random.default_rng(0).uniform(-1.35, 1.35, (300, 2)) @ [1, 1j]
    points = sample(model, 0)[:placed]
    taken = np.abs(theory.kernel(model, spots[:, None], points)) ** 2 / theory.intensity(model, points)
    left = theory.intensity(model, spots) - taken.sum(axis=1)
    clear = (np.abs(left) > 0.03) & (np.abs(spots[:, None] - points).min(axis=1) > 0.2)
    sheet = Sheet(run := Run(settings), export.Request(settings, ".png", (placed,)), heat=True)
    sheet.panels[0].show(placed)
    pink = np.array(colours_at(sheet.canvas.figure, spots[clear])) == look.NEGATIVE
    assert pink.tolist() == (left[clear] < 0).tolist()
    assert pink.any()
    assert colours_the_end(run, settings)


@pytest.mark.parametrize("address", ["?view=poisson&topic=masts&card=2", "?tour=why", "?view=paper&figure=2"])
def test_a_link_is_saved_in_the_view_that_it_opens(exported, address):
    assert exported(address) == exported(address, "--view", "paper" if "paper" in address else "poisson")


@pytest.mark.parametrize("options", ["-o a.gif", "-o a.html", "--step 2 -o a.png"])
def test_a_link_to_another_view_has_no_steps_to_save(capsys, monkeypatch, tmp_path, options):
    monkeypatch.chdir(tmp_path)
    assert main(["export", "--link", "?view=poisson", *options.split()]) == 2
    assert "add --view sampler" in capsys.readouterr().err


def test_the_link_in_a_file_names_a_placed_point_only_if_the_file_shows_it():
    settings = link.strictly(link.split("placed=0:1:1"))
    assert "placed=0:1:1" in export.Request(settings, ".png").address
    checked = export.Request(replace(settings, view="check"), ".png", content=Gallery(heading="", cards=[]))
    assert "placed" not in checked.address
