"""Windows of every shape, warnings, and a talk's points, in the view Your points."""

import json
from dataclasses import replace

import msgspec
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from dashboard import export
from dashboard.export import cards
from dashboard.export.points import csv_text
from dashboard.protocol import messages, wire
from dashboard.state.points import PointFile
from dashboard.state.settings import Settings
from dashboard.talks import tour
from dashboard.your_points import content, view, work
from dashboard.your_points.subject import Chosen, Subject
from dashboard.your_points.view import DataView
from dashboard.your_points.windows import chosen_window
from ginibre_core import Circle, Polygon, Rectangle, estimated_window, fit, read_points, simulate
from tests.dashboard.your_points.examining import FILE, PLOT, TREES, points_of, talk

SQUARE = Rectangle(0, 100, 0, 100)
CLEAN = simulate(SQUARE, 0.007, 1, rng=1)
ELL = [0, 100, 100 + 40j, 40 + 40j, 40 + 100j, 100j]
HOLED = b"POLYGON ((5000 -30, 5080 -30, 5080 20, 5000 20, 5000 -30), (5030 -10, 5050 -10, 5040 5, 5030 -10))"
CROSSED = b"x,y\n5000,-30\n5080,20\n5080,-30\n5000,20\n"
DEGREES = 9.91 + 59.955j + CLEAN.real * 0.0018 + CLEAN.imag * 0.0009j
UNASKED = messages.Examine("data", 0, 0, "1", "own.csv", 0, [], [], [])


@pytest.fixture(autouse=True)
def no_simulations(monkeypatch):
    monkeypatch.setattr(view, "SIMULATIONS", 0)


def table(header, z, *columns):
    rows = zip(z.real, z.imag, *columns, strict=True)
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]).encode()


def drawn_window(card):
    return Polygon(card.plane.edge[0], card.plane.edge[1:])


def report(body):
    return json.loads(body.reports[".json"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("true", "shape", "why"),
    [
        (SQUARE, "rectangle", "where points were looked for"),
        (Circle(0, 0, 60), "circle", "but fill a circle"),
        (Polygon([0, 150, 150j]), "outline", "convex hull"),
    ],
)
def test_every_picture_draws_the_window_that_was_fitted(true, shape, why):
    z = simulate(true, 0.008, 1, rng=1)
    body, expected = work.estimated(Subject(read_points(csv_text(z).encode()))), estimated_window(z)
    own, twin, poisson = body.cards[:3]
    assert (body.window.shape, why in own.note) == (shape, True)
    assert len(poisson.x) == report(body)["n"] == expected.contains(z).sum()
    for card in (own, twin, poisson):
        assert drawn_window(card).area == pytest.approx(expected.area, rel=1e-3)
        assert drawn_window(card).centre == pytest.approx(expected.centre, abs=0.05)
    assert expected.contains(np.append(points_of(twin), points_of(poisson))).all()


@pytest.mark.slow
def test_an_outline_of_thousands_of_vertices_is_fitted_whole_and_sent_short(monkeypatch):
    monkeypatch.setattr(work, "FIRST_POINTS", 200)
    angles = np.linspace(0, 2 * np.pi, 4500, endpoint=False)
    edge = (100 + 8 * np.sin(9 * angles)) * np.exp(1j * angles)
    ring, z = Polygon(edge, [edge / 2]), simulate(Circle(0, 0, 110), 0.04, 0, rng=0)
    body = work.estimated(Subject(read_points(csv_text(z).encode()), Chosen(ring)))
    overview, close_up, twin = body.cards[:3]
    assert (body.window.corners, overview.hint) == ([], "")
    assert "9,000 corners" in body.window.about
    assert drawn_window(overview).area == pytest.approx(ring.area, rel=2e-3)
    assert len(wire.dumps(overview.plane.edge)) < 20_000
    assert ring.contains(np.append(points_of(close_up), points_of(twin))).all()
    assert not any("outside the window" in line for line in body.cards[-1].lines)


@pytest.mark.slow
def test_an_exported_figure_leaves_a_hole_unfilled():
    reading = read_points(FILE)
    body = content.unfitted(Subject(reading, chosen_window(HOLED, UNASKED, reading)))
    body.cards[0].x = body.cards[0].y = np.empty(0)
    body.cards[0].marks = []
    request = export.Request(Settings(view="data", card=1), ".png", content=body)
    figure = cards.drawn(request, "", lambda *_: None).figure
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())[::-1]
    places = figure.axes[0].transData.transform([(5040, -5), (5010, -5), (5040, 22)]).astype(int)
    hole, inside, outside = (pixels[y, x].tolist() for x, y in places)
    assert hole == outside != inside


