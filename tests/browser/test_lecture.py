"""A whole tour in one file, with a clicker, and inside a real reveal.js deck."""

import io
import os
import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from shutil import copytree

import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from dashboard.cli import main
from dashboard.picture.run import check_step
from dashboard.talks import tour
from ginibre_core import Conditioned, Disc, steps
from tests.browser.pictures import NINE, assert_heatmap
from tests.harness.server import Server

ROOT = Path(__file__).parents[2]
REVEAL = ROOT / "node_modules" / "reveal.js" / "dist"
MARKUP = "</script><img src=x onerror=alert(1)>"
THREE = "model=conditioned&n=3&radius=2&seed=7"
SCENES = [
    f"title: {MARKUP}\nlink: {THREE}&step=1&panel=determinant\nexample link: moved=2:reverse&step=2\n"
    f"text: {MARKUP}\nquestion: Why?\nanswer: Because.",
    "title: Stir\nlink: view=matrix&n=3\ntext: No question here.",
    "title: Coins\nlink: model=disc&radius=2&seed=1&step=3&panel=coins\ntext: Last.\nquestion: How?\nanswer: So.",
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lecture")
    for number, scene in enumerate(SCENES):
        (folder / f"{number}.txt").write_text(scene)
    stops = [f"--stops={stop}" for stop in ("model=disc,conditioned", "n=3,5", "radius=2,3", "seed=0,1")]
    assert main(["export", "--scenes", str(folder), *stops, "-o", str(folder / "lecture.html")]) == 0
    assert main(["export", "--link", f"?{THREE}&step=0", "-o", str(folder / "talk.html")]) == 0
    return folder


@pytest.fixture
def lecture(new_tab, folder):
    return lambda query="", **options: new_tab(folder.as_uri(), offline=True, **options).open(
        f"{(folder / 'lecture.html').as_uri()}?{query}"
    )


def test_a_clicker_goes_through_it_all_and_back(lecture):
    tab = lecture("Present=On&theme=Dark")
    three, disc = list(steps(Conditioned(3, 2), 7)), len(next(steps(Disc(2), 1)).modes)
    assert disc == 4
    expect(tab.find(".app.presenting[data-theme=dark]")).to_be_visible()
    tab.says(".tour h2", MARKUP)
    expect(tab.find("img[src=x]")).to_have_count(0)

    def at(scene, step=None, words=".text"):
        tab.says(".progress-text", f"Scene {scene} of 3")
        expect(tab.find(".app.waiting")).to_have_count(0)
        if step is not None:
            tab.link(scene=str(scene), step=str(step))
        expect(tab.find(".tour .text")).to_be_visible()
        expect(tab.find(".tour .question")).to_be_visible(visible=words != ".text")
        expect(tab.find(".tour .answer")).to_be_visible(visible=words == ".answer")

    first = [(1, 1), (1, 1, ".question"), (1, 2, ".question"), (1, 3, ".question"), (1, 2, ".answer")]
    last = [(3, 3), (3, 3, ".question"), (3, 4, ".question"), (3, 4, ".answer")]
    for place in [*first, (2,), (2,), *last]:
        at(*place)
        if place == (1, 2, ".question"):
            assert_heatmap(tab, three[2].density, 2)
            assert tab.find("[data-slot=ratio]").text_content() == f"{three[2].density(three[3].points[2]):.3f}"
        if place == (1, 2, ".answer"):
            assert tab.points()[:2] == pytest.approx(three[2].points[::-1], abs=1e-6)
        tab.press("PageDown")
    for place in [*reversed(last), (2,), first[-1], first[-2]]:
        at(*place)
        tab.press("PageUp")


@pytest.mark.smoke
def test_the_controls_move_among_the_recorded_stops(lecture):
    tab = lecture("scene=1&step=2", size=(390, 844))
    tab.shows(2, 3)
    tab.find("[data-control=n] [type=range]").press("ArrowRight")
    tab.shows(2, 5)
    tab.find("[data-control=radius] [type=range]").press("ArrowRight")
    seeds = []
    for _ in range(3):
        tab.click("New sample")
        expect(tab.find(".app.waiting")).to_have_count(0)
        seeds.append(tab.find("#seed").input_value())
    assert seeds == ["1", "0", "1"]
    tab.link(n="5", radius="3", seed="1", scene="1", step="2")
    tab.page.reload()
    tab.shows(2, 5)
    assert_heatmap(tab, list(steps(Conditioned(5, 3), 1))[2].density, 3)

    tab.type("n", 77)
    tab.says(".notices", "holds only n = 3, 5")
    for name in ("Place a point", "Check it", "Player as HTML", "Reverse the order"):
        expect(tab.frame.get_by_role("button", name=name, exact=True, include_hidden=True)).to_be_disabled()
    tab.says(".recording", "need the live program")
    tab.click("Play a recorded example")
    tab.link(moved="2:reverse", n="3", seed="7")


@pytest.fixture(params=["file", "http"])
def site(request, folder):
    if not REVEAL.is_dir() and not os.environ.get("CI"):
        pytest.skip("reveal.js is not installed")
    copytree(REVEAL, folder / "reveal", dirs_exist_ok=True)
    frame = re.search(r"```html\n(<iframe.*?)```", (ROOT / "docs/talks.md").read_text("utf-8"), re.DOTALL)[1]
    frames = [frame.replace("step=4", "step=1"), re.sub(r'"talk[^"]*"', '"lecture.html?scene=3&present=1"', frame)]
    slides = "".join(f"<section>{slide}</section>" for slide in ["Before", *frames, "After"])
    (folder / "deck.html").write_text(
        '<link rel="icon" href="data:,"><link rel="stylesheet" href="reveal/reveal.css">'
        f'<div class="reveal"><div class="slides">{slides}</div></div>'
        '<script src="reveal/reveal.js"></script><script>Reveal.initialize({ hash: true })</script>'
    )
    if request.param == "file":
        yield folder.as_uri()
        return
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder)) as host:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        yield f"http://localhost:{host.server_port}"
        host.shutdown()


