"""A talk carries on through a bad network, and no failure ends in a blank page."""

import pytest
from playwright.sync_api import expect

from ginibre_core import Conditioned, steps
from tests.browser.pictures import NINE, assert_heatmap
from tests.harness.server import Server


@pytest.mark.parametrize("fault", ["cut", "silence"])
def test_the_page_resumes_where_it_was(new_tab, relay, fault):
    tab = new_tab(relay.url, bad_network=True).open(f"{relay.url}?n=200&radius=4&seed=0&step=5")
    tab.press("p")
    tab.page.wait_for_function("document.fullscreenElement")
    tab.link(present="1")
    tab.page.wait_for_timeout(500)
    tab.page.mouse.move(*tab.screen(0j))
    tab.page.mouse.wheel(0, -300)
    expect(tab.find(".unzoom")).to_be_visible()
    tab.page.evaluate("window.sameVisit = true")
    getattr(relay, fault)()
    tab.says(".offline:visible", "Reconnecting")
    zoomed = tab.screen(1 + 1j)

    tab.press("End", "ArrowLeft", "d")  # the last step needs no frame, and the one before it has not come
    tab.shows(200, 200)
    tab.page.wait_for_timeout(600)
    assert tab.link(theme="dark")["step"] == "200"
    relay.mend()
    expect(tab.find(".offline")).to_be_hidden()
    tab.shows(200, 200)
    tab.press("ArrowLeft")
    tab.shows(199, 200)
    assert tab.screen(1 + 1j) == zoomed
    assert tab.page.evaluate("window.sameVisit && Boolean(document.fullscreenElement)")
    tab.link(step="199", theme="dark", present="1")
    tab.click("Reset zoom")
    tab.page.wait_for_timeout(500)
    assert_heatmap(tab, list(steps(Conditioned(200, 4), 0))[199].density, 4, uncovered_share=0.5)


@pytest.mark.smoke
def test_a_restarted_server_carries_on_the_tour_and_remembers_the_way_back(new_tab):
    with Server() as first:
        tab = new_tab(first.url, bad_network=True).open(f"{first.url}?{NINE}&step=4")
        tab.session("change({ scene: 3 })")
        tab.shows(13, 16)
        tab.page.evaluate("window.sameVisit = true")
    tab.says(".offline:visible", "Reconnecting")
    with Server(port=first.port):
        expect(tab.find(".offline")).to_be_hidden()
        tab.press("End", "ArrowLeft")
        tab.shows(15, 16)
        tab.click("Leave the tour")
        tab.shows(4, 9)
        assert tab.page.evaluate("window.sameVisit")
        tab.page.close()


@pytest.mark.smoke
def test_a_first_visit_is_small_and_survives_large_cookies(new_tab, relay):
    tab = new_tab(relay.url)
    tab.context.add_cookies([{"name": f"other{n}", "value": "x" * 4000, "url": relay.url} for n in range(10)])
    tab.open(relay.url).shows(5, 16)
    tab.until("player.framesHeld === 3")
    tab.page.wait_for_timeout(1000)
    assert relay.delivered < 1.2e6


def test_it_says_that_it_is_loading(new_tab, relay):
    relay.bytes_a_second = 9000
    tab = new_tab(relay.url)
    tab.page.goto(relay.url, wait_until="commit")
    tab.says("#loading p:visible", "Loading")
    assert relay.delivered < 300_000
    relay.bytes_a_second = None
    tab.shows(5, 16)
    expect(tab.find("#loading")).to_be_hidden()


def test_it_says_that_the_websocket_is_refused_until_it_is_not(new_tab, relay):
    relay.refuses_websockets = True
    tab = new_tab(relay.url, bad_network=True)
    tab.page.goto(relay.url)
    tab.says("#loading p:visible", "WebSocket was refused")
    relay.refuses_websockets = False
    tab.shows(5, 16)


def test_it_names_a_missing_feature(new_tab, server):
    tab = new_tab(server.url)
    tab.context.add_init_script("delete window.DecompressionStream")
    tab.page.goto(server.url)
    tab.says("#loading p:visible", "lacks DecompressionStream")


def test_a_newcomer_to_a_full_room_is_told_so(new_tab):
    with Server("--seats", "1") as server:
        inside = new_tab(server.url).open(server.url)
        outside = new_tab(server.url, bad_network=True)
        assert outside.page.goto(server.url).status == 503
        outside.says("#loading p:visible", "The room is full")
        inside.type("n", 7)
        inside.shows(5, 7)
        inside.page.close()
        outside.page.wait_for_timeout(500)
        outside.open(server.url).page.close()


@pytest.mark.smoke
def test_bokehjs_still_has_the_private_names_that_the_page_uses(visit):
    assert visit().find(".app").evaluate("(app) => ginibreMissingInternals(app.player.plane.view)") == []


def test_with_no_line_a_panel_is_marked_out_of_date_and_an_answer_gets_its_example_later(new_tab, relay):
    tab = new_tab(relay.url, bad_network=True).open(f"{relay.url}?tour=why&scene=6&present=1")
    cells = tab.find("[data-panel=determinant] .cells span")
    expect(cells).to_have_count(4)
    tab.until("player.framesHeld === 3")
    relay.cut()
    tab.says(".offline:visible", "Reconnecting")
    tab.click("Forward one step")
    tab.shows(3, 9)
    expect(tab.find("[data-panel=determinant].stale")).to_be_visible()
    tab.press("PageDown", "PageDown")
    expect(tab.find(".tour .answer")).to_be_visible()
    relay.mend()
    tab.link(moved="2:2:0.1:-0.44", step="2", stage="answer")
    expect(cells).to_have_text(["0.32"] * 4)
    expect(tab.find(".stale")).to_have_count(0)
