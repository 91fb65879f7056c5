import asyncio
import base64
import csv
import io
import json
import tempfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dashboard import export
from dashboard.export.points import csv_text
from dashboard.export.private import file_of
from dashboard.jobs.cache import CACHE
from dashboard.protocol import messages, wire
from dashboard.state.settings import DECLARED, Settings
from dashboard.state.transitions import revise
from dashboard.your_points import content, examples, upload, view, work
from dashboard.your_points.subject import Chosen, Subject
from dashboard.your_points.view import DataView
from dashboard.your_points.windows import typed_window
from ginibre_core import Polygon, Rectangle, fit, read_points, simulate
from ginibre_core.reading.limits import MAX_BYTES
from tests.dashboard.your_points.examining import FILE, PLOT, TREES, points_of, talk


@pytest.fixture(autouse=True)
def few_simulations(monkeypatch):
    monkeypatch.setattr(view, "SIMULATIONS", 19)


@pytest.mark.parametrize(
    ("name", "verdict"),
    [("repelling", "points repel"), ("independent", "no clear repulsion"), ("clustered", "cluster")],
)
@pytest.mark.slow
def test_each_example_is_labelled_and_gets_its_own_verdict(name, verdict):
    body = DataView.content(Settings(view="data", example=name))
    assert verdict in body.heading
    assert [card.__struct_config__.tag for card in body.cards] == ["plane"] * 3 + ["chart"] * 2 + ["notes"]
    assert "Simulated" in body.cards[0].title
    assert "simulated" in body.reports[".txt"]
    assert all(examples.WINDOW.contains(points_of(card)).all() for card in body.cards[:3])
    assert name in DECLARED["example"].kind.options


@pytest.mark.slow
def test_a_file_gets_the_fit_of_the_library_stage_by_stage_and_leaves_no_trace(monkeypatch, caplog):
    monkeypatch.setattr(tempfile, "mkdtemp", None)
    held = CACHE.bytes_held

    async def script(browser):
        browser.request(window=[5000, "5080,0", -30, 20], name="=1+1.csv")
        body = await browser.stage("done")
        assert [said.body.stage for said in browser.of(messages.Content)] == ["file", "points", "estimate", "done"]
        expected, report = fit(TREES, PLOT, 19, content.SEED), json.loads(body.reports[".json"])
        assert (report["beta"], report["p_fit"], body.heading) == (expected.beta, expected.p_fit, expected.verdict)
        observed = body.cards[4].series["simulation"]
        assert observed.x + observed.y == pytest.approx(expected.envelope.observed)

        browser.conversation.receive(messages.Download(1, ".csv"))
        assert (await browser.next(messages.Made)).address is None
        browser.conversation.receive(messages.More(1))
        text = base64.b64decode((await browser.next(messages.Piece)).base64).decode("utf-8-sig")
        rows = [row for row in csv.DictReader(io.StringIO(text)) if row["card"] == "1"]
        assert {row["title"] for row in rows} == {"'=1+1.csv"}
        assert [complex(float(row["x"]), float(row["y"])) for row in rows] == TREES.tolist()

    talk(script)
    assert CACHE.bytes_held <= held
    assert not caplog.text


@pytest.mark.slow
def test_the_last_window_wins_and_cancel_stops_the_work():
    async def script(browser):
        browser.request()
        assert "Guessed" in (await browser.stage("points")).window.about
        for right in (5030, 5040, 5060):
            browser.request(window=[5000, right, -30, 20])
        before = len(browser.heard)
        body = await browser.stage("estimate")
        assert json.loads(body.reports[".json"])["n"] == (TREES.real <= 5060).sum()
        browser.send(messages.Halt)
        await asyncio.sleep(0)
        assert len(browser.conversation._views["data"].tasks) == 0
        assert {said.body.request for said in browser.heard[before:] if isinstance(said, messages.Content)} == {4}
        assert len(browser.of(messages.NeedBytes)) == 1

    talk(script)


@pytest.mark.slow
def test_ambiguous_columns_are_asked_for_and_a_bad_choice_can_be_mended():
    rows = [f"{z.real},{z.imag},{abs(z)},{'oak' if k % 2 else 'elm'}" for k, z in enumerate(TREES)]

    async def script(browser):
        browser.request()
        assert (await browser.stage("asking")).choices.available == ("a", "b", "c")
        browser.request(columns="aa")
        body = await browser.stage("asking")
        assert "two different columns" in body.cards[0].title
        assert body.choices.available == ("a", "b", "c")
        browser.request(columns="ab", where=["tree", "oak"])
        body = await browser.stage("points")
        assert points_of(body.cards[0]).tolist() == TREES[1::2].tolist()
        assert body.choices.kinds == [("tree", ("elm", "oak"))]

    talk(script, file="\n".join(["a,b,c,tree", *rows]).encode())


@pytest.mark.slow
def test_geojson_in_pixels_is_asked_about_with_the_control_that_reads_it():
    async def script(browser):
        browser.request()
        body = await browser.stage("asking")
        assert (body.choices.may_be_degrees, body.cards[0].note) == (True, "Choose under “They are”.")
        browser.request(degrees=False)
        assert points_of((await browser.stage("points")).cards[0]).tolist() == TREES.tolist()

    talk(script, file=json.dumps({"type": "MultiPoint", "coordinates": [[z.real, z.imag] for z in TREES]}).encode())


