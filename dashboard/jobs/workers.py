"""Run a job off the event loop, in a thread or in a worker process."""

import asyncio
import atexit
import os
import pickle
import subprocess
import sys
import sysconfig
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from .lanes import BATCHES, CONTENTS, LANES, LONG, SHORT, Lane, Report
from .one_thread import OneThread

_IDLE_SECONDS = 15.0  # then a worker exits and gives its memory back
# One thread each leaves a core for the viewers who are only stepping. The last is for Accelerate, on macOS.
_ONE_THREAD = dict.fromkeys(
    ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)

Result = TypeVar("Result")

one_thread: OneThread | None = None
"""Set where Python has neither threads nor processes. It then runs every job."""


async def in_thread(
    function: Callable[..., Result], *arguments: Any, lane: Lane = CONTENTS, waiting: Report | None = None
) -> Result:
    """The result of a brief `function(*arguments)`. `waiting` hears of a wait in `lane`, as `Lane.run` says."""
    if one_thread:
        return await one_thread.run(partial(function, *arguments), lane, waiting)
    return await lane.run(partial(function, *arguments), waiting)


async def in_process(
    function: Callable[..., Result], *arguments: Any, lane: Lane = LONG, progress: Report | None = None
) -> Result:
    """The result of `function(*arguments, progress=...)`, from a low-priority process. Cancelling kills the process.

    `progress` also hears of a wait in `lane`, as `Lane.run` says.
    """
    if one_thread:
        return await one_thread.run(partial(function, *arguments, progress=progress), lane)
    loop = asyncio.get_running_loop()
    job = _Job(function, arguments, "low" if lane is SHORT else "lowest")
    begun = abandoned = False

    def relay(*state: Any) -> None:
        nonlocal begun
        begun = True
        if progress and not abandoned:
            progress(*state)

    def report_wait(*state: int, **place: int) -> None:
        if progress and not begun:
            progress(*state, **place)

    try:
        return await lane.run(partial(job.run, partial(loop.call_soon_threadsafe, relay)), report_wait)
    except asyncio.CancelledError:
        abandoned = True
        if lane is not BATCHES:  # a batch ends sooner than a new worker starts
            job.cancel()
        raise


@atexit.register
def shut_down() -> None:
    """Drop the jobs that wait and stop every worker."""
    for lane in LANES:
        lane.clear()
    for worker in list(_Worker.alive):
        worker.process.kill()
    for lane in LANES:
        lane.wait()


class _Worker:
    alive: "set[_Worker]" = set()  # noqa: RUF012
    _idle: "dict[_Worker, threading.Timer]" = {}  # noqa: RUF012
    _lock = threading.Lock()

    def __init__(self, priority: str) -> None:
        # Our folder may be site-packages, where an old backport must not hide the standard library.
        here = [sysconfig.get_path("stdlib"), str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH")]
        self.priority = priority  # a process may not raise its own again
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "dashboard.jobs.child", priority],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(filter(None, here))},
        )
        self.alive.add(self)

    @classmethod
    def take(cls, priority: str) -> "_Worker":
        """The worker of this priority that has been idle for the shortest time, or else a new one."""
        with cls._lock:
            for worker in [one for one in reversed(cls._idle) if one.priority == priority]:
                cls._idle.pop(worker).cancel()
                if worker.process.poll() is None:
                    return worker
                worker.stop()
        return cls(priority)

    def release(self) -> None:
        with self._lock:
            timer = self._idle[self] = threading.Timer(_IDLE_SECONDS, self._stop_if_idle)
            timer.daemon = True
            timer.start()

    def _stop_if_idle(self) -> None:
        with self._lock:
            if self._idle.pop(self, None):
                self.stop()

    def stop(self) -> None:
        self.alive.discard(self)
        with suppress(OSError), self.process:  # leaving the block closes the pipes and reaps the process
            self.process.kill()


class _Job:
    def __init__(self, function: Callable[..., Any], arguments: tuple[Any, ...], priority: str) -> None:
        self._priority = priority
        self._request = pickle.dumps((function, arguments))
        self._lock = threading.Lock()
        self._worker: _Worker | None = None
        self.cancelled = False

    def cancel(self) -> None:
        with self._lock:
            self.cancelled = True
            if self._worker:
                self._worker.process.kill()

    def run(self, progress: Report) -> Any:
        with self._lock:
            if self.cancelled:
                return None
            worker = self._worker = _Worker.take(self._priority)
        healthy = False
        try:
            kind, value = self._exchange(worker.process, progress)
            healthy = True
        except (EOFError, OSError, pickle.UnpicklingError) as error:
            raise RuntimeError("the worker process stopped before it had finished") from error
        finally:
            with self._lock:
                self._worker = None
                if healthy and not self.cancelled:
                    worker.release()
                else:
                    worker.stop()
        if kind == "error":
            raise value
        return value

    def _exchange(self, process: subprocess.Popen[bytes], progress: Report) -> tuple[str, Any]:
        assert process.stdin
        assert process.stdout
        process.stdin.write(self._request)
        process.stdin.flush()
        while (reply := pickle.load(process.stdout))[0] == "progress":
            progress(*reply[1])
        return reply
