"""Run every job on the event loop's own thread, for a Python that has no other, as in a browser."""

import asyncio
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .lanes import AHEAD, ANSWERS, LANES, Lane, Report, Result

_BRIEF_SECONDS = 0.25  # a job that ends sooner is never stopped
_REPORT_SECONDS = 0.5  # a shorter wait is not worth a message
_NEWS_SECONDS = 0.02  # for the message that stopped a job to arrive
_CANCELLING_TURNS = 4  # of the event loop, for a cancellation to travel from a view's task to its job


class _Overtaken(BaseException):
    """It passes every `except Exception` in the job."""


@dataclass(eq=False)
class _Job:
    work: Callable[[], Any]
    lane: Lane
    report: Report | None
    outcome: asyncio.Future[Any]
    begun: float = 0


class OneThread:
    """Runs one job at a time, and lets messages in between two.

    Whoever runs Python must call `poll` now and then in the midst of its work, as a signal's handler is called. A job
    then stops if `has_news()`, and begins again unless the news cancels it. `out_of_memory` hears of a MemoryError.
    """

    def __init__(self, has_news: Callable[[], bool], out_of_memory: Callable[[], object]) -> None:
        self._has_news, self._out_of_memory = has_news, out_of_memory
        self._waiting: list[_Job] = []
        self._stoppable: _Job | None = None
        self._serving: asyncio.Task[None] | None = None

    async def run(self, work: Callable[[], Result], lane: Lane, report: Report | None = None) -> Result:
        """The result of `work()`. If it is slow, `report(0, 0)` hears so."""
        job = _Job(work, lane, report, asyncio.get_running_loop().create_future())
        self._waiting.append(job)
        if not self._serving or self._serving.done():
            self._serving = asyncio.ensure_future(self._serve())
        return await job.outcome

    def poll(self) -> None:
        """Stop the running job if there is news, or say that it is slow."""
        if not (job := self._stoppable) or (spent := time.monotonic() - job.begun) < _BRIEF_SECONDS:
            return
        if self._has_news():
            raise _Overtaken
        if job.report and spent > _REPORT_SECONDS:
            report, job.report = job.report, None
            report(0, 0)

    async def _serve(self) -> None:
        while job := await self._next():
            try:
                job.outcome.set_result(self._result_of(job))
            except _Overtaken:
                self._stoppable = None
                await asyncio.sleep(_NEWS_SECONDS)
            except Exception as error:
                if isinstance(error, MemoryError):
                    self._out_of_memory()
                job.outcome.set_exception(error)

    async def _next(self) -> _Job | None:
        for _ in range(_CANCELLING_TURNS):
            await asyncio.sleep(0)
        self._waiting = [job for job in self._waiting if not job.outcome.done()]
        return min(self._waiting, key=lambda job: (job.lane is AHEAD, LANES.index(job.lane)), default=None)

    def _result_of(self, job: _Job) -> Any:
        job.begun = time.monotonic()
        try:
            # An answer is brief, and fills tables that its run keeps, so it is never left half done.
            self._stoppable = None if job.lane in (ANSWERS, AHEAD) else job
            return job.work()
        finally:
            self._stoppable = None
