"""A speaker and several phones."""

import csv
import io
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from ginibre_core import Conditioned, sample, steps
from tests.browser.pictures import NINE
from tests.harness import quick_fits
from tests.harness.relay import Relay
from tests.harness.server import Server

PHONE = {"size": (390, 760), "has_touch": True, "is_mobile": True}
TALK = f"""# Words
First

. . .

Second

# Vote
link: {NINE}
steps: 2

Look.

## Question
Which, $z$?

- [ ] This, $z^2$
  > Because of that.
- [x] That
  > Because of this.

# Guess
link: {NINE}&guess=1
steps: 1-2

Tap.

::: notes
Wait for them.
:::

# Stir
link: view=matrix&n=4
"""


@pytest.fixture
def options(tmp_path):
    (tmp_path / "talk.md").write_text(TALK)
    return "--scenes", str(tmp_path / "talk.md")


@pytest.fixture
def hall(options):
    with Server(*options) as server:
        yield server


@pytest.fixture
def speaker(new_tab, hall):
    def lead(query):
        tab = new_tab(hall.url, bad_network=True).open(f"{hall.speakers_url}&{query}")
        tab.click("Lead the room")
        tab.says(".notices", "You lead the room")
        tab.press("p")
        return tab

    return lead


@pytest.fixture
def phone(new_tab, hall):
    def join(url=hall.url, **options):
        tab = new_tab(url, bad_network=True, **PHONE, **options).open(url)
        tab.says(".room", "Following")
        return tab

    return join


def speakers_window(tab):
    with tab.context.expect_page() as opened:
        tab.press("s")
    return opened.value


def saved_votes(server):
    (path,) = Path(re.search("votes are saved in (.+)", server.output)[1]).iterdir()
    return [row["votes"] for row in csv.DictReader(io.StringIO(path.read_text("utf-8-sig")))]


def vote(tab, choice):
    tab.find(".options button").nth(choice).tap()
    expect(tab.find(".options > div").nth(choice)).to_contain_class("mine")
    tab.says(".ballot", "Your vote has arrived")


@pytest.mark.smoke
def test_phones_follow_in_their_own_look_wander_and_rejoin(new_tab, hall, speaker, phone):
    alone = new_tab(hall.url, bad_network=True, **PHONE).open(hall.url)
    expect(alone.find(".room, [data-action=lead]:not([hidden])").filter(visible=True)).to_have_count(0)
    alone.press("l")
    lectern = speaker("scene=1")
    alone.says(".room", "Following")
    expect(alone.frame.get_by_text("Second")).to_be_hidden()
    lectern.press("PageDown")
    expect(alone.frame.get_by_text("Second")).to_be_visible()
    lectern.press("PageDown")
    lectern.shows(2, 9)
    lectern.press("End", "d")
    late = phone()
    for tab in (alone, late):
        tab.shows(9, 9)
        assert (tab.points(), tab.session("settings.present")) == (lectern.points(), False)
        expect(tab.find(".app")).to_have_attribute("data-theme", "light")

    late.click("First step")
    late.says(".room", "on your own")
    lectern.press("n")
    alone.until("app.session.settings.seed !== '0'")
    lectern.press("Home", "ArrowRight", "4", "Enter")
    alone.says(".tour h2", "Stir")
    late.shows(0, 9)
    late.click("Rejoin")
    late.says(".tour h2", "Stir")
    lectern.until("app.session.content")
    lectern.press("End")
    expect(late.find(".matrix input")).to_have_value("359")
    late.says(".room", "Following")

    second = new_tab(hall.url, bad_network=True).open(hall.speakers_url)
    second.says(".tour h2", "Stir")
    second.press("l", "PageUp")
    lectern.says(".notices", "Another window now leads")
    late.says(".tour h2", "Guess")
    second.press("l")
    expect(late.find(".room")).to_be_hidden()


def test_a_phone_has_the_projectors_row_of_the_determinant(speaker, phone):
    lectern, one = speaker(f"{NINE}&step=3&panel=determinant"), phone()
    lectern.says("[data-panel=determinant]", "Their ratio")
    expect(one.find("[data-panel=determinant] dd:visible")).to_have_count(4)


