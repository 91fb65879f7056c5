import asyncio
import threading

import pytest

from dashboard.jobs import lanes
from dashboard.jobs.lanes import VIEWER, Lane


class Room:
    """Jobs that run until they are told to end. A job's viewer is the first letter of its name."""

    def __init__(self):
        self.started, self.reports, self.tasks, self._ends = [], {}, {}, {}

    async def add(self, lane, *names):
        for name in names:
            self._ends[name], self.reports[name] = threading.Event(), []
            self.tasks[name] = asyncio.ensure_future(self._run(lane, name))
        await asyncio.sleep(0)

    async def _run(self, lane, name):
        def work():
            self.started.append(name)
            self._ends[name].wait(20)

        VIEWER.set(name[0])
        await lane.run(work, lambda _done, _total, ahead=0: self.reports[name].append(ahead))

    async def end(self, name):
        self._ends[name].set()
        await self.tasks[name]

    async def has_started(self, *names):
        await until(lambda: len(self.started) >= len(names))
        await asyncio.sleep(0.02)  # time for a job that should not start
        assert sorted(self.started) == sorted(names)


async def until(condition):
    async with asyncio.timeout(10):
        while not condition():
            await asyncio.sleep(0.002)


@pytest.fixture(autouse=True)
def quick_reports(monkeypatch):
    monkeypatch.setattr(lanes, "_REPORT_SECONDS", 0.005)


def test_a_viewer_has_one_place_and_then_goes_to_the_back():
    async def run(room, lane):
        await room.add(lane, "a1", "a2", "b1", "c1")
        await room.has_started("a1", "b1")
        await room.end("a1")
        await room.has_started("a1", "b1", "c1")
        await room.end("b1")
        await room.has_started("a1", "b1", "c1", "a2")

    asyncio.run(run(Room(), Lane("test", 2)))


def test_long_jobs_neither_hold_up_short_ones_nor_start_before_them():
    async def run(room, short):
        long = Lane("long", 1, after=short)
        await room.add(long, "a-long", "b-long")
        await room.has_started("a-long")
        await room.add(short, "c", "d")
        await room.end("a-long")
        await room.has_started("a-long", "c")
        await room.end("c")
        await room.has_started("a-long", "c", "d")
        await room.end("d")
        await room.has_started("a-long", "c", "d", "b-long")

    asyncio.run(run(Room(), Lane("short", 1)))


def test_a_waiting_job_counts_those_ahead_and_a_cancelled_one_never_runs():
    async def run(room, lane):
        await room.add(lane, "a", "b", "c")
        await room.has_started("a")
        await until(lambda: room.reports["c"][-1:] == [2])
        room.tasks["b"].cancel()
        await until(lambda: room.reports["c"][-1] == 1)
        await room.end("a")
        await until(lambda: room.reports["c"][-1] == 0)
        await room.has_started("a", "c")

    asyncio.run(run(Room(), Lane("test", 1)))


def test_a_failure_reaches_the_caller_and_frees_the_place():
    lane = Lane("test", 1)
    with pytest.raises(ZeroDivisionError):
        asyncio.run(lane.run(lambda: 1 / 0))
    assert asyncio.run(lane.run(lambda: 7)) == 7
