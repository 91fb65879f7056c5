"""Figures at a size on paper, single cards, and what an export leaves out."""

import csv
import io
import re

import matplotlib as mpl
import numpy as np
import pytest

from dashboard import export
from dashboard.export import canvas, cards
from dashboard.export.private import file_of
from dashboard.export.style import Size
from dashboard.picture.run import Plane
from dashboard.protocol.cards import Axis, Chart, LogChart, Notes, Series
from dashboard.protocol.content import Gallery
from dashboard.state.geometry import Box
from dashboard.state.settings import DECLARED, Settings
from dashboard.tabs import VIEWS
from dashboard.views.cards import picture
from ginibre_core.ginibre.matrices import Stirring
from tests.harness.command import run


def chart(title, kind=Chart, **fields):
    series = {"theory": Series(np.array([0.0, 1e-5]), np.array([1e-6, 1.0]), "theory")}
    return kind(title=title, x=Axis("r", (0, 1e-5)), y=Axis("p", (1e-6, 1)), series=series, **fields)


def drawn(content, size=None, **settings):
    request = export.Request(Settings(**settings), ".svg", content=content, size=size and Size.read(size))
    return cards.drawn(request, "credit", lambda *_: None).figure


@pytest.mark.parametrize(
    "words",
    [
        "--step 4 --size 8.5x7.5cm",
        "--step 4 --size 12x11cm --radius 0.01 --scale fixed",
        "--steps 1,4 --size 12x5cm --radius 0.01",
        "--view compare --card 9 --size 85x60mm",
        pytest.param("--view paper --size 17x7cm", marks=pytest.mark.slow),
        pytest.param("--view check --samples 5 --size 7x6in", marks=pytest.mark.slow),
    ],
)
def test_no_text_in_a_printed_figure_is_under_seven_points(tmp_path, monkeypatch, words):
    save = canvas.Canvas.save

    def uncompressed(self, path):
        with mpl.rc_context({"pdf.compression": 0}):
            save(self, path)

    monkeypatch.setattr(canvas.Canvas, "save", uncompressed)
    assert run("export", "--link", "?n=9&radius=2&seed=0", *words.split(), "-o", tmp_path / "a.pdf") == 0
    pdf = (tmp_path / "a.pdf").read_bytes()
    assert min(map(float, re.findall(rb"/F\d+ ([\d.]+) Tf", pdf))) >= 7 - 1e-6
    box = re.search(rb"/MediaBox \[ 0 0 (.*?) \]", pdf)[1].split()
    assert [float(side) / 72 for side in box] == pytest.approx(Size.read(words.split("size ")[1].split()[0]).inches(0))


@pytest.mark.slow
def test_a_tall_size_stacks_the_charts_inside_the_figure():
    figure = drawn(
        Gallery(heading="Three", cards=[chart("A"), chart("B", LogChart), chart("C")], columns=(1, 1, 1)), "8.5x18cm"
    )
    boxes = [axes.get_tightbbox() for axes in figure.axes]
    assert boxes[0].y0 > boxes[1].y1 > boxes[1].y0 > boxes[2].y1
    assert all(figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max) for box in boxes)


def test_map_coordinates_are_written_in_full():
    card = picture("Plot", Plane(Box(512000, 512300, 4123000, 4123300), None, None, 0.02, is_map=True), np.empty(0))
    (axes,) = drawn(Gallery(heading="", cards=[card]), "8.5x8cm").axes
    assert "4123100" in [label.get_text() for label in axes.get_yticklabels()]
    assert axes.xaxis.get_offset_text().get_text() == axes.yaxis.get_offset_text().get_text() == ""


def test_cards_take_their_places_as_in_a_css_grid():
    spans = [(2, 2), (1, 1), (1, 1), (1, 1), (5, 1), (1, 1)]
    found = cards.places([chart("", span=span) for span in spans], 3)
    corners = [(rows.start, columns.start, rows.stop, columns.stop) for rows, columns in found]
    assert corners == [(0, 0, 2, 2), (0, 2, 1, 3), (1, 2, 2, 3), (2, 0, 3, 1), (3, 0, 4, 3), (4, 0, 5, 1)]


@pytest.mark.parametrize("suffix", [".svg", ".csv"])
def test_one_card_of_private_content_keeps_its_number(suffix):
    content = Gallery(heading="Mine", cards=[chart("First"), chart("Second", span=(2, 2))], private=True)
    request = export.Request(Settings(view="data", card=2), suffix, content=content)
    text = file_of(request, "No link", lambda *_: None).decode("utf-8-sig")
    assert ("First" in text, "Second" in text) == (False, True)
    assert request.file_name == f"ginibre-data-seed-0-card-2{suffix}"
    if suffix == ".csv":
        assert {row["card"] for row in csv.DictReader(io.StringIO(text))} == {"2"}


@pytest.mark.parametrize(
    ("words", "numbers"), [("--link ?card=2", {"2"}), ("--link ?card=2 --card 0", {"1", "2"}), ("--card 1", {"1"})]
)
def test_the_card_comes_from_the_link_or_the_option(tmp_path, words, numbers):
    assert run("export", "--view", "poisson", "--seed", 0, *words.split(), "-o", tmp_path / "a.csv") == 0
    assert {line.split(",")[0] for line in (tmp_path / "a.csv").read_text("utf-8").splitlines()[1:]} == numbers


def test_a_csv_of_words_alone_is_refused():
    with pytest.raises(ValueError, match="card 1, “Notes”, has no points"):
        export.Request(Settings(card=1), ".csv", content=Gallery(heading="", cards=[Notes(title="Notes", lines=[])]))


def test_the_matrix_stands_before_its_eigenvalues():
    entries, eigenvalues = drawn(VIEWS["matrix"].content(Settings(n=5)), n=5).axes
    matrix = Stirring(5, np.random.default_rng(0)).matrix(0)
    red, green, blue = np.moveaxis(np.asarray(entries.images[0].get_array(), float), 2, 0)
    hues = red + green * np.exp(2j * np.pi / 3) + blue * np.exp(4j * np.pi / 3)
    assert abs(np.angle(hues / matrix))[abs(matrix) > 0.3].max() < 0.2
    shown = np.asarray(eigenvalues.collections[0].get_offsets()) @ [1, 1j]
    assert np.sort_complex(shown) == pytest.approx(np.sort_complex(np.linalg.eigvals(matrix)))


def test_what_a_link_shows_and_the_file_lacks_is_named(capsys, tmp_path):
    assert run("export", "--link", "?panel=determinant&algorithm=true", "-o", tmp_path / "a.csv") == 0
    assert "This file leaves out the open panel “Determinant” and the algorithm." in capsys.readouterr().err


def test_every_panel_is_drawn_or_named():
    panels = re.findall(r"`(\w+)`", DECLARED["panel"].kind.allowed)
    silent = {
        suffix: [panel for panel in panels if not export.Request(Settings(panel=panel), suffix).remark]
        for suffix in (".png", ".html")
    }
    assert silent == {".png": ["none", "removed"], ".html": ["none"]}
