"""Stepping in Chromium, against a plain DynamicMap in the same browser."""

import random
import sys
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from statistics import median

from tests.harness.chromium import chromium
from tests.harness.page import Tab
from tests.harness.server import Server

from .report import HEADER, at_most, faster, verdict, within

STOPWATCH = (Path(__file__).parent / "stopwatch.js").read_text()
PRESSES = 30


def measure():
    yield HEADER
    with chromium() as browser:
        with Server(command=[sys.executable, "-m", "benchmarks.dynamic_map"], port=None) as server:
            page = baseline(browser, server.url)
            page.locator(".noUi-handle").focus()
            plain = {key: presses(page, key) for key in ("ArrowRight", "ArrowLeft")}
            page.close()
            page = baseline(browser, f"{server.url}player")
            page.locator("button.play").click()
            page.wait_for_timeout(5000)
            plain_rate = rate(page)
            page.close()
        with Server() as server:
            yield from stepping(explorer(browser, server, 100), plain, plain_rate)
            yield from jumping(explorer(browser, server, 500), plain["ArrowRight"])
            yield from dragging(explorer(browser, server, 30, "&panel=determinant"), plain["ArrowRight"])


def stepping(tab, plain, plain_rate):
    tab.press("Shift")  # a page that nobody has touched fetches only three frames
    tab.until("player.framesHeld === 100")
    for key, name in (("ArrowRight", "forward"), ("ArrowLeft", "back")):
        yield faster(f"key to painted frame, N = 100, {name}", presses(tab.page, key), plain[key], 3)

    tab.find(".speed").select_option("1000")
    tab.find(".app").focus()
    tab.page.evaluate("stopwatch.paints = []")
    tab.press(" ")
    tab.until("player.shown.step >= 85")
    tab.press(" ")
    tab.page.wait_for_timeout(500)
    ours = rate(tab.page)
    ratio = ours / plain_rate
    yield (
        "playback, N = 100",
        f"{ours:.0f} frames/s",
        f"{plain_rate:.1f} frames/s",
        f"{ratio:.1f}× faster",
        "≥ 3×",
        verdict(ratio >= 3),
    )
    late = tab.page.evaluate("stopwatch.paints.filter((time) => time > stopwatch.started).length")
    yield at_most("frames painted after Pause", late, 1)

    slider = tab.find("[data-control=n] [type=range]")
    slider.evaluate("(slider) => { slider.value = 52; slider.focus(); }")  # the stop for N = 100
    times = [timed(tab.page, partial(tab.press, key), rest=600) for key in ["ArrowLeft", "ArrowRight"] * 10]
    assert tab.find("#n").input_value() == "100"
    yield within("slider to painted frame, N = 95 and 100", median(times), plain["ArrowRight"], 2.5)
    tab.context.close()


def jumping(tab, plain_step):
    box = tab.find(".scrubber").bounding_box()
    shares = random.Random(0).sample(range(8, 99, 6), 16)
    clicks = [partial(tab.page.mouse.click, box["x"] + box["width"] * share / 100, box["y"] + 8) for share in shares]
    times = [timed(tab.page, click) for click in clicks]
    yield within("jump to a step, N = 500, median of 16 from load on", median(times), plain_step, 2.5)
    yield within("the slowest of those jumps", max(times), plain_step, 2.5)
    tab.context.close()


def dragging(tab, plain_step):
    start = tab.points()[0]
    tab.page.mouse.move(*tab.screen(start))
    tab.page.mouse.down()
    tab.page.evaluate("addEventListener('pointermove', (event) => (stopwatch.started = event.timeStamp), true)")
    places = [tab.screen(start * (1 - 0.03 * moves) + 0.05j) for moves in range(1, PRESSES + 1)]
    times = [timed(tab.page, partial(tab.page.mouse.move, *place)) for place in places]
    yield within("a dragged point to its painted frame, N = 30", median(times), plain_step, 1)
    tab.context.close()


def explorer(browser, server, n, more=""):
    tab = Tab(browser, server.url).open(f"{server.url}?model=conditioned&n={n}&radius=1&seed=0&step=20{more}")
    tab.page.add_script_tag(content=STOPWATCH)
    tab.find(".app").evaluate("(app) => stopwatch.watch(app.player.plane.view)")
    return tab


def baseline(browser, url):
    page = Tab(browser, "http://localhost").page
    page.wait_for_timeout(1000)
    page.goto(url)
    page.add_script_tag(content=STOPWATCH)
    page.wait_for_function("window.Bokeh?.index && stopwatch.baselineView()?.has_finished()")
    page.wait_for_timeout(1000)
    page.evaluate("stopwatch.watch(stopwatch.baselineView())")
    return page


def timed(page, action, rest=150):
    page.wait_for_timeout(rest)
    page.evaluate("stopwatch.arm()")
    action()
    return page.evaluate("stopwatch.result") / 1000


def presses(page, *keys):
    return median(timed(page, partial(page.keyboard.press, key)) for key in islice(cycle(keys), PRESSES))


def rate(page):
    paints = page.evaluate("stopwatch.paints")
    return 1000 * (len(paints) - 1) / (paints[-1] - paints[0])
