import csv
import math
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageColor
from scipy.special import gammaincc

from dashboard import export
from dashboard.export.style import DARK
from dashboard.picture import frames, look
from dashboard.protocol.cards import Axis, Chart, Series
from dashboard.protocol.content import Gallery
from dashboard.state.settings import Settings
from ginibre_core import Conditioned, sample
from tests.harness.command import NINE, run


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def values(table, card, series):
    return np.array([(row["x"], row["y"]) for row in table if (row["card"], row["series"]) == (card, series)], float).T


def saved(path, *cards, heading="A view"):
    content = Gallery(heading=heading, cards=list(cards))
    export.write(export.Request(Settings(), path.suffix, content=content), path)
    return path


def chart(text, role="theory"):
    axis, series = Axis(text, (-2, 2)), Series(np.array([-1.0, 0.0, 1.0]), np.array([1.0, math.nan, -1.5]), text)
    return Chart(title=text, note=text, x=axis, y=axis, series={role: series})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "colour"),
    [
        ("poisson", look.RED),
        ("matrix", look.RED),
        ("check --samples 5", "#2f7de1"),
        ("compare", "#2f7de1"),
        ("paper", "#440154"),
        ("paper --figure 2", "#1d9a55"),
    ],
)
def test_each_view_is_drawn_inside_its_size(tmp_path, words, colour):
    path = tmp_path / "a.png"
    assert (
        run("export", "--view", *words.split(), "--seed", 0, "--theme", "dark", "--size", "1280x720", "-o", path) == 0
    )
    pixels = np.asarray(Image.open(path).convert("RGB"))
    assert pixels.shape == (720, 1280, 3)
    assert (pixels == ImageColor.getrgb(colour)).all(axis=2).sum() > 50
    for edge in (pixels[:2], pixels[-2:], pixels[:, :2], pixels[:, -2:]):
        assert (edge == ImageColor.getrgb(DARK.back)).all()


def test_the_option_overrides_the_view_in_a_link(tmp_path):
    assert run("export", "--link", "?view=poisson", "--view", "sampler", "-o", tmp_path / "a.csv") == 0
    assert list(rows(tmp_path / "a.csv")[0]) == ["x", "y"]


def test_points_are_saved_in_full(tmp_path):
    assert run("export", *NINE, "--view", "poisson", "-o", tmp_path / "a.csv") == 0
    x, y = values(rows(tmp_path / "a.csv"), "1", "point")
    assert (x + 1j * y).tolist() == sample(Conditioned(9, 2), 0).tolist()


@pytest.mark.parametrize(("words", "n"), [("--figure 2", 600), ("--link ?view=paper&figure=2 --n 50", 50)])
def test_a_figure_of_the_paper_brings_its_settings(tmp_path, words, n):
    assert run("export", "--view", "paper", *words.split(), "-o", tmp_path / "a.csv") == 0
    r, intensity = values(rows(tmp_path / "a.csv"), "1", "theory")
    assert len(r) > 100
    assert intensity == pytest.approx(gammaincc(n, r**2) / math.pi)


@pytest.mark.parametrize(("more", "beta"), [("", 0.4), ("&seed=0", 1), ("&beta=0.2", 0.2)])
def test_a_topic_is_saved_on_the_settings_that_its_link_opens_on(tmp_path, more, beta):
    address = f"?view=poisson&topic=thinning{more}"
    assert run("export", "--view", "poisson", "--link", address, "-o", tmp_path / "a.csv") == 0
    assert f"2. Keep each with chance {beta}" in {row["title"] for row in rows(tmp_path / "a.csv")}


def test_check_it_uses_the_samples_asked_for(tmp_path):
    assert run("export", *NINE, "--view", "check", "--samples", 45, "-o", tmp_path / "a.csv") == 0
    table = rows(tmp_path / "a.csv")
    (r, empty), low, high = (values(table, "6", series) for series in ("simulation", "band_low", "band_high"))
    nearest = np.array([abs(sample(Conditioned(9, 2), [0, number])).min() for number in range(45)])
    assert empty == pytest.approx((nearest > r[:, None]).mean(axis=1))
    assert low[0].tolist() == high[0].tolist() == r.tolist()
    assert ((low[1] - 1e-12 <= empty) & (empty <= high[1] + 1e-12)).all()


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+1", "@SUM(A1)", " =1", "\t=1", "\r=1", "＝1"])
def test_text_is_never_a_formula_and_numbers_stay_numbers(tmp_path, text):
    table = rows(saved(tmp_path / "a.csv", chart(text, role=text)))
    assert {table[0][name][0] for name in ("title", "series", "label", "x_label", "y_label")} == {"'"}
    assert [(row["x"], row["y"]) for row in table] == [("-1.0", "1.0"), ("1.0", "-1.5")]


def test_text_is_never_markup(tmp_path):
    text = "$\\nothing{$ --> <b>&\0"
    svg = saved(tmp_path / "a.svg", chart(text), heading=text)
    assert ElementTree.parse(svg).find("{*}title").text.strip() == text[:-1]
    assert saved(tmp_path / "a.pdf", chart(text), heading=text).read_bytes().startswith(b"%PDF")


@pytest.mark.slow
def test_long_names_stay_inside_the_figure(tmp_path):
    pixels = np.asarray(Image.open(saved(tmp_path / "a.png", chart("W" * 300), heading="long name " * 40)))
    assert (pixels[:, :20] == 255).all()
    assert (pixels[:, -20:] == 255).all()


def test_a_frame_reads_back_to_half_a_level():
    heat = np.random.default_rng(0).random((frames.SIDE, frames.SIDE))
    assert abs(frames.decode(frames.encode(heat)) - heat).max() <= 0.501 / frames.LEVELS
