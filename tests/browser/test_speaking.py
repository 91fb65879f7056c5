"""What a speaker's hands expect, on the served page, in a lecture file and on the site."""

import gzip
import re

import pytest
from playwright.sync_api import expect

from dashboard.cli import main
from tests.browser.pictures import NINE
from tests.harness.host import Host
from tests.harness.server import Server

KEY, NOTE = "open-sesame", "Ask about <b>holes</b>"
ITEMS = [f"Item {number}." for number in range(1, 31)]
LIST = "".join(f"- {item}\n" for item in ITEMS)
TALK = f"""# One
link: {NINE}&algorithm=1
steps: 1-2

First $z^2$.

::: notes
{NOTE}
:::

## Question
Which?

- [ ] This
  > Because of that.
- [x] That
  > Because of this.

# Two
{LIST}

# Three
link: {NINE}&guess=1
steps: 0-1

Guess.

# Four
link: {NINE}&panel=determinant
steps: 2
example link: moved=2:reverse&step=2

Last.
"""


@pytest.fixture(scope="module")
def talk(tmp_path_factory):
    (path := tmp_path_factory.mktemp("speaking") / "talk.md").write_text(TALK)
    return path


@pytest.fixture(scope="module")
def served(talk):
    with Server("--scenes", str(talk), "--speaker-key", KEY) as server:
        yield server


@pytest.fixture(scope="module", params=["served", "lecture", "site"])
def address(request, talk):
    """The page that holds the notes, ready for more settings."""
    if request.param == "served":
        yield f"{request.getfixturevalue('served').url}?speaker={KEY}&"
    elif request.param == "lecture":
        stops = [f"--stops={stop}" for stop in ("model=conditioned", "n=9", "radius=2", "seed=0")]
        assert main(["export", "--scenes", str(talk), "--notes", *stops, "-o", str(talk.with_suffix(".html"))]) == 0
        yield f"{talk.with_suffix('.html').as_uri()}?"
    else:
        assert main(["site", str(talk.parent / "site"), "--scenes", str(talk), "--notes"]) == 0
        with Host(talk.parent / "site") as host:
            yield f"{host.url}?"


@pytest.fixture
def give(new_tab, address):
    def opened(query="", **options):
        tab = new_tab(address.partition("?")[0], bad_network=True, **options).open(address + query)
        tab.page.wait_for_selector(".app:not(.waiting, [inert], :has(.python:not([hidden])))", timeout=90_000)
        return tab

    return opened


def speakers_window(tab):
    with tab.context.expect_page() as opened:
        tab.press("s")
    return opened.value


def test_a_talk_opens_on_its_first_scene_and_blank_jump_and_reset_work(give):
    tab = give()
    tab.says(".tour h2", "One")
    expect(tab.find(".tours")).to_be_hidden()
    tab.press("p", "b")
    tab.link(blank="1")
    tab.page.reload()
    expect(tab.find(".app.ready:not([inert]) .blank")).to_be_visible()
    tab.press("PageDown")
    expect(tab.find(".blank")).to_be_hidden()
    assert tab.session("settings.stage") == "text"
    expect(tab.find(".algorithm")).to_be_in_viewport(ratio=1)
    expect(tab.find(".speed")).to_be_hidden()

    tab.press("End")
    tab.shows(9, 9)
    tab.press("r")
    tab.shows(1, 9)
    tab.press("o")
    expect(tab.find(".scenes li")).to_have_text(["1One", "2Two", "3Three", "4Four"])
    tab.press("4", "Enter")
    tab.says(".tour h2", "Four")
    tab.press("b", "1", "2", "Enter")
    tab.says(".notices", "There is no scene 12; this tour has scenes 1 to 4.")
    tab.press("PageDown")
    tab.link(moved="2:reverse")


def test_the_speakers_window_has_the_notes_and_the_next_press_and_takes_the_clicker(give):
    tab = give("present=1")
    window = speakers_window(tab)
    expect(window.locator(".notes")).to_have_text(NOTE)
    expect(window.locator(".preview")).to_have_text("Which?")
    assert "Ask about" not in tab.find(".app").inner_text()
    window.keyboard.press("PageDown")
    expect(window.locator(".coming")).to_have_text("Point 2")
    tab.find(".options button").first.click()
    tab.press("PageDown")
    tab.shows(2, 9)
    tab.page.reload()  # the window finds the page again
    expect(tab.find(".app.ready:not([inert])")).to_be_visible()
    expect(window.locator(".preview")).to_contain_text("Because of this.")
    window.get_by_role("button", name="Forward").click()
    expect(tab.find(".reason:visible")).to_have_text(["Not quite. Because of that.", "Right. Because of this."])
    expect(window.locator("time")).not_to_have_text("0:00")
    assert KEY not in tab.page.url
    window.keyboard.type("o3")
    expect(window.locator(".preview .chosen")).to_have_text("Three")
    window.keyboard.press("Escape")
    window.goto("about:blank")
    tab.page.wait_for_timeout(2100)
    tab.press("s")
    expect(window.locator(".notes")).to_have_text(NOTE)


