"""The queues in which viewers take turns. Each kind of job has a lane, so that it waits only behind its like."""

import asyncio
import os
import threading
from collections.abc import Callable, Hashable
from concurrent.futures import Future, wait
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, TypeVar

Result = TypeVar("Result")
Report = Callable[..., object]

VIEWER: ContextVar[Hashable] = ContextVar("viewer", default=None)
"""Whom the running task works for."""

_MOST_CORES = 8  # each worker process holds about 100 MB
_REPORT_SECONDS = 0.5  # a shorter wait is not worth a message
_CLOSING_SECONDS = 3.0


@dataclass(eq=False)
class _Job:
    viewer: Hashable
    work: Callable[[], Any]
    outcome: Future[Any] = field(default_factory=Future)


class Lane:
    """Runs at most `places` jobs at once, in threads, and at most `each` of them for one viewer.

    When a viewer's job ends, their others go to the back. No job starts while the lane `after` is full.
    """

    def __init__(self, name: str, places: int, *, each: int = 1, after: "Lane | None" = None) -> None:
        self.places = places
        self._name, self._each, self._after = name, each, after
        self._changed: threading.Condition = after._changed if after else threading.Condition()
        self._waiting: list[_Job] = []
        self._running: list[_Job] = []
        self._threads = 0

    async def run(self, work: Callable[[], Result], report: Report | None = None) -> Result:
        """The result of `work()`, once its turn has come. Cancelling drops it if it has not begun.

        While it waits, `report(0, 0, ahead=count)` hears how many jobs are ahead, and `report(0, 0)` when none is.
        """
        job = _Job(VIEWER.get(), work)
        self._add(job)
        outcome, told = asyncio.wrap_future(job.outcome), 0
        try:
            while report and not (await asyncio.wait([outcome], timeout=_REPORT_SECONDS))[0]:
                if not (ahead := self._ahead_of(job)):
                    if told:
                        report(0, 0)
                    break
                if ahead != told:
                    report(0, 0, ahead=(told := ahead))
            return await outcome
        finally:
            outcome.cancel()
            with self._changed:
                if job in self._waiting:
                    self._waiting.remove(job)

    def clear(self) -> None:
        """Drop the jobs that have not begun."""
        with self._changed:
            self._waiting.clear()

    def wait(self) -> None:
        """Give the running jobs a moment to end, since Python may crash if it exits in the midst of one."""
        wait([job.outcome for job in list(self._running)], _CLOSING_SECONDS)

    def _add(self, job: _Job) -> None:
        with self._changed:
            self._waiting.append(job)
            if self._threads < min(self.places, len(self._waiting) + len(self._running)):
                self._threads += 1
                # Not an executor, whose threads Python waits for: Ctrl-C would hang until a long job had ended.
                threading.Thread(target=self._serve, name=f"ginibre-{self._name}", daemon=True).start()
            self._changed.notify_all()

    def _ahead_of(self, job: _Job) -> int:
        with self._changed:
            if job not in self._waiting:
                return 0
            first = self._after._running + self._after._waiting if self._after and self._is_held() else []
            return len(first) + len(self._running) + self._waiting.index(job)

    def _is_held(self) -> bool:
        """Whether `after` is full, or has a job that is about to start."""
        after = self._after
        return after is not None and (len(after._running) >= after.places or after._next() is not None)

    def _next(self) -> _Job | None:
        busy = [job.viewer for job in self._running]
        return None if self._is_held() else next((j for j in self._waiting if busy.count(j.viewer) < self._each), None)

    def _serve(self) -> None:
        while True:
            self._serve_one()  # a function of its own, so that an idle thread holds nothing of its last job

    def _serve_one(self) -> None:
        with self._changed:
            while not (job := self._next()):
                self._changed.wait()
            self._waiting.remove(job)
            self._running.append(job)
            self._changed.notify_all()
        if job.outcome.set_running_or_notify_cancel():
            try:
                job.outcome.set_result(job.work())
            except BaseException as error:
                job.outcome.set_exception(error)
        with self._changed:
            self._running.remove(job)
            self._waiting.sort(key=lambda other: other.viewer == job.viewer)
            self._changed.notify_all()


def _cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(max(usable or 2, 2), _MOST_CORES)


# For `in_thread`.
ANSWERS = Lane("answers", 3, each=2)
"""A frame or a panel that someone is looking at."""
AHEAD = Lane("ahead", 2, after=ANSWERS)
"""What nobody waits for yet. With one place each, a viewer whose frames are slow holds up no other."""
CONTENTS = Lane("contents", 2, each=2)
"""A view's content, when it takes a second or so at most."""

# For `in_process`.
SHORT = Lane("short", _cores())
"""A few seconds at most: reading a file, an estimate of β, a figure."""
LONG = Lane("long", max(_cores() - 1, 2), after=SHORT)
"""Simulations, animations, lecture files and the largest samples."""
BATCHES = Lane("batches", _cores() // 2)
"""Brief jobs that follow one another for as long as a view is open."""

LANES = (ANSWERS, AHEAD, CONTENTS, SHORT, LONG, BATCHES)