@pytest.mark.slow
def test_one_piece_is_on_its_way_at_a_time_and_the_servers_room_is_bounded(monkeypatch):
    async def script(browser):
        browser.request()
        first = await browser.next(messages.NeedBytes)
        await asyncio.sleep(0.05)
        assert browser.of(messages.NeedBytes) == [first]
        assert first.end < len(browser.file)
        browser.send(messages.Upload, 1, 0, "c2hvcnQ=")
        assert "did not arrive whole" in (await browser.stage("failed")).cards[0].title

        browser.request(file="2", size=MAX_BYTES + 1)
        assert "50,000,000 bytes" in (await browser.stage("failed")).cards[0].title
        monkeypatch.setattr(upload, "ROOM_BYTES", MAX_BYTES)
        with upload.room_for(MAX_BYTES):
            browser.request(file="3", size=2 * upload.SMALL_BYTES)
            assert "busy" in (await browser.stage("failed")).cards[0].title
        assert browser.of(messages.NeedBytes) == [first]

        browser.request(file="4")
        assert points_of((await browser.stage("points")).cards[0]).tolist() == TREES.tolist()

    talk(script, file=b"# a comment\n" * 9000 + FILE)


def test_a_failure_on_the_server_keeps_the_file_out_of_the_log(monkeypatch, caplog):
    async def broken(*_arguments, **_options):
        raise KeyError("secret place")

    async def script(browser):
        browser.request()
        assert "secret place" in (await browser.stage("failed")).cards[0].title

    monkeypatch.setattr(view, "in_process", broken)
    talk(script)
    assert "KeyError" in caplog.text
    assert "secret" not in caplog.text


@pytest.mark.slow
def test_a_large_pattern_is_shown_by_a_close_up_and_first_estimated_in_its_middle(monkeypatch):
    monkeypatch.setattr(work, "FIRST_POINTS", 200)
    z = simulate(Rectangle(5e5, 5.3e5, 0, 1e4), 1e5 / 3e8, 0, rng=0)
    subject = Subject(read_points(csv_text(z).encode()))
    body = work.estimated(subject)
    overview, close_up, twin, poisson = body.cards[:4]
    assert len(overview.x) == content.MOST_DRAWN
    assert set(points_of(close_up)) == set(z[Polygon(close_up.plane.edge[0]).contains(z)])
    assert close_up.plane == twin.plane == poisson.plane
    assert 170 < len(twin.x) < 330
    assert "first estimate" in body.reports[".txt"]
    assert len(wire.dumps(body)) < 250_000  # a ping waits behind it


@pytest.mark.parametrize(
    ("text", "window", "problem"),
    [
        (b"x,y\n1,1\n", None, "too few points"),
        (b"x,y\n1,1\n2,2\n3,3\n4,4\n", None, "on one line"),
        (FILE, Rectangle(0, 1, 0, 1), "too few points"),
    ],
)
def test_points_that_cannot_be_fitted_are_still_shown(text, window, problem):
    reading = read_points(text)
    body = work.estimated(Subject(reading, window and Chosen(window)))
    assert problem in body.heading
    assert points_of(body.cards[0]).tolist() == reading.points.tolist()


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(st.tuples(*[st.floats(-1e12, 1e12).map(lambda x: round(x, 6))] * 2), min_size=1, max_size=6))
def test_any_points_get_a_picture_that_holds_them(pairs):
    z = np.array([complex(*pair) for pair in pairs])
    card = content.unfitted(Subject(read_points(csv_text(z).encode()))).cards[0]
    box = Rectangle(*card.plane.box)
    assert box.contains(z).all()
    assert 0.2 < box.width / box.height < 5


@pytest.mark.parametrize(
    ("texts", "problem"),
    [
        (["0", "1", "", "1"], "“y from” must be"),
        (["2", "1", "0", "1"], "not from 2 to 1"),
        (["0"], "four sides"),
        (["0", "0", "-1"], "above 0, not -1"),
        (["0", "", "1"], "“centre y” must be"),
    ],
)
def test_a_bad_window_is_named(texts, problem):
    with pytest.raises(ValueError, match=problem):
        typed_window(texts)


@pytest.mark.parametrize(("fitted", "used"), [(0, 0.01), (0.004, 0.01), (0.012, 0.01), (0.678, 0.68), (1, 1)])
def test_the_sampler_steps_at_any_fitted_beta(fitted, used):
    revised, notices = revise(Settings(view="data", mode="whole"), content._to_sampler(fitted).changes)
    assert (revised.view, revised.model, revised.beta, revised.stepping, notices) == ("sampler", "disc", used, True, [])


@pytest.mark.filterwarnings("error")
def test_a_figure_of_own_points_names_no_link():
    body = work.estimated(Subject(read_points(FILE, name="樹 $x^$.csv")))
    svg = file_of(export.Request(Settings(view="data"), ".svg", content=body), "No link", lambda *_: None).decode()
    assert "樹 $x^$.csv" in svg
    assert "No link" in svg
    assert "view=data" not in svg