def test_phones_get_the_speakers_charts_and_draw_no_samples_of_their_own(speaker, phone):
    lectern, one = speaker("view=check&model=disc&radius=3&seed=1&samples=30"), phone()
    one.says(".tally .count", "30 samples")
    lectern.press("PageDown")
    one.until("parseInt(app.session.content?.tally.text) > 100")
    one.session("on('content', (content) => content && (window.counts ??= []).push(content.tally.text))")
    lectern.press(" ")
    lectern.until("app.session.content?.tally.running === false")
    expect(one.find(".tally .count")).to_have_text(lectern.session("content.tally.text"))
    assert min(int(text.split()[0].replace(",", "")) for text in one.page.evaluate("counts")) > 100
    one.click("Reset")
    expect(one.find(".tally .count")).to_have_text("0 samples")
    one.click("Rejoin")
    expect(one.find(".tally .count")).to_have_text(lectern.session("content.tally.text"))


def test_a_phone_shows_the_speakers_beta_through_a_refit_and_back(new_tab, tmp_path):
    z = sample(Conditioned(60, 7.7), 0)
    (tmp_path / "z.csv").write_text("".join(f"{point.real},{point.imag}\n" for point in z))
    (tmp_path / "fit.md").write_text("# Fit\ndata: z.csv\nwindow: circle:0,0,7\n")

    def refit(tab, radius):
        tab.page.get_by_label("radius of the window").fill(str(radius))
        tab.click("Refit")

    def shows(radius, *tabs):
        for tab in tabs:
            expect(tab.find(".gallery .lead").first).to_have_text(re.compile(f"^{sum(abs(z) < radius)} points.*β"))
            expect(tab.find(".gallery .lead").first).to_be_visible()
            expect(tab.find(".gallery").first).to_have_attribute("data-stage", "done", timeout=90_000)

    with Server("--scenes", str(tmp_path / "fit.md"), command=quick_fits.SERVE) as server:
        lectern = new_tab(server.url, bad_network=True).open(server.speakers_url)
        lectern.click("Lead the room")
        one = new_tab(server.url, bad_network=True, **PHONE).open(server.url)
        shows(7, lectern, one)
        refit(lectern, 5)
        shows(5, lectern, one)
        one.page.reload()
        shows(5, one)
        refit(one, 6)
        one.says(".room", "on your own")
        shows(6, one)
        one.click("Rejoin")
        shows(5, one)
        lectern.click("Reset window")
        shows(7, one)
        one.says(".room", "Following")


def test_the_room_votes_unseen_and_again(speaker, phone):
    lectern, one, two = speaker("scene=2"), phone(), phone()
    expect(one.find(".options")).to_be_hidden()
    lectern.press("PageDown")
    lectern.says(".ballot", "0 votes")
    for choice in (1, 0, 0):
        vote(one, choice)
    expect(lectern.find(".ballot span")).to_have_text("1 vote")
    one.page.reload()
    expect(one.find(".options > div").first).to_contain_class("mine")
    two.says(".ballot", "Tap a choice")
    two.press("PageDown")
    two.link(stage="answer")
    two.says(".room", "on your own")
    vote(two, 0)
    lectern.says(".ballot", "2 votes")
    for tab in (lectern, one, two):
        expect(tab.find(".votes, .reason").filter(visible=True)).to_have_count(0)

    lectern.press("1", "Enter")
    one.says(".tour h2", "Words")
    two.says(".ballot", "yet to give this answer")
    expect(two.find(".reason:visible")).to_have_count(0)
    lectern.press("2", "Enter", "PageDown")
    lectern.says(".ballot", "2 votes")

    lectern.press("PageDown")
    expect(one.find(".votes")).to_have_text(["2", "0"])
    lectern.click("Ask again")
    vote(one, 1)
    expect(lectern.find(".votes")).to_have_text(["2", "0"])
    lectern.press("PageDown")
    expect(lectern.find(".votes")).to_have_text(["2", "0", "0", "1"])
    expect(one.find(".reason:visible")).to_have_count(0)
    lectern.press("PageDown")
    expect(one.find(".reason:visible")).to_have_text(["Right. Because of this."])

    lectern.press("p")
    lectern.click("Download")
    with lectern.page.expect_download() as started:
        lectern.click("Votes as CSV")
    rows = list(csv.reader(io.StringIO(started.value.path().read_text("utf-8-sig"))))
    assert rows[1][:-1] == ["talk", "2", "Which, $z$?", "1", "A", "This, $z^2$", "0", "2"]
    assert [row[3:5] + row[7:8] for row in rows[2:]] == [["1", "B", "0"], ["2", "A", "0"], ["2", "B", "1"]]


