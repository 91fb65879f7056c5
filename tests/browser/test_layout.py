"""What is in sight: on a laptop, on a phone and in presenter mode."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from dashboard.state.catalogue import TABS

PHONE = {"size": (390, 844), "has_touch": True, "is_mobile": True}
SMALLEST_TEXT = (Path(__file__).parents[1] / "harness/smallest-text.js").read_text()


def test_the_first_screen_has_few_controls_and_a_header_of_one_row(visit):
    tab = visit()
    assert tab.find(":is(button, input, select, summary, a, [role=button]):not(.handle):visible").count() <= 34
    assert tab.find("header").bounding_box()["height"] < 50
    for control in ("#model", "#n", "#radius", "[data-opens=place]", ".caption"):
        expect(tab.find(control)).to_be_in_viewport(ratio=1)
    tab.click("The matrix")
    expect(tab.find(".controls [type=range]:visible")).to_have_count(1)
    expect(tab.find("nav summary")).to_contain_text("The matrix")
    tab.find("nav summary").press("Enter")
    tab.press("Escape")
    expect(tab.find(".menu[open]")).to_have_count(0)


def test_on_a_phone_the_picture_comes_first_and_new_sample_is_in_reach(visit):
    tab = visit(**PHONE)
    assert tab.find("header").bounding_box()["height"] < 55
    assert tab.find(".stage .plane").bounding_box()["y"] < 130
    for part in (".transport", ".caption", ".resample"):
        expect(tab.find(part)).to_be_in_viewport(ratio=0.99)
    for tour, scene, picture in [
        ("how", 1, ".cards .plane"),
        ("how", 7, ".stage .plane"),
        ("why", 2, ".matrix .plane"),
    ]:
        tab.session(f"change({{ tour: '{tour}', scene: {scene} }})")
        tab.link(scene=str(scene))
        for part in (".tour h2", picture, ".resample"):
            expect(tab.find(part).first).to_be_in_viewport(ratio=0.99)
        assert tab.page.evaluate("document.documentElement.scrollWidth") <= 390


def test_a_card_opens_alone_by_click_key_or_link_and_is_downloaded_alone(visit):
    tab = visit("view=compare")
    shown = tab.find(".cards .card:visible")
    expect(shown).to_have_count(10)
    for card in [*shown.all()[:8], shown.last]:
        expect(card).to_be_in_viewport(ratio=0.99)
    shown.nth(5).click()
    tab.link(card="6")
    expect(shown).to_have_count(1)
    assert shown.bounding_box()["width"] > 900
    tab.press("Escape", "2")
    tab.link(card="2")
    tab.page.reload()
    expect(shown.locator("h3")).to_have_text("Disc")
    tab.click("Download this card")
    with tab.page.expect_download(timeout=90_000) as started:
        tab.click("This view as CSV")
    assert {row.split(",")[0] for row in started.value.path().read_text("utf-8-sig").splitlines()} == {"card", "2"}
    tab.press("Escape")
    tab.click("Beside Poisson")
    tab.link(view="poisson", card=None)
    tab.session("change({ card: 9, view: 'matrix' })")
    tab.says(".notices", "cards 1 to 2, not 9")


def test_in_presenter_mode_every_view_fits_with_large_text(visit):
    tab = visit("present=1&formula=1", size=(1920, 1080))
    expect(tab.find(".formula")).to_be_in_viewport(ratio=1)
    for view, about in TABS.items():
        for topic in ("main", *about.topics):
            tab.session(f"change({{ view: '{view}', topic: '{topic}' }})")
            expect(tab.find(".app.waiting")).to_have_count(0)
            expect(tab.find(".stage:visible" if about.steps else f".gallery[data-shown^={view}]")).to_be_visible()
            size, text = tab.find(".app").evaluate(SMALLEST_TEXT)
            assert size >= 20, (view, text)
            for card in tab.find(".card:visible").all():
                expect(card).to_be_in_viewport(ratio=0.99)


@pytest.mark.parametrize("key", ["PageDown", "ArrowRight"])
def test_a_clicker_reaches_the_cards_that_do_not_fit(visit, key):
    tab = visit("view=compare&present=1&card=8")
    tab.press(key, key, key)
    tab.link(card="10")
    expect(tab.find(".card:visible h3")).to_contain_text("eigenvalues")