@pytest.mark.slow
def test_a_crossed_outline_is_refused_and_the_file_is_not_sent_again():
    async def script(browser):
        browser.request(outline=("plot.csv", CROSSED))
        assert "plot.csv: this is no polygon: its edges cross" in (await browser.next(messages.Refused)).problem
        browser.request(outline=("plot.wkt", HOLED))
        body = await browser.stage("estimate")
        assert [len(ring) for ring in body.window.corners] == [4, 3]
        assert report(body)["beta"] == fit(TREES, Polygon(body.window.corners[0], body.window.corners[1:]), 0).beta
        assert [asked.outline for asked in browser.of(messages.NeedBytes)] == [False, True, True]

    talk(script)


def test_a_ripley_file_is_shown_in_its_own_window():
    text = "\n".join([str(len(CLEAN)), "PINES", "0 100 0 100 1", *(f"{z.real} {z.imag}" for z in CLEAN)])
    window = content.unfitted(work.read(text.encode(), UNASKED)).window
    assert (window.sides, window.about) == ((0, 100, 0, 100), "The file states this one.")


def test_a_window_that_seems_to_be_in_degrees_is_offered_as_such():
    reading, text = read_points(table("lon,lat", DEGREES)), "9.91,10.09,59.955,60.045"
    body = work.estimated(Subject(reading, chosen_window(text, UNASKED, reading)))
    alert, other = body.alerts
    assert (body.heading, other.changes) == ("No fit: the window may be in degrees or in kilometres.", {"unit": "km"})
    assert f"holds {len(CLEAN)} points" in alert.text
    asked = messages.Examine("data", 0, 0, "1", "", 0, [], [], [], **alert.changes)
    subject = Subject(reading, chosen_window(text, asked, reading))
    body = content.unfitted(subject)
    assert (subject.count, body.window.in_degrees, body.alerts) == (len(CLEAN), True, [])


def test_an_outline_that_may_be_in_another_unit_gets_no_beta():
    reading = read_points(table("x,y", CLEAN))
    chosen = chosen_window(b"POLYGON ((0 0, 200 0, 200 200, 0 200, 0 0))", UNASKED, reading)
    body = work.estimated(Subject(reading, chosen))
    assert body.heading.startswith("No verdict: the points span only")
    assert ("β" in body.note, "Repulsion" in body.reports[".txt"], body.action) == (False, False, None)


FRAMES = [simulate(SQUARE, 0.007, 1, rng=seed) for seed in range(3)]
POOLED = table("x,y,frame", np.concatenate(FRAMES), np.repeat([1, 2, 3], list(map(len, FRAMES))))
VOLUME = table("x,y,z", CLEAN, np.random.default_rng(0).uniform(0, 100, len(CLEAN)))


@pytest.mark.parametrize(("file", "points"), [(POOLED, FRAMES[0]), (VOLUME, CLEAN)], ids=["pooled", "a volume"])
def test_a_question_comes_in_place_of_a_verdict_with_a_button_that_answers_it(file, points):
    body = content.unread(**vars(work.read(file, UNASKED)))
    assert (body.stage, body.heading[-1]) == ("asking", "?")
    assert body.choices.kinds == [("frame", ("1", "2", "3"))] * (file is POOLED)
    answered = work.read(file, msgspec.structs.replace(UNASKED, **body.alerts[0].changes))
    assert answered.source.points.tolist() == points.tolist()


def test_bad_columns_of_a_pooled_file_can_be_mended():
    unread = work.read(POOLED, msgspec.structs.replace(UNASKED, columns=["x", "x"], where=["frame", "1"]))
    assert (unread.kind, unread.available) == ("rechoose", ("x", "y", "frame"))


DOUBTFUL = {
    f"lines 2 and {len(CLEAN) + 2}": table("x,y", np.append(CLEAN, CLEAN[:3] + 0.05)),
    f"line {len(CLEAN) + 2} at (0, 0)": table("x,y", np.append(CLEAN + 500 + 500j, 0)),
    "true outline": table("x,y", simulate(Polygon(ELL), 0.03, 1, rng=0)),
    "with no number": table("x,y", CLEAN) + b"\n3,NA\n4,5",
}


@pytest.mark.slow
@pytest.mark.parametrize("words", DOUBTFUL)
def test_a_possible_misread_is_brought_up_under_the_heading(words):
    body = work.estimated(work.read(DOUBTFUL[words], UNASKED))
    assert any(words in alert.text for alert in body.alerts), body.cards[-1].lines


def test_a_clean_file_gets_no_warning():
    assert work.estimated(work.read(table("x,y", CLEAN), UNASKED)).alerts == []


