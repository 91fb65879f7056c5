"""The site, from a plain host under a sub-path that gives every file the wrong type."""

import gzip
import io
import json
import re

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from dashboard.cli import main as ginibre
from dashboard.hosts.site.folder import LOCK
from dashboard.picture import frames
from dashboard.picture.run import Run
from dashboard.protocol import wire
from dashboard.protocol.messages import Ask
from dashboard.state import link
from dashboard.tabs import VIEWS
from ginibre_core import Conditioned, sample
from tests.harness.chromium import executable
from tests.harness.host import Host
from tests.harness.page import Tab

TALK = """# First words
link: n=9&radius=3&seed=4
steps: 0-2

A formula: $e^{i\\pi}$.

# The masts
data: masts.csv
columns: x, y

They repel.

# Many
link: n=1001&seed=1
"""
SECRET = "a-column-that-stays-at-home"
USUAL = "view=sampler&topic=main&model=conditioned&n=16&radius=4&beta=1&mode=steps&proposal=mixture&placed=&moved="


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    home = tmp_path_factory.mktemp("talk")
    rows = [f"{z.real},{z.imag},{SECRET}{k}" for k, z in enumerate(sample(Conditioned(30, 5), 0))]
    (home / "masts.csv").write_text("\n".join(["x,y,owner", *rows]))
    (home / "talk.md").write_text(TALK)
    assert ginibre(["site", str(home / "site"), "--scenes", str(home / "talk.md")]) == 0
    return home / "site"


@pytest.fixture
def host(folder):
    with Host(folder) as serving:
        yield serving


@pytest.fixture
def tab(new_tab, host):
    # Stopping a long job shows in the console as a failed request. One to another host is still a problem.
    return new_tab(host.url, bad_network=True)


@pytest.fixture(scope="module")
def started(browser, folder):
    """One tab, with Python running, for the cases of a test that sets all that it relies on."""
    with Host(folder) as host:
        tab = Tab(browser, host.url)
        with tab.context:
            yield live(tab.open(outside(host)))
    tab.forgive_network_errors()
    assert tab.problems == []


def outside(host):
    """The opening sample, since the bare address opens the talk."""
    return f"{host.url}?scene=0"


def live(tab):
    tab.page.wait_for_selector(".app .python[hidden]", state="attached", timeout=90_000)
    return tab


def content_of(tab, changes):
    tab.session(f"change({json.dumps(changes)})")
    tab.until("app.session.content && !app.session.content.tally?.running")
    return tab.session("content")


def assert_alike(ours, theirs, where="content"):
    if isinstance(theirs, dict) and {"peak", "data"} <= theirs.keys():
        assert ours["peak"] == pytest.approx(theirs["peak"], rel=1e-8)
        assert np.abs(frames.unpacked(ours["data"]) - frames.unpacked(theirs["data"])).max() <= 1, where
    elif isinstance(theirs, dict):
        for name in theirs.keys() - {"first", "image", "m", "adjoint"}:
            assert_alike(ours[name], theirs[name], f"{where}.{name}")
    elif isinstance(theirs, list):
        for one, other in zip(ours, theirs, strict=True):
            assert_alike(one, other, where)
    else:
        assert ours == (pytest.approx(theirs, rel=1e-7, abs=1e-8) if isinstance(theirs, float) else theirs), where


def downloaded(tab, name):
    if not tab.find("dialog.downloads[open]").count():
        tab.click("Download")
    with tab.page.expect_download() as download:
        tab.click(name)
    return download.value.path().read_bytes()


