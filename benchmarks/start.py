"""From the command to the first picture in Chromium, against a plain Panel app."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

from dashboard.hosts.server.ports import listen
from tests.harness.chromium import chromium

from .report import HEADER, duration, noted, within

HERE = Path(__file__).parent
TURNS = 7
PLAIN = ["benchmarks.plain_app"]
OURS = ["dashboard", "serve", "--no-browser"]
TALK = [*OURS, "--scenes", str(HERE.parent / "examples" / "talk.md")]


def measure():
    yield HEADER
    with chromium() as browser, tempfile.TemporaryDirectory() as cache:
        first = [start(browser, one, cache) for one in (OURS, TALK, PLAIN)]
        turns = [[start(browser, one, cache) for one in (OURS, TALK, PLAIN)] for _ in range(TURNS)]
    ours, talk, plain = map(median, zip(*turns, strict=True))
    yield within("the command to the first picture, from the second start on", ours, plain, 1)
    yield within("the same with a talk", talk, plain, 1)
    yield noted("the first start, with an empty cache", duration(first[0]), duration(plain), f"{first[0] / plain:.2f}×")


def start(browser, command, cache):
    with listen("127.0.0.1", 0) as probe:
        port = probe.getsockname()[1]
    with browser.new_context() as context:
        context.add_init_script(path=HERE / "first-points.js")
        page = context.new_page()
        page.wait_for_timeout(500)
        started = time.perf_counter()
        process = subprocess.Popen(
            [sys.executable, "-m", *command, "--port", str(port)],
            # A user's Python keeps its bytecode.
            env=os.environ | {"XDG_CACHE_HOME": cache, "XDG_DATA_HOME": cache, "PYTHONDONTWRITEBYTECODE": ""},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL if command is PLAIN else None,
        )
        try:
            while not is_listening(port) and process.poll() is None:
                time.sleep(0.01)
            page.goto(f"http://localhost:{port}/?step=5", wait_until="commit")
            page.evaluate("window.firstPoints")
            return time.perf_counter() - started
        finally:
            process.terminate()
            process.wait()


def is_listening(port):
    with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
        return True
    return False
