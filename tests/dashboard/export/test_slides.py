import re

import matplotlib as mpl
import numpy as np
import pytest
from PIL import Image, ImageColor

from dashboard import export
from dashboard.export.sheet import Sheet
from dashboard.export.style import DARK, LIGHT, Size
from dashboard.page import assets
from dashboard.state.settings import Settings
from tests.harness.command import CREDIT, NINE, run

SMALL = ["--size", "560x500"]  # 100 pixels to an inch of the layout


def pixels(path, mode="RGB"):
    with Image.open(path) as picture:
        return np.asarray(picture.convert(mode)).astype(int)


@pytest.mark.slow
def test_a_pdf_has_a_page_for_each_step(tmp_path):
    assert run("export", *NINE, "--steps", "all", "--pages", "--size", "6x4in", "-o", tmp_path / "a.pdf") == 0
    pdf = (tmp_path / "a.pdf").read_bytes()
    assert re.findall(rb"/MediaBox \[ (.*?) \]", pdf) == [b"0 0 432 288"] * 10
    assert CREDIT.encode() in pdf
    assert b"/Type3" not in pdf


@pytest.mark.slow
@pytest.mark.parametrize("scale", ["step", "fixed"])
def test_nothing_shifts_between_numbered_files(tmp_path, scale):
    with mpl.rc_context({"savefig.bbox": "tight"}):  # as in many a user's own settings
        words = ["--n", 11, "--seed", 0, "--steps", "0-2,10,11", "--scale", scale, "--pages", *SMALL]
        assert run("export", *words, "-o", tmp_path / "a.png") == 0
    files = sorted(tmp_path.iterdir())
    assert [file.name for file in files] == ["a-00.png", "a-01.png", "a-02.png", "a-10.png", "a-11.png"]
    pages = np.array([pixels(file) for file in files])
    still = {
        "left axis": pages[:, 45:, :55],
        "bottom axis and footer": pages[:, 455:],
        "colour bar": pages[:, 50:440, 470:480],
        "first word of its label": pages[: 5 if scale == "fixed" else 4, 265:335, 533:],
        "i =": pages[:, :40, 55:85],
        "of 11 points placed": pages[:, :40, 280:460],
    }
    assert [name for name, part in still.items() if not np.ptp(part[0]) or np.ptp(part, axis=0).any()] == []
    assert len({page[45:445, 60:460].tobytes() for page in pages}) == 5


def test_pages_of_a_link_are_all_its_steps(tmp_path):
    assert run("export", "--link", "?n=2&step=1", "--pages", "-o", tmp_path / "a.svg") == 0
    assert sorted(file.name for file in tmp_path.iterdir()) == ["a-0.svg", "a-1.svg", "a-2.svg"]


def test_interrupted_numbered_files_leave_the_old_ones(tmp_path):
    def interrupt(done, _total):
        if done == 2:
            raise KeyboardInterrupt

    (tmp_path / "a-0.png").write_text("last week")
    request = export.Request(Settings(n=3), ".png", pages=True, size=Size.read("200x200"))
    with pytest.raises(KeyboardInterrupt):
        export.write(request, tmp_path / "a.png", interrupt)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["last week"]


def test_the_colours_are_those_of_the_page():
    css = assets.text("page/base.css")
    for name, light, dark in zip(LIGHT._fields, LIGHT, DARK, strict=True):
        assert re.findall(rf"--{name}: (#\w+)", css)[:2] == [light, dark]


@pytest.mark.parametrize(
    ("words", "colours"),
    [("--link ?theme=dark", DARK), ("--theme dark", DARK), ("--link ?theme=dark --theme light", LIGHT)],
)
def test_themes(tmp_path, words, colours):
    assert run("export", *NINE, "--step", 2, *words.split(), *SMALL, "-o", tmp_path / "a.png") == 0
    title = {tuple(colour) for colour in pixels(tmp_path / "a.png")[20:34, 300:433].reshape(-1, 3)}
    assert {ImageColor.getrgb(colours.back), ImageColor.getrgb(colours.text)} <= title


