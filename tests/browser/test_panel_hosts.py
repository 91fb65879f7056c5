"""The components in each of Panel's usual hosts, with and without its pool of threads."""

import os
import sys
from pathlib import Path

import psutil
import pytest
from playwright.sync_api import expect

from dashboard import StepPlayer
from dashboard.hosts.server.ports import listen
from tests.harness.server import Server

pytestmark = pytest.mark.slow

each_component = pytest.mark.parametrize("kind", ["explorer", "player"])
# For what the page does by itself, where the server's threads have no part.
plain_only = pytest.mark.parametrize("hosts", [{}], ids=["plain"], indirect=True)


@pytest.fixture(scope="module", params=[{}, {"PANEL_NUM_THREADS": "2"}], ids=["plain", "threads"])
def hosts(request):
    with listen("127.0.0.1", 0) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-u", str(Path(__file__).parent / "apps" / "hosts.py")]
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])} | request.param
    with Server(command=command, port=port, ready="Ready at", env=environment) as server:
        yield server
        assert "Traceback" not in server.output, server.output


@pytest.fixture
def enter(new_tab, hosts):
    tabs = []

    def open_tab(name):
        tabs.append(tab := new_tab(hosts.url, bad_network=True, size=(1280, 1300)))
        tab.heard = []
        tab.page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: tab.heard.append(str(frame))))
        tab.page.goto(hosts.url + name)
        return tab

    yield open_tab
    for tab in tabs:
        tab.problems[:] = [problem for problem in tab.problems if "fonts.googleapis" not in problem]  # a template's


def steps_on(tab, total=9):
    """It returns the step that it has reached."""
    expect(tab.frame.get_by_role("status")).to_contain_text(f"of {total} points placed")
    placed = int(tab.frame.get_by_role("status").inner_text().split()[0]) + 1
    tab.click("Forward one step")
    tab.shows(placed, total)
    expect(tab.find(".offline")).to_be_hidden()
    return placed


@each_component
def test_one_instance_outlives_a_reload_and_a_viewer_who_leaves(enter, kind):
    staying, leaving = enter(f"{kind}-one"), enter(f"{kind}-one")
    staying.shows(steps_on(leaving), 9)
    staying.page.reload()
    staying.shows(2, 9)
    leaving.page.close()
    staying.page.wait_for_timeout(4000)  # both old sessions end
    staying.session("change({ seed: 5 })")
    staying.page.wait_for_function("(app) => app.session.content", arg=staying.find(".app").element_handle())
    assert staying.session("settings.seed") == "5"
    steps_on(staying)


def test_a_file_reaches_no_other_viewer_of_the_instance(enter):
    owner, other = enter("explorer-one"), enter("explorer-one")
    for tab in (owner, other):
        tab.page.wait_for_selector(".app.ready")
    file = {"name": "hidden-nests.csv", "mimeType": "text/csv", "buffer": b"x,y\n4242.125,1\n4243,5\n4250,2\n"}
    owner.find("input[aria-label='A file of points']").set_input_files(file)
    owner.says(".cards", "hidden-nests.csv")
    owner.page.wait_for_selector(".gallery:is([data-stage=failed], [data-stage=done])")
    other.says(".cards", "Simulated")
    for secret in ("hidden-nests", "4242.125"):
        assert [secret in "".join(tab.heard) for tab in (owner, other)] == [True, False]


@each_component
@pytest.mark.parametrize("host", ["twice", "twice-apart"])
def test_twice_in_one_layout(enter, kind, host):
    tab = enter(f"{kind}-{host}")
    for mover, follower in [(0, 1), (1, 0)]:
        tab.frame = tab.page.locator(".app").nth(mover)
        placed = steps_on(tab)
        tab.frame = tab.page.locator(".app").nth(follower)
        tab.shows(placed, 9)
    if host == "twice-apart":
        expect(tab.page.locator(".bk-Row:has(.app)")).to_have_count(2)


@each_component
@pytest.mark.parametrize("host", ["function", "template"])
def test_from_a_function_and_in_a_template(enter, kind, host):
    assert steps_on(enter(f"{kind}-{host}")) == 2


@each_component
def test_made_anew_by_a_bound_function(enter, kind):
    tab = enter(f"{kind}-bound")
    steps_on(tab)
    tab.page.get_by_label("Outer N").fill("12")
    tab.press("Enter")
    assert steps_on(tab, 12) == 2


@each_component
@pytest.mark.parametrize("host", ["tabs", "dynamic-tabs"])
def test_in_tabs(enter, kind, host):
    tab = enter(f"{kind}-{host}")
    for placed in (2, 3):
        tab.find(".bk-tab", has_text="Picture").click()
        assert steps_on(tab) == placed
        assert tab.find(".stage .plane").bounding_box()["width"] > 150
        tab.page.wait_for_timeout(300)  # the playhead is reported
        tab.find(".bk-tab", has_text="Words").click()
        expect(tab.page.get_by_text("Some words.")).to_be_visible()


@plain_only
@each_component
@pytest.mark.parametrize(("host", "widths"), [("material-tabs", {960, 1280}), ("beside", {480})])
def test_it_has_a_width_where_the_host_gives_none_and_yields_where_it_does(enter, kind, host, widths):
    """Newer Material tabs give it the whole window."""
    tab = enter(f"{kind}-{host}")
    if host == "material-tabs":
        tab.page.get_by_role("tab", name="Picture").click()
    steps_on(tab)
    assert round(tab.find(".app").bounding_box()["width"]) in widths


@plain_only
def test_a_silent_server_is_not_called_a_kernel(enter, hosts):
    tab = enter("player-function")
    steps_on(tab)
    process = psutil.Process(hosts.process.pid)
    process.suspend()
    try:
        tab.page.wait_for_timeout(1000)  # a reply that is on its way would count as a sign of life
        tab.click("Forward one step")
        tab.says(".offline p:visible", "Waiting for the Panel server")
    finally:
        process.resume()
    expect(tab.find(".offline")).to_be_hidden()


def test_a_saved_page_says_that_it_has_no_python(new_tab, tmp_path):
    StepPlayer().save(tmp_path / "saved.html", resources="inline")
    tab = new_tab(tmp_path.as_uri(), bad_network=True)
    tab.page.goto((tmp_path / "saved.html").as_uri())
    tab.says(".offline p:visible", "has no Python")
    tab.problems[:] = [problem for problem in tab.problems if "cdn.holoviz.org" not in problem]