def test_each_link_shows_what_a_server_would(tab, host):
    live(tab.open(outside(host)))
    for query in [
        f"seed={2**128 - 1}",
        "model=truncated&n=300&seed=1",
        "model=truncated-disc&n=40&radius=5&proposal=uniform",
        "model=disc&radius=6&beta=0.3&placed=2:0.5:-1",
        "model=disc&radius=0.001",
        "model=disc&radius=20&beta=0.01",
        "n=30&radius=1000&moved=4:2:0.5:-1,3:reverse",
        "n=600",
        "model=legendre&n=30&placed=1:0.9:-0.2",
        "model=waves&n=600",
        "model=hyperbolic&radius=5",
        "view=check&model=waves",
        "view=poisson&model=disc&radius=8",
        "view=poisson&topic=thinning&beta=0.4",
        "view=poisson&topic=masts&beta=0.7",
        "view=check&model=disc&samples=60",
        "view=check&model=truncated&n=30&samples=25",
        "view=compare",
        "view=matrix",
        "view=matrix&topic=law",
        *(f"view=paper&figure={figure}&n=9" for figure in (1, 2, 3, 4)),
    ]:
        changes = dict(link.split(f"{USUAL}&seed=7&{query}"))
        settings = link.strictly(list(changes.items()))
        expected = json.loads(wire.dumps(VIEWS[settings.view].content_or_refusal(settings)))
        assert_alike(content_of(tab, changes), expected, query)
    expect(tab.find(".notices")).not_to_contain_text("could not")


@pytest.mark.parametrize("query", ["model=disc&radius=3&beta=0.8&seed=2", "n=6", "model=legendre", "model=hyperbolic"])
def test_every_question_about_a_run_gets_the_servers_answer(started, query):
    changes = dict(link.split(f"{USUAL}&seed=0&{query}"))
    content_of(tab := started, changes)
    run = Run(link.strictly(list(changes.items())).sample)
    questions = [{"topic": topic, "index": 2, "x": 0.3, "y": -1.0} for topic in VIEWS["sampler"].answers]
    questions += [{"topic": "frame", "index": 2, "layer": layer} for layer in ("removed", "mode", "ring", "wrong")]
    questions += [
        {"topic": "determinant", "index": run.count},
        {"topic": "frame", "box": [0.0, 1.0, 0.0, 1.0]},
        {"topic": "dragged", "index": 3, "dragged_to": (1, 1)},
    ]
    for question in questions:
        expected = VIEWS["sampler"].answers[question["topic"]](run, Ask.about(**question))
        ours = tab.session(f"ask(app.session.content, {question['topic']!r}, {json.dumps(question)})")
        assert_alike(ours, json.loads(wire.dumps(expected)), str(question))


def test_the_built_in_tours_show_every_scene(tab, host):
    live(tab.open(outside(host)))
    for tour in ("why", "further"):
        for scene in range(1, tab.page.evaluate(f"ginibreSite.scenes.{tour}.length") + 1):
            tab.session(f"change({{ tour: '{tour}', scene: {scene} }})")
            tab.until(f"app.session.content && app.session.settings.scene === {scene}")
            assert tab.find(".notices").inner_text() == ""


@pytest.mark.smoke
def test_the_opening_run_steps_before_python_and_goes_on_after(tab, host):
    host.gate.clear()
    tab.open(f"{outside(host)}&theme=dark").shows(5, 16)
    tab.says(".python", "Python")
    tab.press("ArrowRight", "ArrowRight")
    tab.shows(7, 16)
    tab.page.reload()  # at the address that the page has written
    tab.shows(7, 16)
    assert tab.points() == pytest.approx(sample(Conditioned(16, 4), 0)[:7])
    tab.page.mouse.click(*tab.screen(0j))
    tab.says(".notices", "still starting")
    tab.page.mouse.click(*tab.screen(2j))
    tab.press("Shift")
    host.gate.set()
    live(tab).shows(9, 16)
    assert tab.points()[7:] == pytest.approx([0, 2j], abs=0.02)
    assert tab.link(step="9")["theme"] == "dark"


def test_the_tours_words_step_before_python_and_no_change_is_lost(tab, host):
    host.gate.clear()
    tab.open(outside(host)).type("n", 25)
    tab.find("[data-action=tour]").click()
    tab.says(".tour h2", "First words")
    expect(tab.find(".tour .text svg")).to_be_visible()
    tab.press("PageDown")
    tab.says(".tour h2", "The masts")
    tab.press("PageUp")
    tab.says(".tour h2", "First words")
    tab.type("radius", 2)
    host.gate.set()
    live(tab).shows(2, 9)
    assert tab.link(radius="2")["scene"] == "1"
    tab.find("[data-action=tour]").click()
    tab.shows(5, 25)