def test_bare_and_transparent(tmp_path):
    assert run("export", *NINE, "--step", 2, "--bare", "--transparent", *SMALL, "-o", tmp_path / "a.png") == 0
    alpha = pixels(tmp_path / "a.png", "RGBA")[..., 3]
    assert (alpha[:25].max(), alpha[-25:].max(), alpha[42, 73], alpha[238, 260]) == (0, 0, 0, 255)


@pytest.mark.parametrize("words", [[], ["--step", 9]])
def test_the_finished_sample_is_points_on_a_plain_disc_with_no_gap(tmp_path, words):
    assert run("export", *NINE, *words, "--size", "500x500", "-o", tmp_path / "a.png") == 0
    picture = pixels(tmp_path / "a.png")
    disc = np.flatnonzero((picture == ImageColor.getrgb(LIGHT.panel)).all(axis=2).sum(axis=0) > 17)
    assert len(disc) > 0.7 * picture.shape[1]
    assert disc.mean() == pytest.approx(picture.shape[1] / 2, rel=0.05)


@pytest.mark.parametrize(("size", "expected"), [("1001x203", (1001, 203)), ("12,7 cm × 5.08 CM", (1500, 600))])
def test_a_size_is_met_exactly(tmp_path, size, expected):
    assert run("export", *NINE, "--steps", "1-2", "--size", size, "-o", tmp_path / "a.png") == 0
    assert pixels(tmp_path / "a.png").shape[1::-1] == expected


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--steps all -o a.pdf", "at most 12 steps, not 17; choose fewer, or a page for each"),
        ("--steps 0-99 --pages -o a.png", "from 0 to 16 for this sample, not 99"),
        ("--steps all -o a.csv", "strip"),
        ("--pages -o a.gif", "--pages applies to .png, .svg, .pdf only"),
        ("--transparent -o a.mp4", "not to .mp4"),
        ("--once -o a.png", ".gif only"),
        ("--size 6x4 -o a.png", "6x4in"),
        ("--size 90000x90000 -o a.png", "200 to 8,000"),
        ("--size 6inx4cm -o a.png", "size must be"),
        ("--size 641x480 -o a.mp4", "even"),
        ("--view check -o a.gif", ".png, .svg, .pdf, .csv"),
        ("--view check --step 2 -o a.png", "no steps"),
        ("--view check --n 900 -o a.png", "up to 500 points"),
        ("--view paper --n 900 -o a.csv", "up to 500 points"),
        ("--view compare --n 9000 -o a.png", "5,000"),
        ("--view matrix --card 3 -o a.png", "card must be from 1 to 2 in this view, or 0 for all of it, not 3"),
        ("--card 2 -o a.png", "add --view"),
        ("--samples 9 -o a.png", "--view check only"),
        ("--figure 2 -o a.png", "--view paper only"),
    ],
)
def test_a_refusal_says_what_is_allowed(capsys, monkeypatch, tmp_path, words, message):
    monkeypatch.chdir(tmp_path)
    assert run("export", *words.split()) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--view poisson --size 4x3cm -o a.pdf", "4 × 3 cm is too small for these 2 cards with text of 7 pt"),
        ("--view poisson --size 4x3cm -o a.pdf", "--card 1 to 2"),
        ("--view poisson --card 1 --size 1x1in -o a.pdf", "too small for this card"),
        ("--steps 0-5 --size 8.5x6cm -o a.pdf", "fewer --steps"),
    ],
)
def test_a_size_that_is_too_small_is_refused(capsys, monkeypatch, tmp_path, words, message):
    monkeypatch.chdir(tmp_path)
    assert run("export", *words.split()) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_the_colour_bar_follows_each_page_and_keeps_clear_of_the_title():
    request = export.Request(Settings(radius=900.0), ".png", (0, 9), pages=True)
    sampled, steps = request.run()
    sheet = Sheet(sampled, request, heat=True)
    figure = sheet.canvas.figure
    (square,) = figure.axes
    (bar,) = square.child_axes
    for placed in steps:
        sheet.panels[0].show(placed)
        figure.draw_without_rendering()
        assert bar.get_ylim() == square.images[0].get_clim() == (0, sampled.grid("density", placed).max())
        power = bar.yaxis.get_offset_text()
        assert power.get_text()
        assert not power.get_window_extent().count_overlaps([text.get_window_extent() for text in figure.texts])
