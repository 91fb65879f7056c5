"""Tours and Markdown talks on the page."""

import pytest
from PIL import Image
from playwright.sync_api import expect

from dashboard.state.catalogue import TOURS
from dashboard.talks import tour
from tests.browser.test_layout import SMALLEST_TEXT
from tests.harness.command import run
from tests.harness.server import Server

TALK = """# Words *alone*
One $x^2$, <b>two</b>, [three](javascript:alert(1)) and ![a dot](dot.png)

# A picture
link: n=4&radius=2
steps: 1-2

First draft.
"""


def test_the_tours_lead_from_each_to_the_next_and_every_choice_gets_its_reason(visit):
    tab = visit()
    tab.click("Start the tour")
    for name in TOURS:
        for number, scene in enumerate(tour.built_in(name), 1):
            tab.says(".tour h2", scene.title)
            tab.link(scene=str(number), view=None if scene.settings.tab.steps else scene.settings.view)
            if scene.answer:
                expect(tab.find(".tour .answer")).to_be_hidden()
                tab.find(".tour summary").click()
                expect(tab.find(".tour .answer")).to_be_visible()
            for index, option in enumerate(scene.options):
                tab.find(".options button").nth(index).click()
                expect(tab.find(".picked .reason:visible")).to_contain_text("Right." if option.right else "Not quite.")
            for control in tab.find(".task strong").all_inner_texts():  # what it asks for is there to press
                named = tab.find(":is(button:enabled, label, span, summary):visible", has_text=control.split()[0])
                expect(named.first).to_be_attached()
            tab.find(".tour [data-action=next]").click()
    expect(tab.find(".tour")).to_be_hidden()
    expect(tab.find(".notices .notice")).to_have_count(0)


@pytest.mark.parametrize("name", TOURS)
def test_a_clicker_gets_through_a_tour_in_under_fifty_presses_and_each_screen_fits(visit, name):
    tab, scenes = visit(f"tour={name}&present=1", size=(1920, 1080)), tour.built_in(name)
    for _ in range(50):
        expect(tab.find(".app.waiting")).to_have_count(0)
        number = tab.session("settings.scene")
        if tab.find(".tour details[open]").count():
            tab.page.wait_for_timeout(250)  # for its panel
            size, text = tab.find(".app").evaluate(SMALLEST_TEXT)
            assert size >= 20, (number, text)
            for part in tab.find(":is(.side, .aside):visible").all():
                assert part.evaluate("(part) => part.scrollHeight <= part.clientHeight + 1"), number
            if number == len(scenes):
                return
        tab.press("PageDown")
    pytest.fail(f"still at scene {number}")


def test_a_talk_is_set_safely_and_follows_its_file(new_tab, tmp_path):
    path = tmp_path / "talk.md"
    path.write_text(TALK)
    Image.new("RGB", (8, 8), "red").save(tmp_path / "dot.png")
    with Server("--scenes", str(path)) as server:
        tab = new_tab(server.url).open(f"{server.speakers_url}&scene=1&theme=dark")
        expect(tab.find(".stage")).to_be_hidden()
        tab.says(".tour .text", "<b>two</b>, [three](javascript:alert(1))")
        assert tab.find(".tour img").evaluate("(image) => image.naturalWidth") == 8
        formula = tab.frame.get_by_role("img", name="x^2")
        assert formula.evaluate("(svg) => svg.getBBox().width") > 50
        expect(formula.locator("use").first).to_have_css("fill", "rgb(238, 241, 245)")
        tab.press("PageDown")
        tab.shows(1, 4)
        tab.press("PageDown", "PageDown")
        tab.shows(2, 4)

        path.write_text(TALK.replace("First", "Second"))
        tab.says(".tour .text", "Second draft")
        tab.shows(2, 4)
        path.write_text(TALK.replace("First", "$\\oops$"))
        tab.says(".talk-problem", "talk.md:8: the formula")
        tab.page.reload()
        tab.says(".talk-problem", "\\oops is unknown")
        tab.says(".tour .text", "Second draft")
        path.write_text(TALK.replace("n=4", "n=6"))
        tab.shows(1, 6)
        expect(tab.find(".talk-problem")).to_be_hidden()
        tab.page.close()


