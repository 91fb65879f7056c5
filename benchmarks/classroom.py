"""Viewers who share nothing, beside heavy work, and what they leave behind. All of it is on loopback."""

import asyncio
import itertools
import time
from statistics import median

import numpy as np

from dashboard.state.limits import SHARED_MEGABYTES
from ginibre_core import Conditioned, sample
from tests.harness.server import Server
from tests.harness.viewer import Viewer

from .report import HEADER, at_most, duration, noted, verdict, within
from .room import POINTS, allow_many_sockets, log_row, play, query, readings

VIEWERS, VISITS = 30, 300
FORGOTTEN_SECONDS = 20  # by then closed sessions and idle workers are gone


def measure():
    """The rows of the table."""
    yield HEADER
    allow_many_sockets()
    with Server() as server:
        fresh = server.megabytes()
        yield from asyncio.run(own_samples(server))
        yield left_behind("memory after they leave, against a fresh server", server, fresh)
        yield from asyncio.run(neighbours(server))
        asyncio.run(visits(server))
        yield left_behind(f"memory after {VISITS} more visits, each with its own seed", server, fresh)
        yield log_row(server)


async def own_samples(server):
    """Viewers who each play a sample of their own."""
    strangers = []

    async def student(seed):
        viewer = await Viewer.open(server, query(seed))
        for mine in (seed, seed + 1000):
            if mine != seed:
                await viewer.change(seed=mine)
            content = await viewer.content()
            strangers.append(not np.allclose(content["x"], sample(Conditioned(POINTS, 1), mine).real))
            await play(viewer)
        viewer.close()

    started = time.perf_counter()
    with readings(server.megabytes, 0.2) as megabytes:
        await asyncio.gather(*map(student, range(VIEWERS)))
    taken = time.perf_counter() - started
    return [
        noted(f"{VIEWERS} viewers step through two samples of their own, 3,000 frames", duration(taken)),
        at_most("samples that were not the viewer's own", sum(strangers), 0),
        at_most("peak memory", max(megabytes), 600, "MB"),
    ]


async def neighbours(server):
    """What heavy work costs a viewer who is only stepping."""
    student, heavy = await Viewer.open(server, query(0)), await Viewer.open(server, "n=300&seed=0")
    await heavy.content()
    seeds = itertools.count(2000)  # a seed seen before would come from the cache

    async def slider_times(busy):
        times = []
        while not busy.done():
            started = time.perf_counter()
            await student.change(n=POINTS + 1 - len(times) % 2 * 2, seed=next(seeds))
            await student.content()
            times.append(time.perf_counter() - started)
            await asyncio.sleep(0.05)
        await busy
        return times

    async def export():
        await heavy.send(kind="download", job=1, suffix=".mp4")
        await heavy.next("made", patience=900)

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
    """What viewers leave behind in memory."""
    for seed in range(100, 100 + VISITS):
        viewer = await Viewer.open(server, query(seed))
        await viewer.content()
        await viewer.frame(10)
        viewer.close()


def left_behind(what, server, fresh):
    """Only the cache of shared results may stay."""
    time.sleep(FORGOTTEN_SECONDS)
    now = server.megabytes()
    met = verdict(now - fresh <= SHARED_MEGABYTES)
    return what, f"{now:,.0f} MB", f"{fresh:,.0f} MB", f"{now - fresh:+,.0f} MB", f"≤ +{SHARED_MEGABYTES} MB", met