def test_guesses_are_pooled_then_coloured_and_then_the_point_lands(speaker, phone):
    lectern, phones, spots = speaker("scene=3"), [phone(), phone()], [1 + 0.5j, -0.5 - 1j]
    step = list(steps(Conditioned(9, 2), 0))[1]
    for tab, spot in zip(phones, spots, strict=True):
        tab.says(".caption", "Tap there")
        tab.page.touchscreen.tap(*tab.screen(spot))
        tab.says(".caption", "has arrived")
        assert tab.player("shown.hidden")
        assert len(tab.points()) == 2
    lectern.says(".caption", "2 guesses so far")
    guesses = lectern.points()[1:]
    assert guesses == pytest.approx(spots, abs=0.05)
    assert lectern.player("shown.hidden")
    lectern.press("PageDown")
    for tab in (lectern, phones[0]):
        tab.says(".caption", f"2 guesses is {step.density(guesses).mean():#.3g}, against 0.0796 for a uniform")
        assert tab.player("shown.frame !== null")
    lectern.press("PageDown")
    phones[1].says(".caption", "The point lands at the star")
    landed = lectern.points()[-1]
    lectern.press("PageDown")
    lectern.says(".caption", "0 guesses so far")
    assert lectern.points()[1:] == [landed]
    lectern.press("PageUp")
    for tab in (phones[0], lectern):  # A does nothing until the lectern too has heard that the round is closed
        tab.says(".caption", "has made its guesses")
    lectern.press("a")
    lectern.says(".caption", "0 guesses so far")


@pytest.mark.parametrize("edit", ["", "# New\n\n"])
def test_the_lead_and_the_votes_outlast_an_edit_a_reload_and_a_restart(options, hall, speaker, phone, edit):
    lectern, one = speaker("scene=2&stage=question"), phone()
    vote(one, 1)
    if edit:
        Path(options[1]).write_text(edit + TALK)
        lectern.says(".tour h2", "Words")
        lectern.press("3", "Enter", "PageDown")
        lectern.link(scene="3", stage="question")
    address = lectern.page.url
    lectern.page.goto("about:blank")
    one.says(".room", "The speaker is away")
    lectern.open(address).says(".ballot", "1 vote")
    one.says(".room", "Following")
    window = speakers_window(lectern)
    expect(window.locator(".audience")).to_contain_text("1 vote")
    hall.stop()
    assert saved_votes(hall) == ["0", "1"]
    expect(window.locator(".offline")).to_be_visible()
    one.says(".room", "Reconnecting")
    one.find(".options button").first.tap()
    one.says(".ballot", "Sending")
    expect(lectern.find(".offline")).to_be_visible()
    lectern.press("PageDown")
    assert lectern.session("settings.stage") == "question"
    with Server(*options, port=hall.port, data=hall.data) as again:
        one.says(".ballot", "Your vote has arrived")
        expect(one.find(".options > div").first).to_contain_class("mine")
        vote(phone(), 1)
        lectern.says(".ballot", "2 votes")
        lectern.press("PageDown")
        expect(one.find(".votes")).to_have_text(["1", "1"])
        assert saved_votes(hall) == ["1", "1"]
        expect(window.locator(".offline")).to_be_hidden()
        lectern.press("4" if edit else "3", "Enter")
        expect(window.locator(".notes")).to_have_text("Wait for them.")
        from_history = lectern.context.new_page()
        from_history.goto(hall.speakers_url)
        expect(from_history.locator(".notices")).to_contain_text("not this server’s speaker’s key")
        assert "Traceback" not in again.output
    assert hall.output.count(hall.speakers_url.partition("=")[2]) == 1