def test_a_reload_keeps_the_pick_the_answer_and_the_viewers_own_settings(visit):
    tab = visit("n=7&seed=3&step=2")
    tab.session("change({ tour: 'why', scene: 10 })")
    for choice, stage, verdict in [(1, None, "Not quite."), (2, "answer", "Right.")]:
        tab.find(".options button").nth(choice - 1).click()
        tab.link(pick=str(choice), stage=stage)
        tab.page.reload()
        tab.says(".picked .reason:visible", verdict)
    tab.click("Leave the tour")
    tab.shows(2, 7)
    tab.link(seed="3", pick=None, stage=None)


def test_the_tour_starts_again_once_the_scene_last_left_is_cut(new_tab, tmp_path):
    path = tmp_path / "talk.md"
    path.write_text("".join(f"# Scene {name}\n\nText.\n\n## Question\nWhy?\n\n## Answer\nSo.\n\n" for name in "abcd"))
    with Server("--scenes", str(path)) as server:
        tab = new_tab(server.url).open(f"{server.url}?scene=2")
        tab.link(scene="2", seed="0")
        tab.press("PageDown", "PageDown")
        tab.link(scene="2", stage="answer")
        tab.click("Next")
        tab.link(scene="3", stage=None)
        tab.click("Leave the tour")
        tab.link(scene=None)
        saved = tab.find(".app").evaluate_handle("(app) => [app.session.next('talk')]")
        path.write_text("# Only one\n")
        saved.evaluate("([talk]) => talk")
        tab.click("Start the tour")
        tab.says(".tour h2", "Only one")
        tab.page.close()


def test_going_back_takes_the_example_away_even_outside_presenter_mode(visit):
    tab = visit("tour=why&scene=6&present=1")
    tab.press("PageDown", "PageDown")
    tab.link(stage="answer", moved="2:2:0.1:-0.44")
    tab.press("Escape", "PageUp")
    tab.link(stage="question", moved=None, present=None)


def test_a_clicker_starts_the_matrix_once_and_a_saved_scene_has_its_moment(visit):
    tab = visit("tour=further&scene=3")
    tab.link(seed="0")
    tab.press("PageDown", "PageDown")
    tab.says("[data-action=stir]", "Pause")
    tab.press("End", "PageDown")
    tab.link(stage="answer", moment="89")

    tab = visit("view=matrix&topic=law")
    tab.click("Download")
    with tab.page.expect_download() as started:
        tab.click("Save as a scene")
    assert "topic=law&moment=89\n" in started.value.path().read_text()


def test_presenter_mode_waits_at_each_pause_and_a_reader_sees_all(new_tab, tmp_path):
    (path := tmp_path / "talk.md").write_text(
        "# One\nFirst <!-- secret -->\n\n. . .\n\n::: theorem\nSecond \\pause third\n:::\n\n# Two\nLast"
    )
    with Server("--scenes", str(path)) as server:
        tab = new_tab(server.url).open(f"{server.url}?tour=how&scene=1")
        second, third = tab.find(".theorem"), tab.find(".theorem span[data-pause='2']")
        expect(third).to_be_visible()
        tab.press("PageDown")
        tab.says(".tour h2", "Two")
        tab.page.goto(f"{server.url}?scene=1&present=1")
        tab.says(".tour h2", "One")
        expect(second).to_be_hidden()
        place = tab.find(".tour .text p").first.bounding_box()
        tab.press("PageDown")
        tab.link(pause="1", tour="talk")
        tab.page.reload()
        expect(second).to_be_visible()
        expect(third).to_be_hidden()
        assert tab.find(".tour .text p").first.bounding_box() == place
        tab.press("PageDown", "PageDown")
        tab.link(scene="2", pause=None)
        tab.press("PageUp")
        tab.link(scene="1", pause="2")
        tab.press("PageUp", "PageUp")
        expect(second).to_be_hidden()
        assert "secret" not in tab.page.content()
        tab.page.close()