def test_in_a_reveal_deck_the_keys_are_taken_and_handed_back(new_tab, site):
    tab = new_tab(site)

    def slide(number, keys_in_frame):
        holder = "IFRAME" if keys_in_frame else "BODY"
        tab.page.wait_for_function(
            f"Reveal.getIndices().h === {number} && document.activeElement.tagName === '{holder}'"
        )
        if keys_in_frame:
            tab.frame = tab.page.frame_locator("iframe >> nth=" + str(number - 1))
            expect(tab.find(".app.ready:not([inert])")).to_be_visible()
            tab.page.wait_for_timeout(200)

    tab.page.goto(f"{site}/deck.html")
    slide(0, False)
    tab.press("PageDown")
    slide(1, True)
    for placed in (2, 3):
        tab.press("PageDown")
        tab.shows(placed, 3)
    tab.press("PageDown")
    slide(2, True)
    tab.press("b")
    tab.page.wait_for_function("Reveal.isPaused()")
    tab.press("PageDown", "o")
    tab.page.wait_for_function("!Reveal.isPaused()")
    expect(tab.find(".scenes")).to_be_visible()
    tab.press("Escape")
    assert not tab.page.evaluate("Reveal.isOverview()")
    slide(2, True)
    tab.press("PageDown", "PageDown", "PageDown")
    expect(tab.find(".tour .answer")).to_be_visible()
    with tab.context.expect_page() as opened:
        tab.press("s")
    for key, number in (("PageDown", 3), ("PageUp", 2), ("PageDown", 3)):
        opened.value.wait_for_timeout(300)
        opened.value.keyboard.press(key)
        tab.page.wait_for_function(f"Reveal.getIndices().h === {number}")
    opened.value.close()
    slide(3, False)

    tab.page.goto(f"{site}/deck.html#/1")
    tab.page.reload()  # the deck now opens on the player, before that has loaded
    slide(1, True)
    tab.press("PageUp")
    tab.shows(0, 3)
    tab.press("PageUp")
    slide(0, False)
    tab.press("PageDown")
    slide(1, True)
    tab.click("Forward one step")
    tab.press("Escape")
    slide(1, False)
    tab.press("PageUp")
    slide(0, False)


def test_the_page_saves_a_scene_and_a_lecture_and_shows_a_qr_code(new_tab, tmp_path):
    (tmp_path / "1.txt").write_text("title: One\nlink: view=poisson&n=4\ntext: Hello.")
    with Server("--share", "--scenes", str(tmp_path)) as server:
        tab = new_tab(server.url).open(f"{server.url}?{NINE}&step=4&panel=bound&theme=dark")
        tab.click("Download")
        for name in ("Save as a scene", "This lecture"):
            with tab.page.expect_download(timeout=120_000) as started:
                tab.click(name)
            started.value.save_as(tmp_path / started.value.suggested_filename)
        saved = tour.load(tmp_path / "scene.md", check_step).scenes[0].settings
        assert (saved.n, saved.step, saved.panel, saved.theme) == (9, 4, "bound", "auto")
        tab.press("Escape", "q")
        if handout := re.search(r"room:  (\S+)", server.output):
            expect(tab.find(".share img")).to_be_visible()
            (code,) = zxingcpp.read_barcodes(Image.open(io.BytesIO(tab.page.screenshot())))
            assert code.text == tab.find(".share p").inner_text() == f"{handout[1]}?{NINE}&step=4&panel=bound"
            tab.press("q")
            expect(tab.find(".share")).to_be_hidden()
        else:
            tab.says(".notices", "Only this computer")
        tab.page.close()
    file = (tmp_path / "ginibre-lecture-talk.html").as_uri()
    new_tab(file, offline=True).open(file).says(".tour .text", "Hello.")


def test_the_wrong_algorithm_is_held_for_its_own_scene_alone(new_tab, tmp_path):
    (tmp_path / "talk.md").write_text(f"# Off\nlink: {THREE}&panel=symbols&symbol=e&wrong=1&moved=2:2:0:0&step=2\n")
    stops = [f"--stops={stop}" for stop in ("model=conditioned", "n=3", "radius=2", "seed=0")]
    assert main(["export", "--scenes", str(tmp_path / "talk.md"), *stops, "-o", str(tmp_path / "talk.html")]) == 0
    tab = new_tab(tmp_path.as_uri(), offline=True).open((tmp_path / "talk.html").as_uri())
    tab.says(".card[data-when=wrong] h3", "below 0")
    assert tab.player("shown.frame.levels.includes(65535)")
    tab.click("New sample")
    tab.says("[data-control=wrong] .why", "needs the live program")
    tab.until("player.shown.layer === 'removed'")
    expect(tab.find(".picture .warning")).to_be_hidden()