def test_another_link_waits_for_python_and_shows_no_other_sample(tab, host):
    host.gate.clear()
    tab.page.goto(f"{host.url}?n=9&seed=3&step=2")
    expect(tab.find("#loading .python progress")).to_be_visible()
    assert not tab.find(".app.ready").count()
    tab.press("ArrowRight")
    host.gate.set()
    live(tab).shows(3, 9)


def test_a_long_job_shows_progress_and_gives_way_to_a_slider(tab, host):
    live(tab.open(outside(host)))
    tab.type("n", 1000)
    tab.says("label.busy", "of 1000")
    tab.type("n", 9)
    tab.shows(5, 9)
    tab.find(".app").evaluate("(app) => app.session.ask(app.session.content, 'coins')")
    tab.type("n", 1000)
    tab.says("label.busy", "of 1000")  # the job was stopped, or the cache would have had its result


def test_a_sample_past_the_limit_is_refused_unless_a_scene_asks_for_it(tab, host):
    live(tab.open(f"{host.url}?n=3000&seed=2")).says(
        ".notices", "at most 1,000 points, not 3,000. Showing Conditioned, N = 16"
    )
    tab.shows(5, 16)
    tab.type("n", 20)
    tab.shows(5, 20)
    tab.type("n", 1001)
    tab.says(".notices", "not 1,001")
    expect(tab.find("#n")).to_have_value("20")
    tab.session("change({ model: 'disc', radius: 100 })")
    tab.says(".notices", "at most 1,000 points, and a Disc of radius 100")
    assert content_of(tab, {"scene": 3})["count"] == 1001


@pytest.mark.parametrize(
    ("death", "words"), [("self.close()", "Python stopped"), ("throw Error('out of memory')", "of memory")]
)
def test_a_dead_worker_starts_again_at_the_same_link(tab, host, death, words):
    live(tab.open(f"{host.url}?n=9&seed=3&step=2"))
    tab.page.workers[0].evaluate(f"setTimeout(() => {{ {death}; }})")
    tab.session("change({ n: 10 })")
    tab.says(".notices", words)
    live(tab).shows(2, 10)
    assert tab.points() == pytest.approx(sample(Conditioned(10, 4), 3)[:2])
    if death == "self.close()":
        return  # a second death takes one path, whatever the first was
    tab.page.workers[-1].evaluate("setTimeout(() => { throw Error('again'); })")
    tab.says(".python [data-when=failed]", "again")  # and it does not go round and round
    tab.problems.clear()
    tab.click("Try again")
    live(tab).type("n", 11)
    tab.shows(2, 11)


def test_a_second_visit_fetches_none_of_python(browser, host, tmp_path):
    """A private window's cache is too small, so this one keeps it on the disk."""
    launch = browser.browser_type.launch_persistent_context
    with launch(tmp_path, executable_path=executable()) as context:
        for _visit in range(2):
            host.requests.clear()
            (page := context.new_page()).goto(host.url)
            page.wait_for_selector(".app .python[hidden]", state="attached", timeout=90_000)
            page.close()
    assert not [path for path in host.requests if path.endswith(".bin")]


def test_from_a_disk_it_says_what_to_do_and_still_steps(new_tab, folder):
    tab = new_tab("file://").open((folder / "index.html").as_uri())
    expect(tab.find(".python [data-when=disk]")).to_be_visible()
    tab.type("n", 9)
    tab.says(".notices", "nothing was changed")
    expect(tab.find("#n")).to_have_value("16")
    tab.click("Forward one step")
    tab.shows(6, 16)


def test_without_webassembly_it_says_so(tab, host):
    tab.context.add_init_script("delete window.WebAssembly")
    tab.page.goto(f"{host.url}?n=9")
    expect(tab.find("#loading [data-when=no-wasm]")).to_be_visible()
    tab.page.get_by_role("link", name="Show the opening sample").click()
    tab.shows(5, 16)


