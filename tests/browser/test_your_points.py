import base64
import gzip
import json

import numpy as np
import pytest
from playwright.sync_api import expect

from dashboard.export.points import csv_text
from ginibre_core import Circle, Polygon, Rectangle, fit, simulate
from tests.harness.server import Server

PLOT = Rectangle(500, 560, -20, 20)
TREES = simulate(PLOT, 0.012, 0.9, rng=1)
PICTURES, SIDES = ".cards .pattern", ("x from", "x to", "y from", "y to")
NAME = "<img src=x>.csv"


def reaches(tab, *stages):
    tab.page.wait_for_selector(", ".join(f".gallery[data-stage={stage}]" for stage in stages), timeout=600_000)


def choose(tab, data, name=NAME):
    tab.find(".dropzone [type=file]").set_input_files({"name": name, "mimeType": "text/csv", "buffer": data})
    tab.says(".own", name)


def shows(tab, points):
    reaches(tab, "points", "estimate", "done")
    assert tab.points(PICTURES) == points.tolist()


def sides(tab):
    return [float(tab.page.get_by_label(name, exact=True).input_value()) for name in SIDES]


def type_window(tab, values):
    for name, value in zip(SIDES, values, strict=True):
        tab.page.get_by_label(name, exact=True).fill(str(value))
    tab.press("Enter")


def report(tab):
    reaches(tab, "estimate", "done")
    tab.click("Download")
    with tab.page.expect_download() as saved:
        tab.click("Report as JSON")
    tab.press("Escape")
    return json.loads(saved.value.path().read_text())


def test_geojson_in_pixels_is_read_once_it_is_said_to_be_lengths(visit):
    tab = visit("view=data")
    choose(tab, json.dumps({"type": "MultiPoint", "coordinates": [[z.real, z.imag] for z in TREES]}).encode())
    tab.says(".gallery h2", "degrees or lengths")
    tab.find("[name=degrees]").select_option(label="lengths")
    shows(tab, TREES)


def test_pooled_frames_are_asked_about_until_one_is_kept(visit):
    frames = [TREES, simulate(PLOT, 0.012, 0.9, rng=2)]
    rows = [f"{z.real},{z.imag},{number}" for number, points in enumerate(frames) for z in points]
    tab = visit("view=data")
    choose(tab, "\n".join(["x,y,frame", *rows]).encode())
    tab.says(".gallery h2", "Which pattern")
    tab.find("[name=filter-value]").select_option(label="1")
    shows(tab, frames[1])
    tab.click("Remove the filter frame = 1")
    tab.click("Keep frame = 0")
    shows(tab, frames[0])


def test_from_a_file_to_the_sampler(visit):
    tab = visit("view=data&example=clustered")
    tab.says(".cards h3", "Simulated: clustered")
    expect(tab.find(".controls")).to_be_hidden()
    choose(tab, "".join(["a;b;c\n", *(f"{z.real!r};{z.imag!r};{abs(z)}\n" for z in TREES.tolist())]).encode())
    tab.says(".gallery h2", "Which columns")
    tab.find("[name=column-x]").select_option(label="a")
    tab.find("[name=column-y]").select_option(label="b")
    shows(tab, TREES)
    tab.says(".cards h3", NAME)
    tab.says(".sides", "Guessed from the points")

    type_window(tab, [560, 500, -20, 20])
    tab.says(".sides", "not from 560 to 500")
    type_window(tab, [500, 560, -20, 20])
    assert report(tab)["beta"] == pytest.approx(fit(TREES, PLOT, 0).beta)

    tab.page.mouse.move(*tab.screen(560 + 20j, PICTURES))
    tab.page.mouse.down()
    tab.page.mouse.move(*tab.screen(545 + 15j, PICTURES), steps=3)
    tab.page.mouse.up()
    assert sides(tab) == pytest.approx([500, 545, -20, 15], abs=0.5)
    tab.find(".window").focus()
    tab.press("ArrowRight", "ArrowRight", "Shift+ArrowDown")
    moved = sides(tab)
    assert (moved[0] > 502, moved[3] < 14.5) == (True, True)
    tab.until(f"Math.abs(app.session.content.window.sides[3] - {moved[3]}) < 0.02")
    reaches(tab, "done")
    found = report(tab)
    assert found["n"] == Rectangle(**found["window"]).contains(TREES).sum() < len(TREES)
    assert len(tab.drawn("band", ".cards .chart", 1)["x"]) > 100
    assert tab.find(".gallery").first.evaluate("(gallery) => gallery.scrollHeight - gallery.clientHeight") < 20

    tab.click("Copy link")
    tab.says(".notices", "does not carry your points")
    tab.find(".offer").first.click()
    assert float(tab.link(model="disc")["beta"]) == pytest.approx(found["beta"], abs=0.01)
    tab.until("player.run && !player.run.whole && player.step === 0")