LAYOUT = f"""# ![](wide.png){{height=1em}} Wide
![](wide.png){{width=100%}}

# High
![](wide.png){{height=60%}}

# Both
![](wide.png){{width=20% height=900}}

# A table
link: n=4

| Determinantal | Circumference | Proportional | Whatsoever |
|---|---|---|---|
| a | b | c | $x + y + z$ |

# Long
link: n=4&panel=determinant&step=2

{" ".join(f"So {'i' * (count * count % 23)} ($x + y$)." for count in range(200))}
"""
SHAPES = "(images) => images.map((image) => [image.naturalWidth, image.offsetWidth, image.offsetHeight])"
LINES = """(parts) => parts.map((part) => {
  const range = new Range();
  range.selectNodeContents(part);
  const boxes = [...range.getClientRects()];
  return boxes.every((box) => box.top < boxes[0].bottom) ? 1 : 2;
})"""


@pytest.fixture(scope="module")
def lecture(tmp_path_factory):
    folder = tmp_path_factory.mktemp("layout")
    (folder / "talk.md").write_text(LAYOUT)
    Image.new("RGB", (60, 50), "red").save(folder / "wide.png")
    assert not run("export", "--scenes", folder / "talk.md", "--stops=n=4", "--stops=seed=0", "-o", folder / "a.html")
    assert (folder / "a.html").read_text(encoding="utf-8").count(
        "data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAADw"
    ) == 1
    return (folder / "a.html").as_uri()


def heights_in_shape(images):
    expect(images.first).to_have_js_property("naturalWidth", 60)
    shapes = images.evaluate_all(SHAPES)
    assert all(natural == 60 and abs(width - 1.2 * height) < 2 for natural, width, height in shapes), shapes
    return [height for _natural, _width, height in shapes]


@pytest.mark.parametrize(("size", "present"), [((1280, 720), 0), ((1280, 720), 1), ((390, 800), 0)])
def test_an_image_keeps_its_shape_and_words_stay_whole(new_tab, lecture, size, present):
    tab = new_tab(lecture, size=size).open(f"{lecture}?scene=1&present={present}")
    for number, title in enumerate(["Wide", "High", "Both", "A table", "Long"], 1):
        tab.session(f"change({{ scene: {number} }})")
        tab.says(".tour h2", title)
        heights = heights_in_shape(tab.find(".tour img")) if number <= 3 else []
        if title == "High" and size[0] > 900:
            assert heights == [pytest.approx(0.6 * size[1], abs=1)]
        assert set(tab.find(".tour :is(th, .unbroken)").evaluate_all(LINES)) == ({1} if number > 3 else set())
        if title == "A table" and present:
            assert tab.find(".tour table").evaluate("(table) => table.scrollWidth <= table.clientWidth")
    if present:
        expect(tab.find(".side.continued")).to_be_visible()
        expect(tab.find("[data-panel=determinant]")).to_be_in_viewport(ratio=0.99)


def test_an_image_shows_in_the_list_the_speakers_window_and_the_handout(new_tab, lecture):
    tab = new_tab(lecture).open(f"{lecture}?scene=1")
    with tab.context.expect_page() as opened:
        tab.press("s")
    expect(opened.value.locator("h1 img")).to_have_js_property("naturalWidth", 60)
    tab.press("o")
    expect(tab.find("dialog.scenes img")).to_have_js_property("naturalWidth", 60)
    tab.page.goto(f"{lecture}?tour=talk&print=1")
    tab.page.wait_for_selector(".handout.ready", timeout=90_000)
    assert len(heights_in_shape(tab.find(".handout img[data-image]"))) == 4
