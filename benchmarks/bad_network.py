"""Chromium behind a relay that is slow or cut off. These are rows of the suite `crowd`."""

import itertools
import time
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from tests.harness.chromium import chromium
from tests.harness.page import Tab
from tests.harness.relay import Relay

from .report import at_most, duration, holds, noted, verdict

CUT_SECONDS = 15
RESUME_SECONDS = 5
PATIENCE = 300_000  # milliseconds
SIGHT = (Path(__file__).parents[1] / "tests/harness/sight.js").read_text(encoding="utf-8")
NOTE_FIRST_PICTURE = (
    "setInterval(() => (window.firstPicture ||= sight.all('.app.ready').length && performance.now()), 500)"
)


class Visit(Tab):
    """A tab behind a relay of its own, which counts its WebSockets."""

    def __init__(self, browser, relay):
        super().__init__(browser, relay.url)
        self.relay, self.sockets = relay, []
        self.page.set_default_timeout(PATIENCE)
        self.page.on("websocket", lambda socket: self.sockets.append(socket))

    def count_banners(self):
        self.session("on('offline', () => (window.banners = (window.banners ?? 0) + 1))")

    @property
    def banners(self):
        return self.page.evaluate("window.banners ?? 0")

    def seconds_to_show(self, step):
        started = time.perf_counter()
        self.player(f"command('scrub', {step})")
        self.until(f"player.shown.step === {step}")
        return time.perf_counter() - started


def measure(server):
    with chromium() as browser:

        @contextmanager
        def visit(bytes_a_second=None):
            with Relay(server.port, bytes_a_second) as relay:
                tab = Visit(browser, relay)
                yield tab
                tab.context.close()

        with visit(9000) as slow:  # it only waits for its script while the others are measured
            slow.page.add_init_script(SIGHT + NOTE_FIRST_PICTURE)
            slow.page.goto(slow.relay.url, wait_until="commit")
            for rows, speed in ((first_visit, None), (cut, None), (download, 10**6)):
                with visit(speed) as tab:
                    yield from rows(tab)
            yield from slow_link(slow)


def first_visit(tab):
    tab.open(tab.relay.url).until("player.framesHeld === 3")
    tab.page.wait_for_timeout(1000)
    yield at_most("a first visit, with its three frames", tab.relay.delivered / 1000, 1200, "kB")


def cut(tab):
    tab.open(f"{tab.relay.url}?n=200&step=5")
    tab.relay.cut()
    tab.page.wait_for_timeout(1000 * CUT_SECONDS)
    tab.relay.mend()
    started = time.perf_counter()
    tab.find(".offline").wait_for(state="hidden")
    tab.seconds_to_show(150)
    taken = time.perf_counter() - started
    what = f"after a cut of {CUT_SECONDS} s, from the server's return to a picture that the page did not hold"
    yield what, duration(taken), "", "", f"≤ {RESUME_SECONDS} s", verdict(taken <= RESUME_SECONDS)


def slow_link(tab):
    waited = tab.page.wait_for_function("window.firstPicture").json_value()
    yield noted("at 9 kB/s, the first picture", duration(waited / 1000))
    tab.count_banners()
    started = time.perf_counter()
    for placed in range(6, 11):
        tab.press("ArrowRight")
        tab.until(f"player.shown.step === {placed}")
    yield noted("then a step, mean of five", duration((time.perf_counter() - started) / 5))
    yield at_most("reconnections and banners meanwhile", len(tab.sockets) - 1 + tab.banners, 0)


def download(tab):
    tab.open(f"{tab.relay.url}?n=500&step=5").count_banners()
    saved = []
    tab.page.on("download", lambda file: saved.append(file))
    tab.click("Download")
    tab.click("Player as HTML")
    size = tab.session("next('made')")["size"]
    tab.press("Escape")
    times, far_apart = [], itertools.count(250, 137)
    while not saved and not tab.banners:
        times.append(tab.seconds_to_show(next(far_apart) % 500))
        tab.page.wait_for_timeout(1000)
    whole = bool(saved) and saved[0].path().stat().st_size == size
    yield holds(f"at 1 MB/s, the HTML of N = 500 arrives whole, {size / 1e6:.0f} MB", whole)
    yield noted(f"a jump to a far step meanwhile, median of {len(times)}", duration(median(times)))
    yield at_most("the slowest of them", 1000 * max(times), 2000, "ms")
    yield at_most("reconnections and banners meanwhile", len(tab.sockets) - 1 + tab.banners, 0)
