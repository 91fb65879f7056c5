"""The components under `panel serve`."""

import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from dashboard.hosts.server.ports import listen
from ginibre_core import Conditioned, sample, steps
from tests.browser.pictures import assert_heatmap
from tests.harness.server import Server
from tests.harness.toys import TRIANGLE, Annulus

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def apps():
    with listen("127.0.0.1", 0) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "panel", "serve", "examples/app.py", "tests/browser/apps/embedded.py"]
    with Server("--address", "127.0.0.1", command=command, port=port, ready="process id", cwd=ROOT) as server:
        yield server
        assert "Traceback" not in server.output, server.output


def own_plot_title(tab, text):
    tab.page.wait_for_function(
        "(text) => [...Bokeh.documents[0].all_models].some((model) => model.type === 'Title' && model.text === text)",
        arg=text,
    )


@pytest.mark.smoke
def test_the_example_app(new_tab, apps):
    tab = new_tab(apps.url).open(f"{apps.url}app")
    tab.shows(5, 20)
    tab.click("Forward one step")
    own_plot_title(tab, "After 6 points")
    tab.find(".noUi-handle").nth(1).press("ArrowRight")
    tab.shows(6, 21)
    assert_heatmap(tab, list(steps(Conditioned(21, 4), 1))[6].density, 4)
    tab.page.close()


def test_parameters_and_page_follow_each_other_in_a_dark_template(new_tab, apps):
    tab = new_tab(apps.url, bad_network=True, size=(1280, 1300)).open(f"{apps.url}embedded")
    tab.frame = tab.find(".app").first
    tab.shows(4, 9)
    expect(tab.frame).to_have_attribute("data-theme", "dark")
    assert tab.frame.bounding_box()["height"] == pytest.approx(520, abs=1)
    mirror = tab.page.locator(".mirror pre")
    tab.click("Forward one step")
    expect(mirror).to_have_text("conditioned 2.0 5")
    tab.type("radius", 3)
    expect(mirror).to_have_text("conditioned 3.0 5")
    tab.type("n", 11)
    tab.shows(5, 11)
    for label, value, placed in [("Outer N", "12", 5), ("Step", "8", 8)]:
        tab.page.get_by_label(label, exact=True).fill(value)
        tab.press("Enter")
        tab.shows(placed, 12)
    tab.click("Download")
    with tab.page.expect_download(timeout=90_000) as started:
        tab.click("Player as HTML")
    assert started.value.path().read_text("utf-8").endswith("</html>")

    tab.frame = tab.page.locator(".app").nth(1)
    tab.shows(2, 6)
    assert tab.points() == pytest.approx(sample(TRIANGLE, 1)[:2])
    assert [colour[3] for colour in tab.colours([12 + 6j, 10.5 + 7j])] == [255, 0]  # inside the triangle, and beside it
    tab.frame = tab.page.locator(".app").last
    tab.shows(2, len(sample(Annulus(), 1)))
    assert_heatmap(tab, list(steps(Annulus(), 1))[2].density, 3)
    tab.problems[:] = [problem for problem in tab.problems if "fonts.googleapis" not in problem]  # the template's own
    tab.page.close()
