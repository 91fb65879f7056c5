from urllib.parse import quote

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.pictures import NINE
from tests.harness.server import Server

MARKUP = "<img src=x onerror=alert(1)>"


def test_a_broken_link_opens_and_says_what_was_replaced(visit):
    tab = visit(f"model={quote(MARKUP)}&N=1000000000&radius=nan&step=99&theme=sepia&placed=0:9:9&%ff=1")
    tab.shows(16, 16)
    for text in (MARKUP, "“1000000000”. Using 16", "“nan”", "“sepia”", "no step 99", "left out"):
        tab.says(".notices", text)
    expect(tab.find(".app img[src=x]")).to_have_count(0)


def test_a_bad_number_changes_nothing(visit):
    tab = visit(f"{NINE}&step=4")
    tab.type("n", 10**9)
    tab.says(".notices", "from 1 to 5,000, not “1000000000”")
    expect(tab.find("#n")).to_have_value("9")
    tab.press("ArrowRight")
    tab.shows(5, 9)


def test_own_scenes_stay_text(new_tab, tmp_path):
    scene = f"title: {MARKUP}\r\nlink: {NINE}&step=4\r\ntext: </script>{MARKUP}\r\n"
    (tmp_path / "one.txt").write_bytes(scene.encode("utf-16"))
    with Server("--scenes", str(tmp_path)) as first:
        tab = new_tab(first.url).open(f"{first.url}?scene=1")
        tab.says(".tour h2", MARKUP)
        tab.says(".tour .text", f"</script>{MARKUP}")
        tab.page.close()


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing_serious(visit, scheme):
    tab = visit("scene=7&nonsense=1&model=disc&algorithm=1&panel=coins&placed=0:1:1", color_scheme=scheme)
    tab.page.evaluate(Axe().axe_script)

    def check():
        tab.page.wait_for_timeout(500)
        # A picture gets its name only once it is drawn, which takes longer on a busy machine.
        expect(tab.find("[role=img]:not([aria-label], [aria-labelledby]):visible")).to_have_count(0)
        found = tab.page.evaluate("async () => (await axe.run({ resultTypes: ['violations'] })).violations")
        assert [
            (rule["id"], rule["nodes"][0]["html"]) for rule in found if rule["impact"] in ("serious", "critical")
        ] == []

    check()
    for name in (
        "Slow motion",
        "Place a point",
        "Determinant",
        "Gram–Schmidt",
        "Glossary",
        "Close",
        "Leave the tour",
        "The matrix",
        "The law of the eigenvalues",
        "Download",
        "Close",
        "Check it",
        "Which model?",
        "Paper’s figures",
    ):
        tab.click(name)
        expect(tab.find(".app.waiting")).to_have_count(0)
        check()


def test_every_control_is_reached_by_tab_with_a_visible_focus(visit):
    tab = visit(f"{NINE}&step=4", reduced_motion="reduce")
    reached = {}
    for _ in range(70):
        tab.press("Tab")
        reached.update([tab.find(".app").evaluate("(app) => probes.focused(app)") or ("", "solid")])
        if tab.find("details:not([open]) > summary:focus").count():
            tab.press("Enter")
    assert set(reached.values()) == {"solid"}
    assert {
        "Check it",
        "Start the tour",
        "model",
        "n",
        "seed",
        "mode",
        "Play",
        "Points placed",
        "Speed",
        "scale",
        "Place a point",
    } <= reached.keys()
    assert tab.find(".stage .plane").evaluate("(plane) => getComputedStyle(plane).transitionDuration") == "0s"
