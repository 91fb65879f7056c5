"""From saving a talk to its new words on the page, for 20 large scenes against one."""

import tempfile
import time
from pathlib import Path
from statistics import median

from tests.harness.chromium import chromium
from tests.harness.page import Tab
from tests.harness.server import Server

from .report import HEADER, duration, noted, within

SCENE = "# Scene {0}\nlink: model=disc&radius=22&seed={0}\nsteps: 0-3\n\nDraft0, with $x^{{{0}}}$.\n\n"
SAVES = 15


def measure():
    yield HEADER
    with chromium() as browser:
        (start, edit), (plain_start, plain_edit) = (timed(browser, count) for count in (20, 1))
    yield within("a changed word to the page, 20 scenes of 484 points against one", edit, plain_edit, 2)
    yield noted("starting the server", duration(start), duration(plain_start))


def timed(browser, count):
    with tempfile.TemporaryDirectory() as folder:
        text = "".join(SCENE.format(number) for number in range(count))
        (path := Path(folder) / "talk.md").write_text(text)
        started, edits = time.perf_counter(), []
        with Server("--scenes", str(path)) as server:
            start = time.perf_counter() - started
            tab = Tab(browser, server.url).open(f"{server.url}?scene=1")
            for save in range(1, SAVES + 1):
                tab.page.wait_for_timeout(500 + 37 * save)  # so that the saves do not keep time with the polling
                started = time.perf_counter()
                path.write_text(text.replace("Draft0", f"Draft{save}", 1))
                tab.until(f"app.querySelector('.tour .text').textContent.includes('Draft{save},')")
                edits.append(time.perf_counter() - started)
            tab.context.close()
    return start, median(edits)