def test_points_outlast_a_restart_and_a_reload_but_stay_in_their_tab(new_tab):
    # Too large for session storage even when compressed.
    rng = np.random.default_rng(0)
    rows = [f"{z.real},{z.imag},tag{rng.bytes(1000).hex()}" for z in np.resize(TREES, 4000)]
    with Server() as first:
        tab = new_tab(first.url, bad_network=True).open(f"{first.url}?view=data")
        choose(tab, "\n".join(["x,y,tag", *rows]).encode())
        shows(tab, TREES)
        type_window(tab, [500, 550, -20, 20])
        reaches(tab, "estimate", "done")
        neighbour = tab.context.new_page()
        neighbour.goto(tab.page.url)
        expect(neighbour.locator(".cards h3").first).to_have_text("Simulated: repelling")
        expect(neighbour.locator(".own")).to_be_hidden()
        neighbour.close()
        assert "img" not in first.output
    expect(tab.find(".offline")).to_be_visible()
    with Server(port=first.port):
        expect(tab.find(".offline")).to_be_hidden()
        tab.until("app.session.content?.window?.sides[1] === 550")
        tab.page.reload()
        shows(tab, TREES)
        assert sides(tab) == [500, 550, -20, 20]
        assert "secret" in tab.page.evaluate("JSON.stringify(sessionStorage)")
        tab.click("Forget")
        tab.says(".cards h3", "Simulated: repelling")
        tab.page.reload()
        tab.says(".cards h3", "Simulated: repelling")
        expect(tab.find(".own")).to_be_hidden()


def test_on_a_phone_limits_paste_cancel_and_a_finger(visit):
    tab = visit("view=data", size=(390, 800), has_touch=True, is_mobile=True)
    drop = """(app, [text, times]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text.repeat(times)], "many.csv"));
      app.dispatchEvent(new DragEvent("drop", { dataTransfer, cancelable: true }));
    }"""
    for content, refusal in ((["1,2\r\n", 202_000], "200,000 rows"), (["1", 50_000_001], "at most 50,000,000")):
        tab.find(".app").evaluate(drop, content)
        tab.says(".notices", refusal)
    expect(tab.find(".own")).to_be_hidden()

    tab.click("Paste")
    tab.find(".pasting textarea").fill(csv_text(TREES).replace(",", "\t"))
    tab.click("Fit these points")
    tab.click("Cancel")
    tab.says(".doing", "Cancelled")
    tab.click("Start again")
    shows(tab, TREES)

    reaches(tab, "done")  # until then the heading changes, and moves the picture under the finger
    tab.find(PICTURES).first.scroll_into_view_if_needed()
    _, right, _, top = sides(tab)
    touch = tab.context.new_cdp_session(tab.page)
    for kind, z in (("Start", complex(right, top)), ("Move", 550 + 12j), ("Move", 540 + 10j)):
        x, y = tab.screen(z, PICTURES)
        touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": [{"x": x, "y": y}]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    tab.says(".sides", "Your own")
    assert sides(tab)[1::2] == pytest.approx([540, 10], abs=0.5)
    tab.page.reload()
    shows(tab, TREES)
    assert tab.page.evaluate("document.documentElement.scrollWidth") <= 390


def drag(tab, start, end):
    tab.page.mouse.move(*tab.screen(start, PICTURES))
    tab.page.mouse.down()
    tab.page.mouse.move(*tab.screen(end, PICTURES), steps=3)
    tab.page.mouse.up()


def drop(tab, text, name):
    tab.find(".gallery").first.evaluate(
        """(target, [text, name]) => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([text], name));
          target.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
        }""",
        [text, name],
    )


def corners(tab, count):
    """Those that Python has fitted, once the picture shows so many."""
    tab.until(f"app.session.content?.window?.corners.flat().length === {count}")
    reaches(tab, "points", "estimate", "done")
    return [complex(*corner) for ring in tab.session("content.window.corners") for corner in ring]