def test_a_rehearsal_leaves_no_votes_and_a_duplicate_tab_no_lead(hall, speaker, phone):
    lectern, one = speaker("scene=2&stage=question"), phone()
    vote(one, 1)
    lectern.press("PageDown")
    one.says(".ballot", "Voting is closed")
    lectern.press("l")
    lectern.says(".notices", "no longer lead")
    lectern.press("l")
    one.says(".ballot", "Tap a choice")
    expect(lectern.find(".votes")).to_have_count(0)
    speakers_window(lectern).get_by_role("button", name="Resume last class").click()
    expect(one.find(".votes")).to_have_text(["0", "1"])
    lectern.press("p")
    lectern.click("New class")
    one.says(".ballot", "Tap a choice")
    expect(one.find("[data-class]:not([hidden])")).to_have_count(0)

    with lectern.context.expect_page() as opened:  # which copies the tab's storage, as Duplicate does
        lectern.page.evaluate("void open(location.href)")
    twin = opened.value
    expect(twin.locator(".room")).to_contain_text("Following")
    twin.get_by_role("button", name="Next", exact=True).click()
    expect(twin.locator(".tour h2")).to_have_text("Guess")
    twin.reload()
    expect(twin.locator(".room")).to_contain_text("Following")
    vote(one, 0)
    lectern.says(".ballot", "1 vote")


def test_no_way_round_gives_a_phone_a_verdict_before_the_speaker_does(speaker, phone):
    def handout(tab):
        tab.click("Download")
        with tab.context.expect_page() as opened:
            tab.click("Handout: This lecture")
        opened.value.wait_for_selector(".handout.ready", timeout=90_000)
        return opened.value.locator(".handout .paper").nth(1).text_content()

    lectern, one = speaker("scene=1"), phone()
    one.click("Next")
    one.says(".ballot", "yet to give this answer")
    one.find(".options button").last.tap()
    window = speakers_window(one)
    one.press("PageDown")
    expect(window.locator(".coming")).to_have_text("The answer")
    expect(window.locator(".preview")).to_be_empty()
    one.press("PageDown")
    one.link(stage="answer")
    expect(one.find(".reason:visible")).to_have_count(0)
    assert "Because of" not in handout(one)
    one.find(".lectures button").first.click()
    one.says(".downloads .outcome", "answers that the speaker has yet to give")
    lectern.press("p")
    assert "Because of this." in handout(lectern)
    lectern.press("Escape", "l")
    expect(one.find(".reason:visible")).to_have_count(1)


def test_covered_windows_lead_and_follow(speaker, phone):
    lectern, one = speaker("scene=2"), phone()
    for tab in (lectern, one):
        tab.shows(2, 9)
        tab.page.evaluate("void (window.requestAnimationFrame = window.setTimeout = () => 0)")
    lectern.press("PageDown", "End")
    expect(one.find(".tour")).to_contain_class("asking")
    lectern.press("3", "Enter")
    one.says(".tour h2", "Guess")


def test_a_phone_that_wakes_on_a_dead_line_finds_out_without_its_usual_patience(hall, speaker, phone):
    lectern = speaker("scene=2")
    with Relay(hall.port) as relay:
        one = phone(relay.url)
        one.shows(2, 9)
        one.until("player.framesHeld === 5")  # a frame still on its way would be a sign of life
        one.page.clock.install()
        one.page.clock.pause_at(one.page.evaluate("Date.now() / 1000 + 1"))
        relay.silence()
        lectern.press("End")
        one.page.evaluate("document.dispatchEvent(new Event('visibilitychange', { bubbles: true }))")
        one.page.clock.run_for(1100)
        one.says(".room", "Reconnecting")
        relay.mend()
        one.page.clock.resume()
        one.shows(9, 9)
        one.says(".room", "Following")