SITES = table(
    'X,Y,site,"a=b"',
    np.concatenate([DEGREES, DEGREES[::2] + 0.003, DEGREES[1::2] + 0.002j]),
    np.repeat(['"north, ""old"""', "south", '"north, ""old"""'], [len(CLEAN), len(CLEAN[::2]), len(CLEAN[1::2])]),
    np.repeat([1, 2], len(CLEAN)),
)
FILTERED = {"where": ["site", 'north, "old"', "a=b", "1"], "degrees": True, "columns": ["X", "Y"]}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "choices", "copied"),
    [
        (FILE, {"name": "Pasted points", "outline": ("", HOLED), "unit": "km"}, {"points", "outline"}),
        (FILE, {"name": "my trees.csv", "window": [5040, "-5,5", 24]}, set()),
        (SITES, {**FILTERED, "window": [9.91, 10.05, 59.955, 60.045], "unit": "degrees"}, set()),
    ],
    ids=["pasted and drawn", "circle", "filters and degrees"],
)
def test_a_saved_scene_shows_the_same_fit(tmp_path, file, choices, copied):
    shown = []

    async def script(browser):
        browser.request(**choices)
        shown.append(await browser.stage("estimate"))

    talk(script, file=file)
    scene = shown[0].scene
    name = scene.copies.get("points", choices.get("name", "trees.csv"))
    (tmp_path / name).write_bytes(file)
    (tmp_path / scene.copies.get("outline", "unused")).write_bytes(HOLED)
    (tmp_path / "talk.md").write_text("\n".join(["# Saved", "link: view=data", *scene.keys]), encoding="utf-8")
    (loaded,) = tour.load(tmp_path / "talk.md", lambda _settings: None).scenes
    again = report(DataView.content(loaded.settings))
    assert (scene.copies.keys(), name in scene.remarks[-1]) == (copied, True)
    assert all(again[key] == report(shown[0])[key] for key in ("n", "beta", "interval", "window"))


@pytest.mark.slow
def test_a_talks_points_are_shared_until_the_viewer_changes_the_window(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/trees.csv").write_bytes(FILE)
    (tmp_path / "talk.md").write_text("# Trees\ndata: data/trees.csv\nwindow: circle:5040,-5,25\n")
    scenes = tour.load(tmp_path / "talk.md", lambda _settings: None)

    async def script(browser):
        body = await browser.stage("estimate")
        assert (body.cards[0].title, body.private, "simulated" in body.note) == ("The speaker’s points", False, False)
        assert report(body)["beta"] == fit(TREES, Circle(5040, -5, 25), 0).beta
        assert points_of(body.cards[0]).tolist() == TREES[abs(TREES - (5040 - 5j)) <= 25].tolist()
        assert body.scene.keys == []
        browser.state.is_speaker = True
        browser.request(file="", window=[5025, 5055, -25, 15])  # its corners are on the circle
        body = await browser.stage("points")
        assert (body.private, body.scene.keys) == (True, ["data: data/trees.csv", "window: 5025,5055,-25,15"])
        browser.request(file="", window=[5025, 5060, -25, 15])
        assert "choose a part" in (await browser.next(messages.Refused)).problem
        browser.conversation.receive(messages.Change(1, {"example": "clustered"}))
        browser.request(file="", window=[0, 50, 0, 50])
        body = await browser.stage("points")
        assert (body.cards[0].title, body.scene.keys) == ("Simulated: clustered", [])
        assert "window was not saved" in body.scene.remarks[0]

    talk(script, scenes=scenes, link=[("scene", "1")])


def test_a_talks_file_is_known_by_its_content():
    first = Settings(view="data", data=1, points=PointFile("a.csv", FILE))
    assert DataView.key(first) == DataView.key(replace(first, points=PointFile("a.csv", bytes(bytearray(FILE)))))
    assert DataView.key(first) != DataView.key(replace(first, points=PointFile("a.csv", FILE + b"1,2")))


def test_a_talk_whose_frames_are_pooled_opens_and_tells_only_the_speaker_which_there_are(tmp_path):
    rows = [
        f"{name},{z.real},{z.imag}" for seed, name in enumerate(["Ada", "Bo"]) for z in simulate(PLOT, 0.01, 1, seed)
    ]
    (tmp_path / "cells.csv").write_text("\n".join(["frame,x,y", *rows]))
    (tmp_path / "talk.md").write_text("# Cells\ndata: cells.csv\n")
    scenes = tour.load(tmp_path / "talk.md", lambda _settings: None)
    (warning,) = scenes.warnings
    assert ("talk.md:2: warning" in warning, "“Ada” and “Bo”" in warning) == (True, True)
    shown = [DataView.content(scenes.scenes[0].settings)]

    async def script(browser):
        shown.append(await browser.stage("asking"))

    talk(script, scenes=scenes, link=[("scene", "1")])
    assert [(body.heading[:10], "Ada" in wire.dumps(body)) for body in shown] == [("No verdict", False)] * 2