def test_a_circle_and_an_outline_are_dragged_drawn_mended_and_saved(visit):
    tab = visit("view=data")
    choose(tab, csv_text(TREES).encode(), "trees.csv")
    shows(tab, TREES)
    type_window(tab, [500, 560, -20, 20])
    tab.says(".sides", "Your own")
    tab.click("Circle")
    expect(tab.page.get_by_label("radius of the window")).to_have_value("20")
    reaches(tab, "points", "estimate", "done")
    drag(tab, 550, 548)
    drag(tab, 530, 535)
    circle = Circle(*(report(tab)["window"][name] for name in ("x", "y", "radius")))
    assert (circle.centre, circle.radius) == pytest.approx((535, 18), abs=0.3)
    rim = tab.drawn("rim", PICTURES, 1)
    assert abs(np.array(rim["x"]) + 1j * np.array(rim["y"]) - circle.centre) == pytest.approx(circle.radius, abs=0.01)

    tab.click("Outline")
    tab.click("Draw a new one")
    for z in (502 - 18j, 558 - 18j, 502 + 18j, 558 + 18j, 502 - 18j):
        tab.page.mouse.click(*tab.screen(z, PICTURES))
    tab.says(".alerts", "edges cross")
    reaches(tab, "estimate", "done")
    drag(tab, 558 + 18j, 501)
    assert corners(tab, 4) == pytest.approx([502 - 18j, 558 - 18j, 502 + 18j, 501], abs=0.3)
    expect(tab.find(".alerts")).to_be_hidden()
    drag(tab, 530, 555 + 15j)
    assert corners(tab, 5)[2] == pytest.approx(555 + 15j, abs=0.3)
    tab.find(".outline-area").focus()
    tab.press("Space", "Space", "Delete")
    assert corners(tab, 4)[3] == pytest.approx(502 + 18j, abs=0.3)

    tab.page.get_by_role("button", name="Draw a new one").press("Enter")
    expect(tab.find(".outline-area")).to_be_focused()
    tab.press(*["ArrowDown"] * 12, "Space", *["ArrowRight"] * 15, "Space", *["ArrowUp"] * 24, "Space", "Enter")
    triangle = corners(tab, 3)
    tab.page.reload()
    tab.says(".sides", "Your own")
    assert corners(tab, 3) == triangle

    drop(tab, "x,y\n500,-20\n560,-20\n560,0\n530,20\n500,20\n", "plot.csv")
    tab.page.get_by_role("button", name="An outline").click()
    plot = Polygon(corners(tab, 5))
    tab.says(".sides", "From “plot.csv”")
    assert report(tab)["n"] == plot.contains(TREES).sum() < len(TREES)
    tab.click("Download")
    with tab.page.expect_download() as saved:
        tab.find("[data-action=scene]").click()
    assert "data: trees.csv\nwindow: plot.csv\n" in saved.value.path().read_text()
    tab.says(".downloads .outcome", "Put “trees.csv” and “plot.csv” in the talk’s folder")


def test_what_the_last_release_kept_opens_and_filters_add_up(visit):
    rows = [f"{z.real},{z.imag},{'oak' if k % 4 else 'elm'},{k % 3}" for k, z in enumerate(TREES)]
    packed = base64.b64encode(gzip.compress("\n".join(["x,y,tree,year", *rows]).encode())).decode()
    own = {"columns": ["x", "y"], "where": ["tree", "oak"], "window": ["500", "550", "-20", "20"]}
    kept = {
        "ginibre-file /": {"id": "1-2", "name": "old.csv", "text": packed},
        "ginibre-choices /": {"over": "repelling", "own": own, "example": "clustered", "part": ["0", "60", "0", "90"]},
    }
    tab = visit("view=data")
    tab.page.evaluate("(kept) => Object.keys(kept).map((key) => sessionStorage[key] = JSON.stringify(kept[key]))", kept)
    tab.page.reload()
    k = np.arange(len(TREES))
    shows(tab, TREES[k % 4 > 0])
    assert sides(tab) == [500, 550, -20, 20]
    tab.find("[name=filter-column]").select_option(label="year")
    tab.find("[name=filter-value]").select_option(label="1")
    shows(tab, TREES[(k % 4 > 0) & (k % 3 == 1)])
    tab.click("Remove the filter tree = oak")
    shows(tab, TREES[k % 3 == 1])
    tab.open(tab.page.url.split("?")[0] + "?view=data&example=clustered")
    tab.says(".sides", "Your own")
    assert sides(tab) == [0, 60, 0, 90]


def test_a_talks_points_win_over_the_tabs_and_pasted_ones_are_saved_as_a_file(new_tab, tmp_path):
    (tmp_path / "half.csv").write_text(csv_text(TREES[::2]))
    (tmp_path / "talk.md").write_text("# Half\ndata: half.csv\nwindow: circle:530,0,20\n")
    with Server("--scenes", str(tmp_path / "talk.md")) as server:
        tab = new_tab(server.url, bad_network=True).open(f"{server.url}?view=data")
        tab.click("Paste")
        tab.find(".pasting textarea").fill(csv_text(TREES))
        tab.click("Fit these points")
        shows(tab, TREES)
        tab.click("Download")
        with tab.page.expect_download(lambda file: file.suggested_filename.startswith("points-")) as saved:
            tab.find("[data-action=scene]").click()
        assert saved.value.path().read_text().split() == csv_text(TREES).split()
        tab.says(".downloads .outcome", f"Put “{saved.value.suggested_filename}”")

        tab.open(f"{server.url}?scene=1")
        shows(tab, TREES[::2][abs(TREES[::2] - 530) < 20])
        tab.says(".staged", "The speaker’s points")
        tab.page.get_by_label("Clustered").check()
        tab.says(".cards h3", "Simulated: clustered")
        expect(tab.find(".staged")).to_be_hidden()
        tab.find(".own input").check()
        shows(tab, TREES)