def test_a_clicker_pages_through_a_long_slide_and_shows_a_guessing_scenes_last_colours(give):
    tab, pages = give("scene=2&present=1"), []
    in_sight = """(items) => items.filter((item) => {
        const { x, top, bottom } = item.getBoundingClientRect();
        return [top + 4, bottom - 4].every((y) => item.getRootNode().elementFromPoint(x + 9, y) === item);
    }).map((item) => item.textContent.trim())"""
    while tab.session("settings.scene") == 2:
        pages.append(tab.find(".tour li").evaluate_all(in_sight))
        tab.press("PageDown")
        tab.until("!app.session.changing")
    assert [item for page in pages for item in page] == ITEMS
    assert len(pages) > 1
    tab.until("player.shown?.hidden")
    tab.press("PageDown", "PageDown", "PageDown")
    tab.until("player.shown.step === 1 && player.shown.frame")
    tab.press("PageUp", "PageUp")
    tab.link(scene="2", page=str(len(pages) - 1))
    assert tab.find(".tour li").evaluate_all(in_sight) == pages[-1]


def test_only_a_server_offers_the_room_and_download_fits_a_small_projector(give, address):
    tab = give()
    expect(tab.find("header > .actions > [data-action=lead]")).to_be_visible(visible=KEY in address)
    tab.page.evaluate("void (navigator.clipboard.writeText = async (text) => (window.copied = text))")
    tab.click("Copy link")
    assert "scene=1" in (copied := tab.page.wait_for_function("window.copied").json_value())
    assert KEY not in copied
    tab.click("Download")
    expect(tab.find("[data-action=tallies]")).to_be_visible(visible=KEY in address)
    expect(tab.find(".downloads .outcome")).to_be_in_viewport(ratio=1)


def test_presses_that_come_while_a_scene_loads_are_not_lost(give):
    tab = give("scene=4&present=1")
    tab.page.evaluate("for (const key of Array(3).fill('PageUp')) dispatchEvent(new KeyboardEvent('keydown', { key }))")
    tab.link(scene="2")


def test_the_handout_has_a_light_page_for_each_scene_with_its_last_picture(give):
    tab = give(color_scheme="dark")
    tab.click("Download")
    with tab.context.expect_page() as opened:
        tab.click("Handout: This lecture")
    handout = opened.value
    handout.wait_for_selector(".handout.ready", timeout=90_000)
    pages = handout.locator(".handout .paper")
    expect(pages.locator(".tour h2")).to_have_text(["One", "Two", "Three", "Four"])
    for page, words in zip(pages.all(), ["2 of 9 points", "Item 30.", "1 of 9 points", "Determinant, 2"], strict=True):
        assert words in page.inner_text()
        expect(page.locator(".app")).to_have_attribute("data-theme", "light")
    colours = (
        "(c) => new Set(new Uint32Array(c.getContext('2d').getImageData(0, 0, c.width, c.height).data.buffer)).size"
    )
    assert pages.nth(2).locator(".stage .plane canvas").first.evaluate(colours) > 200
    assert "Ask about" not in "".join(pages.all_inner_texts())
    assert len(re.findall(rb"/Type /Page\b", handout.pdf(prefer_css_page_size=True))) == 4


def test_files_hold_no_notes_unasked_and_a_pdf_of_a_talk_is_explained(talk, tmp_path, capsys):
    stops = [f"--stops={stop}" for stop in ("model=conditioned", "n=9", "radius=2", "seed=0")]
    assert main(["export", "--scenes", str(talk), *stops, "-o", str(tmp_path / "lecture.html")]) == 0
    assert main(["site", str(tmp_path / "site"), "--scenes", str(talk)]) == 0
    held = b"".join(
        gzip.decompress(path.read_bytes()) if path.suffix == ".bin" else path.read_bytes()
        for path in tmp_path.rglob("*.*")
    )
    assert held.count(b"Because of this.") == 2
    assert NOTE.encode() not in held
    assert main(["export", "--scenes", str(talk), "-o", str(tmp_path / "talk.pdf")]) == 2
    assert "choose Handout under Download" in capsys.readouterr().err


@pytest.mark.parametrize("query", ["", "speaker=wrong"])
def test_a_viewer_gets_no_notes(new_tab, served, query):
    tab, heard = new_tab(served.url), []
    tab.page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: heard.append(str(frame))))
    tab.page.on("response", lambda response: heard.append(response.text()))
    tab.open(f"{served.url}?{query}")
    if query:
        tab.says(".notices", "not this server’s speaker’s key")
    expect(speakers_window(tab).locator(".remark")).to_contain_text("The notes go only to the speaker’s page")
    assert "Because of this." in "".join(heard)
    assert "Ask about" not in "".join(heard)
    assert KEY not in "".join(heard)
