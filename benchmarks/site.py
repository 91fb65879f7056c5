"""The site in Chromium, against the single player, bare Pyodide and the served page."""

import shutil
import tempfile
import zipfile
from functools import partial
from pathlib import Path
from statistics import median

from dashboard.cli import main as ginibre
from dashboard.hosts.site import runtime
from tests.harness.chromium import chromium
from tests.harness.host import Host
from tests.harness.page import Tab
from tests.harness.server import Server

from .page import STOPWATCH, presses, timed
from .report import HEADER, at_most, noted, within

HERE = Path(__file__).parent
VISITS = 5
TYPES = {".js": "text/javascript", ".mjs": "text/javascript", ".wasm": "application/wasm"}
LIVE = "document.querySelector('.app .python')?.hidden && performance.now()"
BARE = """new Promise((done) => {
  new Worker("bare-pyodide.js", { type: "module" }).onmessage = () => done(performance.now());
})"""


def measure():
    yield HEADER
    with tempfile.TemporaryDirectory() as scratch, chromium() as browser:
        site, others = Path(scratch) / "site", Path(scratch) / "others"
        assert not ginibre(["site", str(site)])
        write_baselines(others)
        with Host(site, TYPES) as host, Host(others, TYPES) as other, Server() as server:
            yield from loading(browser, host, other)
            for n in (16, 100):
                ours, served = (using(browser, url, n) for url in (host.url, server.url))
                yield within(f"key to painted frame, N = {n}", ours[0], served[0], 1.2)
                yield within(f"slider to painted frame, N = {n}", ours[1], served[1], 3)
            yield from interrupting(browser, host)


def write_baselines(folder):
    folder.mkdir()
    assert not ginibre(["export", "--link", "?step=5", "-o", str(folder / "player.html")])
    numpy = runtime.zipped(runtime.files_of(runtime.WHEELS[0]), zipfile.ZIP_DEFLATED)
    for name, data in (runtime.files_of(runtime.PYODIDE) | {"numpy.zip": numpy, "index.html": b"<title>"}).items():
        (folder / name).write_bytes(data)
    shutil.copy(HERE / "bare-pyodide.js", folder)


def loading(browser, host, other):
    """Each visit is a first one. Ours and the baselines take turns."""

    def visit(url, *moments):
        with browser.new_context(viewport={"width": 1280, "height": 720}) as context:
            context.add_init_script(path=HERE / "first-picture.js")
            (page := context.new_page()).wait_for_timeout(1000)
            page.goto(url, wait_until="commit")
            return [page.wait_for_function(one, polling=50, timeout=120_000).json_value() / 1000 for one in moments]

    rounds = []
    for _ in range(VISITS):
        host.requests.clear()
        ours = visit(host.url, "firstPicture", LIVE)
        rounds.append([*ours, *visit(f"{other.url}player.html", "firstPicture"), *visit(other.url, BARE)])
    picture, live, player, bare = map(median, zip(*rounds, strict=True))
    yield within("the first picture, against the single player's", picture, player, 1.5)
    yield within("until all is live, against Pyodide and NumPy alone", live, bare, 1.2)
    yield at_most("a first visit, compressed", host.compressed_bytes() / 1000, 12_000, "kB")


def opened(browser, url, n):
    tab = Tab(browser, url).open(f"{url}?model=conditioned&n={n}&radius=1&seed=0&step=8")
    tab.page.add_script_tag(content=STOPWATCH)
    tab.find(".app").evaluate("(app) => stopwatch.watch(app.player.plane.view)")
    return tab


def using(browser, url, n):
    """The time of a step, and of a slider's move between `n` and the stop below. A new seed keeps caches out of it."""
    tab = opened(browser, url, n)
    tab.press("Shift")
    tab.until(f"player.framesHeld === {n}")
    step = presses(tab.page, *["ArrowRight"] * 6, *["ArrowLeft"] * 6)
    moves = []
    for seed, key in enumerate(["ArrowLeft", "ArrowRight"] * 10, 1):
        tab.session(f"change({{ seed: {seed} }})")
        tab.link(seed=str(seed))
        tab.find("[data-control=n] [type=range]").focus()
        moves.append(timed(tab.page, partial(tab.press, key), rest=600))
    assert tab.find("#n").input_value() == str(n)
    tab.context.close()
    return step, median(moves)


def interrupting(browser, host):
    tab, times = opened(browser, host.url, 16), []
    for seed in range(1, 6):
        tab.session(f"change({{ n: 1000, seed: {seed} }})")
        tab.find("[data-control=n] [type=range]").focus()
        times.append(timed(tab.page, partial(tab.press, "Home"), rest=600 * seed))
    yield at_most("the slowest of 5 sliders moved while 1,000 points are drawn", 1000 * max(times), 1_000, "ms")
    tab.find("[data-control=n] [type=range]").focus()
    yield noted("drawing 1,000 points", f"{timed(tab.page, partial(tab.press, 'End')):.1f} s")
    tab.context.close()
