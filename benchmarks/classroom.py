"""Thirty viewers and three hundred visits, over real WebSockets on loopback."""

import asyncio
import time
from statistics import median

import numpy as np

from ginibre_core import Conditioned, sample
from tests.harness.server import Server
from tests.harness.viewer import Viewer

from .report import HEADER, at_most, duration, within

VIEWERS, POINTS, VISITS = 30, 50, 300
FORGOTTEN_SECONDS = 20  # by then closed sessions and idle workers are gone


def measure():
    yield HEADER
    with Server() as server:
        yield from asyncio.run(crowd(server))
        yield from asyncio.run(neighbours(server))
        yield from asyncio.run(visits(server))
        yield at_most("errors in the server's log", server.output.count("Traceback"), 0)


def query(seed):
    return f"model=conditioned&n={POINTS}&radius=1&seed={seed}&step=0"


async def crowd(server):
    first_pictures, strangers = [], []

    async def student(seed):
        viewer = await Viewer.open(server, query(seed))
        for mine in (seed, seed + 1000):
            if mine != seed:
                await viewer.change(seed=mine)
            content = await viewer.content()
            if mine == seed:
                first_pictures.append(time.perf_counter() - started)
            strangers.append(not np.allclose(content["x"], sample(Conditioned(POINTS, 1), mine).real))
            for index in range(1, POINTS):
                assert (await viewer.frame(index, ahead=True))["peak"] > 0
        return viewer

    before = peak = server.megabytes()
    started = time.perf_counter()
    room = asyncio.gather(*map(student, range(VIEWERS)))
    while not room.done():
        peak = max(peak, server.megabytes())
        await asyncio.sleep(0.2)
    taken = time.perf_counter() - started
    for viewer in await room:
        viewer.close()
    await asyncio.sleep(FORGOTTEN_SECONDS)
    return [
        ("30 viewers arrive at once: the last first picture", duration(max(first_pictures)), "", "", "", ""),
        ("all step through two samples, 3,000 frames", duration(taken), "", "", "", ""),
        at_most("samples that were not the viewer's own", sum(strangers), 0),
        at_most("peak memory", peak, 1500, "MB"),
        memory_row("memory after they leave, against before they came", server.megabytes(), before),
    ]


async def neighbours(server):
    student, heavy = await Viewer.open(server, query(0)), await Viewer.open(server, "n=300&seed=0")
    await heavy.content()

    async def slider_times(busy):
        times = []
        while not busy.done():
            started = time.perf_counter()
            await student.change(n=POINTS + 1 - len(times) % 2 * 2, seed=len(times))
            await student.content()
            times.append(time.perf_counter() - started)
            await asyncio.sleep(0.05)
        await busy
        return times

    async def export():
        await heavy.send(to="downloads", kind="make", suffix=".mp4", steps="")
        while "name" not in (message := await heavy.next("download")):
            assert "problem" not in message

    async def draw():
        await heavy.change(n=2000)
        await heavy.content()

    idle = await slider_times(asyncio.ensure_future(asyncio.sleep(5)))
    rows = []
    for what, work in (("exports an MP4", export), ("draws 2,000 points", draw)):
        times = await slider_times(asyncio.ensure_future(work()))
        rows.append(within(f"slider while another viewer {what}, median", median(times), median(idle), 3))
        rows.append(within("the same, 95th percentile", *(np.quantile(one, 0.95) for one in (times, idle)), 3))
    student.close()
    heavy.close()
    return rows


async def visits(server):
    async def visit(seed):
        viewer = await Viewer.open(server, query(seed))
        await viewer.content()
        await viewer.frame(10)
        viewer.close()

    sizes = []
    for first in range(0, VISITS, 100):
        for seed in range(first, first + 100):
            await visit(seed)
        await asyncio.sleep(FORGOTTEN_SECONDS)
        sizes.append(server.megabytes())
    return [memory_row("memory after 300 visits, against after 100", sizes[-1], sizes[0])]


def memory_row(what, now, before):
    return what, f"{now:,.0f} MB", f"{before:,.0f} MB", f"{now / before:.2f}×", "", ""
