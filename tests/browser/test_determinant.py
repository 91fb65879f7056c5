"""The determinant, and dragging a placed point."""

import mpmath as mp
import numpy as np
import pytest
from playwright.sync_api import expect

from ginibre_core import Conditioned, steps
from tests.browser.pictures import NINE, assert_heatmap
from tests.core.reference import gram, psi

MODEL = Conditioned(9, 2)
POINTS = list(steps(MODEL, 0))[4].points


def matrix(points):
    return gram(psi(MODEL, range(9), points))


def exact(points):
    return float(abs(mp.det(matrix(points))))


def number(tab, slot):
    digits, _, power = (
        tab.find(f"[data-panel=determinant] [data-slot={slot}]:visible").text_content().partition(" × 10")
    )
    return float(digits) * 10 ** int(power.translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")) or 0)


def drag(tab, start, *places):
    tab.page.mouse.move(*tab.screen(start))
    tab.page.mouse.down()
    for place in places:
        tab.page.mouse.move(*tab.screen(place), steps=4)


def test_the_matrix_grows_and_the_ratio_is_the_mass(visit):
    tab = visit(f"{NINE}&step=3&panel=determinant")
    cells = tab.find(".kernel .cells span")
    expect(cells).to_have_count(9)
    tab.press("ArrowRight")
    expect(cells).to_have_text([f"{float(abs(entry)):.2f}" for entry in matrix(POINTS)])
    assert number(tab, "determinant") == pytest.approx(exact(POINTS), rel=6e-3)
    tab.page.mouse.click(*tab.screen(-0.8 + 0.6j))
    expect(cells).to_have_count(25)
    tab.until("player.shown && player.aim")
    spot = complex(*tab.player("aim").values())
    assert number(tab, "added") == pytest.approx(exact([*POINTS, spot]), rel=6e-3)
    assert (
        number(tab, "ratio") == number(tab, "mass") == pytest.approx(exact([*POINTS, spot]) / exact(POINTS), rel=6e-3)
    )
    tab.page.mouse.move(*tab.screen(POINTS[1]))
    expect(tab.find("[data-slot=ratio]")).to_have_text("0")
    assert "placed" not in tab.link()


def test_the_heatmap_and_determinant_follow_a_drag_and_the_link_keeps_it(visit):
    tab = visit(f"{NINE}&step=4&panel=determinant")
    drag(tab, POINTS[1], POINTS[0])
    expect(tab.find("[data-slot=determinant]:visible")).to_have_text("0")
    tab.says(".caption", "two equal rows")
    tab.says(".colourbar .label", "the determinant is 0")
    tab.page.mouse.up()
    tab.says(".notices", "Point 2 went back")
    drag(tab, POINTS[1], POINTS[0] + 0.2)
    tab.says(".caption", "the determinant of the placed points is")
    tab.page.mouse.move(*tab.screen(-0.5 + 0.5j), steps=20)
    tab.until("Math.hypot(player.shown.preview.x + 0.5, player.shown.preview.y - 0.5) < 0.015")
    tab.page.wait_for_timeout(300)
    moved = tab.points()
    assert np.delete(moved, 1) == pytest.approx(np.delete(POINTS, 1))
    assert number(tab, "determinant") == pytest.approx(exact(moved), rel=6e-3)
    density = list(steps(MODEL, 0, moved))[4].density
    assert_heatmap(tab, density, 2)
    tab.page.mouse.up()
    tab.link(moved=f"4:2:{moved[1].real:g}:{moved[1].imag:g}")
    tab.page.reload()
    tab.click("Reverse the order")
    tab.until("player.shown.run.marks[2] === 'hand'")
    assert tab.points() == pytest.approx(moved[::-1])
    assert number(tab, "determinant") == pytest.approx(exact(moved), rel=6e-3)
    assert_heatmap(tab, density, 2)
    for _ in range(2):
        expect(tab.find(".app.waiting")).to_have_count(0)
        tab.click("Undo")
    tab.link(moved=None)
    assert tab.points() == pytest.approx(POINTS)


def test_keys_and_a_finger_move_a_point(visit):
    tab = visit(f"{NINE}&step=4", has_touch=True)
    tab.find(".handle").focus()
    tab.press("Enter", *["ArrowUp"] * 5)
    tab.page.wait_for_function("location.search.includes('moved=4:2:')")
    tab.until("!player.shown.preview && player.shown.run.y[1] > " + str(POINTS[1].imag + 0.2))
    assert tab.points()[1].real == pytest.approx(POINTS[1].real, abs=0.01)

    screen = tab.context.new_cdp_session(tab.page)
    for kind, place in [("Start", POINTS[2] + 0.1), ("Move", 0.3j), ("Move", 0.5 + 0.2j), ("End", None)]:
        fingers = [] if place is None else [dict(zip("xy", tab.screen(place), strict=True))]
        screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": fingers})
    tab.page.wait_for_function("location.search.includes(',4:3:')")
    assert tab.points()[2] == pytest.approx(0.5 + 0.2j, abs=0.02)


def test_a_point_of_a_finished_sample_can_be_dragged_with_no_word_of_a_zero(visit):
    tab = visit(f"{NINE}&step=9")
    drag(tab, POINTS[1], -0.5 + 0.5j)
    tab.says(".caption", "the determinant of the placed points is")
    tab.says(".colourbar .label", "no density left")
    assert tab.colours([1.2j]) == [[68, 1, 84, 255]]


def test_with_all_placed_the_determinant_is_the_product_of_the_gaps_during_a_drag(visit):
    tab = visit(f"{NINE}&step=4&panel=determinant")
    tab.click("Place all, and compare with the gaps")
    expect(tab.find(".factors")).to_be_visible()
    drag(tab, POINTS[1], -0.5 + 0.5j)
    tab.until("Math.hypot(player.shown.preview?.x + 0.5, player.shown.preview?.y - 0.5) < 0.015")
    tab.page.wait_for_timeout(300)
    assert number(tab, "determinant") == number(tab, "product") == pytest.approx(exact(tab.points()), rel=6e-3, abs=0)
    assert tab.drawn("slice")["x"].count(tab.points()[1].real) == 8