def test_a_missing_file_is_named_and_can_be_tried_again(tab, host):
    host.lost.add("libraries")
    tab.open(outside(host))
    expect(tab.find(".python [data-when=missing]")).to_contain_text("libraries-zip.bin")
    host.lost.clear()
    tab.click("Try again")
    live(tab).type("n", 9)
    tab.shows(5, 9)
    host.lost.add("bokeh.js")
    tab.page.reload()
    expect(tab.find("#loading .unfetched")).to_be_visible()


def test_after_a_crash_it_keeps_the_opening_run_and_asks(tab, host):
    tab.context.add_init_script("addEventListener('pagehide', (event) => event.stopImmediatePropagation())")
    with tab.page.expect_worker():
        tab.page.goto(outside(host))
    host.requests.clear()
    tab.page.reload()  # as in a crash, the page hears nothing of its end
    expect(tab.find(".app .python [data-when=crashed]")).to_be_visible()
    tab.shows(5, 16)
    assert not [path for path in host.requests if path.endswith(".bin")]
    tab.click("Try again")
    live(tab).page.reload()
    live(tab)


def test_the_files_that_it_can_make_and_the_words_for_the_rest(tab, host):
    live(tab.open(f"{host.url}?n=9&seed=3&step=4")).shows(4, 9)
    x, y = np.loadtxt(io.BytesIO(downloaded(tab, "Points as CSV")), delimiter=",", skiprows=1).T
    assert x + 1j * y == pytest.approx(sample(Conditioned(9, 4), 3), abs=1e-11)
    colours = Image.open(io.BytesIO(downloaded(tab, "This step as PNG"))).convert("RGB").getcolors(10**6)
    assert {(0xE5, 0x32, 0x2D), (0x44, 0x01, 0x54)} <= {colour for _count, colour in colours}  # a point, and its hole
    expect(tab.page.get_by_role("button", name="Animation as MP4")).to_be_disabled()
    tab.find(".needs-program button").click()
    address = re.search(r'pip install "(.*)"', tab.find("dialog.install").inner_text())[1]
    assert tab.page.request.get(address).ok
    tab.press("Escape", "Escape")
    tab.click("QR code")
    tab.says("dialog.share p", f"{host.url}?model=conditioned&n=9&radius=4&seed=3&step=4")


def test_a_talks_fit_and_the_examples_are_recorded(tab, host, folder):
    live(tab.open(f"{host.url}?scene=2")).says(".data .staged", "The speaker’s points")
    tab.page.wait_for_selector(".gallery[data-stage=done]")
    assert downloaded(tab, "This view as CSV").count(b"\n") > 30
    tab.press("Escape")
    tab.says(".data .recorded", "needs the installed program")
    assert content_of(tab, {"example": "clustered"})["heading"].startswith("The points cluster")
    for path in folder.rglob("*.*"):
        data = path.read_bytes()
        assert SECRET.encode() not in (gzip.decompress(data) if path.suffix == ".bin" else data)
        assert str(folder.parent).encode() not in (gzip.decompress(data) if path.suffix == ".bin" else data)


def test_a_phone_taps_a_point_in(new_tab, host):
    tab = new_tab(host.url, size=(390, 844), has_touch=True, is_mobile=True).open(outside(host))
    live(tab).page.touchscreen.tap(*tab.screen(0j))
    tab.shows(6, 16)
    assert tab.page.evaluate("document.documentElement.scrollWidth") == 390


def test_no_name_would_be_dropped_by_github_pages_and_each_licence_is_there(folder):
    assert not [path for path in folder.rglob("*") if path.name[0] in "_.#~" and path.name != LOCK]
    licences = next(folder.glob("*/licences.txt")).read_text(encoding="utf-8")
    for words in ("Mozilla Public License Version 2.0", "PYTHON SOFTWARE FOUNDATION", "NumPy Developers", "bokeh-"):
        assert words in licences


def test_before_python_what_must_wait_says_so_and_is_then_done(tab, host):
    host.gate.clear()
    tab.open(outside(host)).click("Determinant")
    tab.says("[data-panel=determinant] .awaited:visible", "once Python has started")
    tab.type("n", 9)
    expect(tab.find(".awaiting")).to_be_visible()
    tab.click("Copy link")
    tab.says(".notices", "Nothing was copied")
    tab.press("q", "Escape")
    tab.click("Download")
    tab.click("Save as a scene")
    with tab.page.expect_download(timeout=90_000) as download:
        host.gate.set()
    assert "n=9" in download.value.path().read_text()
    expect(live(tab).find(".awaited:visible, .awaiting:visible, dialog.share[open]")).to_have_count(0)


