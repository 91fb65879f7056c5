"""The formula in Chromium. The `browsers` task tries the same in Firefox and WebKit."""

from pathlib import Path

import pytest

SIGHT = Path(__file__).parents[1] / "harness/sight.js"


@pytest.fixture
def tab(visit):
    opened = visit("model=conditioned&n=12&radius=3&seed=1&step=3")
    opened.page.evaluate(SIGHT.read_text(encoding="utf-8"))
    return opened


def test_every_form_fits_its_box(tab):
    for width, height in [(1280, 720), (1024, 768), (390, 800), (320, 640)]:
        tab.page.set_viewport_size({"width": width, "height": height})
        assert tab.page.evaluate("sight.formulaFaults()") == [], width
    tab.find(".formula").evaluate("(box) => (box.style.width = '8em')")
    assert "density: it spills out of its box" in tab.page.evaluate("sight.formulaFaults()")


def test_tab_and_click_reach_each_symbol(tab):
    symbols = tab.find(".formula").get_by_role("button")
    symbols.first.focus()
    for name in ["p", "z", "norm", "e", "i"]:
        assert tab.page.evaluate("sight.focusedSymbol()") == name
        tab.press("Tab")
    for symbol in symbols.all():
        symbol.click(trial=True)  # fails if anything else would take the click


def test_a_picture_that_is_wiped_counts_as_blank(tab):
    tab.page.wait_for_function("sight.blankPictures().length === 0")
    wipe = "for (const canvas of sight.all('canvas')) canvas.getContext('2d').reset(); return sight.blankPictures();"
    assert tab.page.evaluate(f"() => {{ {wipe} }}") == ["plane in stage"]
