"""One action places or moves one point, and Undo takes back one action."""

import pytest
from playwright.sync_api import expect

from tests.browser.pictures import NINE
from tests.browser.test_determinant import POINTS, drag, exact
from tests.browser.test_hands import PHONE

THREE = "5:0:0,6:1:1,7:-2:1"


def test_undo_brings_back_the_points_that_a_click_covered_even_after_a_reload(visit):
    tab = visit(f"step=2&placed={THREE}")
    tab.page.mouse.click(*tab.screen(-1 - 1j))
    tab.press("u")  # at once, before the point has landed
    tab.page.mouse.click(*tab.screen(1 - 1j))
    tab.shows(3, 16)
    assert tab.points()[2] == pytest.approx(1 - 1j, abs=0.05)
    tab.link(step="3")
    tab.page.reload()
    tab.shows(3, 16)
    tab.press("u")
    tab.link(step="2", placed=THREE, moved=None)
    tab.press("u", "u")
    tab.link(step="6", placed="5:0:0")


def test_two_drags_of_one_point_are_undone_one_by_one_and_gram_schmidt_follows_them(visit):
    tab = visit(f"{NINE}&step=4&panel=symbols&symbol=height")
    for count, (start, end) in enumerate([(POINTS[1], -0.5 + 0.5j), (-0.5 + 0.5j, 0.5j)], 1):
        drag(tab, start, end)
        tab.until(f"Math.hypot(player.shown.preview?.x - {end.real}, player.shown.preview?.y - {end.imag}) < 0.015")
        shown = tab.player("shown.preview.determinant.determinant")
        assert float(shown) == pytest.approx(exact(tab.points()[:4]), rel=6e-3)
        expect(tab.find(".height [data-part=determinant]")).to_have_text(shown)
        tab.page.mouse.up()
        tab.until(f"!player.shown.preview && app.session.settings.moved.length === {count}")
    tab.press("u")
    tab.until("player.shown.run.x[1] < -0.4")
    assert tab.points()[1] == pytest.approx(-0.5 + 0.5j, abs=0.02)


@pytest.mark.parametrize("options", [{}, PHONE], ids=["mouse", "finger"])
def test_closing_a_menu_and_a_double_click_place_nothing_and_undo_is_in_sight(visit, options):
    tab = visit(f"{NINE}&step=3", **options)
    touch = tab.page.touchscreen.tap if options else tab.page.mouse.click
    tab.find(".menu summary", has_text="Help").click()
    touch(*tab.screen(-0.3 - 1.7j))
    expect(tab.find(".menu[open]")).to_have_count(0)
    tab.page.mouse.dblclick(*tab.screen(1j))
    touch(*tab.screen(-1 + 0.5j))
    tab.shows(4, 9)
    assert tab.points()[3] == pytest.approx(-1 + 0.5j, abs=0.05)
    undo = tab.frame.get_by_role("button", name="Undo")
    expect(undo).to_be_in_viewport()
    undo.click()
    tab.link(step="3", placed=None)


def test_tab_passes_the_formula_and_leaves_the_open_panel(visit):
    tab = visit(f"{NINE}&step=4&panel=symbols&symbol=height")
    tab.find(".speed").focus()
    for _ in range(tab.find(".formula [data-symbol]:visible").count() + 1):
        tab.press("Tab")
        assert tab.session("settings.symbol") == "height"
    expect(tab.find("[data-action=algorithm]")).to_be_focused()


def test_a_slow_double_click_takes_its_point_back_and_a_key_comes_after_the_click(visit):
    tab = visit(f"{NINE}&step=3&placed=0:1:1&zoom=2:0:0")
    tab.page.mouse.click(*tab.screen(0.5j))
    tab.shows(4, 9)
    tab.page.mouse.down(click_count=2)
    tab.page.mouse.up(click_count=2)
    tab.link(step="3", placed="0:1:1", zoom=None)
    tab.shows(3, 9)
    tab.page.mouse.click(*tab.screen(-1 + 0.5j))
    tab.press("ArrowRight")
    tab.until("player.shown.run.marks[3] === 'hand'")
