"""What one viewer waits while others keep the server busy, and what a tour costs, each against a quiet run."""

import asyncio
import base64
import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from statistics import median, quantiles

from dashboard.export.points import csv_text
from ginibre_core import Rectangle, simulate
from tests.harness.server import Server
from tests.harness.viewer import Viewer

from .report import HEADER, seconds, within
from .room import log_row

VIEWERS = 12
FILE_POINTS = 150
REPEATS = 3
FRAME_SECONDS = 10  # of stepping beside Check it

_seeds = count(1)  # no result may come from the cache


def measure():
    """The rows of the table. A server's workers have all started before anything is timed, idle or busy."""
    yield HEADER
    with Server() as server:
        for scenario in (_estimates, _short_jobs, _frames):
            yield from asyncio.run(scenario(server))
        yield log_row(server)
    yield from _tours()


async def _timed(action):
    started = time.perf_counter()
    await action
    return time.perf_counter() - started


async def _leave(*viewers):
    for viewer in viewers:
        await viewer.send(kind="bye")
        viewer.close()


async def _estimates(server):
    viewers = [await Viewer.open(server, "view=data") for _ in range(VIEWERS)]
    for viewer in viewers:
        await viewer.next("content", stage="done")

    async def slowest(some):
        files = [csv_text(simulate(Rectangle(0, 1, 0, 1), FILE_POINTS, 0.7, rng=next(_seeds))).encode() for _ in some]
        taken = await _timed(asyncio.gather(*map(_estimate, some, files)))
        for viewer in some:
            await viewer.send(kind="halt", to="data", edition=viewer.state["edition"])
        return taken

    await slowest(viewers)
    rounds = [(await slowest(viewers), await slowest(viewers[:1])) for _ in range(REPEATS)]
    await _leave(*viewers)
    busy, idle = map(median, zip(*rounds, strict=True))
    return [within(f"the last estimate, while {VIEWERS} viewers fit their own files", busy, idle, 10)]


async def _estimate(viewer, file):
    request = {"to": "data", "edition": viewer.state["edition"], "request": next(_seeds)}
    about = {"file": str(request["request"]), "name": "own.csv", "size": len(file)}
    await viewer.send(kind="examine", **request, **about, columns=[], where=[], window=[])
    await viewer.next("needbytes", request=request["request"], end=len(file))
    await viewer.send(kind="upload", **request, start=0, base64=base64.b64encode(file).decode())
    await viewer.next("content", request=request["request"], stage="estimate")


async def _short_jobs(server):
    small, large = await Viewer.open(server, "n=9"), await Viewer.open(server, "n=600")
    await large.content()

    async def csv():
        job = next(_seeds)
        await small.send(kind="download", job=job, suffix=".csv")
        await small.next("made", job=job)

    async def sample():
        await large.change(seed=next(_seeds))
        await large.content()

    async def times():
        return [
            median([await _timed(action()) for _ in range(repeats)]) for action, repeats in ((csv, 15), (sample, 5))
        ]

    idle = await times()
    exporters = [await Viewer.open(server, "n=500") for _ in range(2)]
    for exporter, file in zip(exporters, ({"suffix": ".html", "tour": "how"}, {"suffix": ".gif"}), strict=True):
        await exporter.send(kind="download", job=1, **file)
    for exporter in exporters:
        await exporter.next("making", done=1)
    busy = await times()
    await _leave(small, large, *exporters)
    names = ("a CSV", "a sample of 600")
    return [
        within(f"{name}, while two long exports run", *pair, 3) for name, *pair in zip(names, busy, idle, strict=True)
    ]


async def _frames(server):
    stepper = await Viewer.open(server, "n=50&radius=1&step=0")

    async def slow_frame(span):
        times, end = [], time.monotonic() + span
        while time.monotonic() < end:
            await stepper.change(seed=next(_seeds))
            await stepper.content()
            times += [await _timed(stepper.frame(index)) for index in range(1, 50)]
        return quantiles(times, n=20)[-1]

    idle = await slow_frame(FRAME_SECONDS / 2)
    checkers = [await Viewer.open(server, "n=9") for _ in range(VIEWERS)]
    for viewer in checkers:
        await viewer.change(view="check", n=500, seed=next(_seeds))
    busy = await slow_frame(FRAME_SECONDS)
    await _leave(stepper, *checkers)
    return [within(f"a frame, 95th percentile, while {VIEWERS} viewers open Check it at N = 500", busy, idle, 5)]


def _tours():
    links = {"plain": ["n=9&radius=3"], "checked": ["n=9&radius=3", "view=check&model=disc&radius=4"]}
    with tempfile.TemporaryDirectory() as folder:
        for name, scenes in links.items():
            (Path(folder) / name).mkdir()
            for number, link in enumerate(scenes, 1):
                (Path(folder) / name / f"{number}.txt").write_text(f"title: Scene\nlink: {link}\ntext: Words.")

        def export(name, **threads):
            usual = {key: value for key, value in os.environ.items() if not key.endswith("_THREADS")}
            command = [sys.executable, "-m", "dashboard", "export", "--scenes", f"{folder}/{name}"]
            return seconds(
                lambda: subprocess.run([*command, "-o", f"{folder}/t.html"], env=usual | threads, check=True)
            )

        yield within("a tour of one scene, with a Check it scene added", export("checked"), export("plain"), 2)
        with _busy_process():
            default, one = export("checked"), export("checked", OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
        yield within("that tour beside a busy process, default threads against one", default, one, 1.2)


@contextmanager
def _busy_process():
    spin = "import time\nwhile time.process_time() < 600: pass"
    with subprocess.Popen([sys.executable, "-c", spin]) as process:
        try:
            yield
        finally:
            process.kill()