@pytest.mark.parametrize(("key", "step", "placed"), [("ArrowRight", "7", True), ("u", "5", False)])
def test_a_key_after_an_early_click_acts_after_it(tab, host, key, step, placed):
    host.gate.clear()
    tab.open(outside(host)).page.mouse.click(*tab.screen(0j))
    tab.press(key)
    tab.session("on('settings', ({ placed }) => (window.wasPlaced ||= placed.length)) && 0")
    host.gate.set()
    live(tab).until(f"window.wasPlaced && player.shown.step === {step} && app.session.content === player.shown.run")
    assert ("placed" in tab.link(step=step)) == placed
    expect(tab.find(".notices .notice")).to_have_count(0)


def test_an_early_click_outlasts_an_early_drag(tab, host):
    host.gate.clear()
    tab.open(outside(host)).page.mouse.click(*tab.screen(0j))
    tab.says(".notices", "still starting")
    first, *others = tab.points()
    tab.page.mouse.move(*tab.screen(first))
    tab.page.mouse.down()
    tab.page.mouse.move(*tab.screen(2j), steps=3)
    tab.page.mouse.up()
    host.gate.set()
    live(tab).shows(6, 16)
    assert tab.points() == pytest.approx([2j, *others, 0], abs=0.02)


@pytest.mark.parametrize(("away", "back"), [("view: 'matrix'", "view: 'sampler'"), ("scene: 1", "scene: 0")])
def test_an_early_click_outlasts_a_visit_elsewhere(tab, host, away, back):
    host.gate.clear()
    tab.open(outside(host)).page.mouse.click(*tab.screen(0j))
    tab.says(".notices", "still starting")
    tab.session(f"change({{ {away} }})")
    tab.press("d")
    host.gate.set()
    live(tab).until("app.session.content")
    assert tab.link(theme="dark").keys() & {"view", "scene"}
    tab.session(f"change({{ {back} }})")
    tab.shows(6, 16)
    assert tab.points()[5] == pytest.approx(0, abs=0.02)


def test_a_slow_start_leaves_nothing_over_the_heatmap(tab, host):
    slow = """const listen = Object.getOwnPropertyDescriptor(Worker.prototype, "onmessage").set;
    Object.defineProperty(Worker.prototype, "onmessage", { set(hear) { listen.call(this, ({ data }) => {
      const { kind, view, edition, client } = JSON.parse(data.text ?? "{}");
      const progress = { kind: "progress", view, edition, client, done: 0, total: 0 };
      if (kind === "content") hear({ data: { text: JSON.stringify(progress) } });
      hear({ data });
    }); } });"""
    tab.context.add_init_script(slow)
    host.gate.clear()
    tab.open(outside(host)).shows(5, 16)
    host.gate.set()
    live(tab).session("ask(app.session.content, 'coins')")
    assert not tab.find(".busy:visible").count()


@pytest.mark.parametrize("query", ["view=compare&n=1000&radius=31", "view=check&n=500"])
def test_other_views_give_way_too(tab, host, query):
    tab.page.goto(f"{host.url}?{query}")
    tab.page.wait_for_selector(".busy:not(.awaiting):visible", timeout=90_000)
    tab.session("on('content', (content) => content && (window.first ??= content.view)) && 0")
    tab.session("change({ view: 'sampler', n: 9, radius: 3 })")
    tab.shows(5, 9)
    assert tab.page.evaluate("window.first") == "sampler"


def test_a_stored_page_says_when_the_host_has_a_newer_one(tab, host, folder):
    old = (folder / "index.html").read_text(encoding="utf-8")
    tab.page.route(host.url, lambda route: route.fulfill(content_type="text/html", body=old), times=1)
    tab.context.route(host.url, lambda route: route.fulfill(body=old.replace("/data.js", "0/data.js")))
    tab.open(host.url).says(".notices", "Reload the page")
