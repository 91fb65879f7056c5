"""Other keyboards, fingers and printers."""

from playwright.sync_api import expect

from tests.browser.pictures import NINE

PHONE = {"size": (390, 844), "has_touch": True, "is_mobile": True}


def send_key(tab, **event):
    tab.page.evaluate("(event) => dispatchEvent(new KeyboardEvent('keydown', event))", event)


def test_letter_keys_work_on_any_layout_and_toggles_fire_once(visit):
    tab = visit(f"{NINE}&step=4")
    send_key(tab, key="т", code="KeyN")
    tab.until("!player.shown.run.title.endsWith('seed 0')")
    send_key(tab, key="d", code="KeyH")  # Dvorak: the letter counts, not its place
    for _ in range(3):
        send_key(tab, key="d", code="KeyH", repeat=True)
        send_key(tab, key="ArrowRight", code="ArrowRight", repeat=True)
    tab.shows(7, 9)
    expect(tab.find(".app")).to_have_attribute("data-theme", "dark")


def test_a_dark_page_prints_dark_on_white_with_its_colour_bar(visit):
    tab = visit(f"{NINE}&step=4&theme=dark")
    tab.page.evaluate("dispatchEvent(new Event('beforeprint'))")
    tab.page.emulate_media(media="print")
    for selector, name, value in [(".caption", "color", "rgb(23, 27, 34)"), (".ramp", "print-color-adjust", "exact")]:
        expect(tab.find(selector)).to_have_css(name, value)
    tab.page.evaluate("dispatchEvent(new Event('afterprint'))")
    expect(tab.find(".app")).to_have_attribute("data-theme", "dark")


def test_pause_stays_put_as_the_count_grows(visit):
    tab = visit("view=check&model=disc&radius=3&seed=0", size=(1366, 768))
    tab.says(".tally .count", "2,000 samples")
    places = set()
    for text in ("4 samples", "9,999 samples", "100,000 samples"):
        tab.find(".tally .count").evaluate("(count, text) => (count.textContent = text)", text)
        places.add(tuple(tab.find("[data-action=start]").bounding_box().values()))
    assert len(places) == 1


def test_on_a_phone_a_panel_opens_in_sight_and_a_tap_selects_a_ring(visit):
    tab = visit("model=disc&radius=3&seed=1&step=0", **PHONE)
    tab.frame.get_by_role("button", name="Coin flips").tap()
    chart = "[data-panel=coins] .chart"
    tab.says("[data-panel=coins] h3", "coins kept")
    expect(tab.find(chart).first).to_be_in_viewport(ratio=0.95)
    tab.page.wait_for_timeout(700)
    tab.page.touchscreen.tap(*tab.screen(3 + 0.3j, chart))
    tab.says(".caption", "ring of mode 3")
    tab.page.wait_for_timeout(300)
    tab.says(".caption", "ring of mode 3")
    expect(tab.find(".stage .plane")).to_be_in_viewport(ratio=0.95)


def test_a_phone_on_its_side_has_the_picture_beside_the_panel(visit):
    tab = visit(f"{NINE}&step=4&panel=proposals", **PHONE | {"size": (844, 390)})
    tab.until("player.plane.side > 200")
    chart = tab.find("[data-panel=proposals] h3")
    chart.scroll_into_view_if_needed()
    expect(chart).to_have_css("text-transform", "none")
    expect(tab.find(".stage .picture")).to_be_in_viewport(ratio=0.99)
