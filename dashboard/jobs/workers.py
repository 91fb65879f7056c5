"""The pools that all viewers share."""

import asyncio
import atexit
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from ginibre_core.sampling.sampler import Progress

PROCESSES = 2
_IDLE_SECONDS = 15.0  # then a worker exits and gives its memory back

Result = TypeVar("Result")

# Frames fetched ahead have a thread of their own, so that they never delay a picture that someone waits for.
_awaited = ThreadPoolExecutor(2, "ginibre-awaited")
_ahead = ThreadPoolExecutor(1, "ginibre-ahead")

# Not an executor, whose threads Python waits for: Ctrl-C under `panel serve` would hang until a long job had ended.
_jobs: "queue.SimpleQueue[Callable[[], None]]" = queue.SimpleQueue()


async def in_thread(function: Callable[..., Result], *arguments: Any) -> Result:
    """Run a short job that a viewer is waiting for. Cancelling drops it if it has not begun."""
    return await asyncio.wrap_future(_awaited.submit(function, *arguments))


async def in_background(function: Callable[..., Result], *arguments: Any) -> Result:
    """Run a short job whose result is not needed yet."""
    return await asyncio.wrap_future(_ahead.submit(function, *arguments))


async def in_process(function: Callable[..., Result], *arguments: Any, progress: Progress | None = None) -> Result:
    """Run `function(*arguments, progress=...)` in a low-priority process. Cancelling kills the process."""
    loop = asyncio.get_running_loop()
    job = _Job(function, arguments)
    outcome: Future[Result] = Future()

    def relay(*state: Any) -> None:
        if progress and not job.cancelled:
            progress(*state)

    def supervise() -> None:
        if outcome.set_running_or_notify_cancel():
            try:
                outcome.set_result(job.run(lambda *state: loop.call_soon_threadsafe(relay, *state)))
            except Exception as error:
                outcome.set_exception(error)

    _start_supervisors()
    _jobs.put(supervise)
    try:
        return await asyncio.wrap_future(outcome)
    except asyncio.CancelledError:
        job.cancel()
        raise


@cache
def _start_supervisors() -> None:
    def take_jobs() -> None:
        while True:
            _jobs.get()()

    for _ in range(PROCESSES):
        threading.Thread(target=take_jobs, name="ginibre-process", daemon=True).start()
    atexit.register(shut_down)


def shut_down() -> None:
    """Drop the jobs that wait and stop every worker."""
    for pool in (_awaited, _ahead):
        pool.shutdown(wait=False, cancel_futures=True)
    with suppress(queue.Empty):
        while True:
            _jobs.get_nowait()
    for worker in list(_Worker.alive):
        worker.process.kill()


class _Worker:
    alive: "set[_Worker]" = set()  # noqa: RUF012
    _idle: "dict[_Worker, threading.Timer]" = {}  # noqa: RUF012
    _lock = threading.Lock()

    def __init__(self) -> None:
        here = [str(Path(__file__).parents[2]), *filter(None, [os.environ.get("PYTHONPATH")])]
        # One thread each leaves a core for the viewers who are only stepping.
        environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "dashboard.jobs.child"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=environment | {"PYTHONPATH": os.pathsep.join(here)},
        )
        self.alive.add(self)

    @classmethod
    def hire(cls) -> "_Worker":
        with cls._lock:
            if not cls._idle:
                return cls()
            worker, timer = cls._idle.popitem()
        timer.cancel()
        return worker

    def rest(self) -> None:
        with self._lock:
            timer = self._idle[self] = threading.Timer(_IDLE_SECONDS, self._retire)
            timer.daemon = True
            timer.start()

    def _retire(self) -> None:
        with self._lock:
            if self._idle.pop(self, None):
                self.stop()

    def stop(self) -> None:
        self.alive.discard(self)
        with suppress(OSError), self.process:  # leaving the block closes the pipes and reaps the process
            self.process.kill()


class _Job:
    def __init__(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
        self._request = pickle.dumps((function, arguments))
        self._lock = threading.Lock()
        self._worker: _Worker | None = None
        self.cancelled = False

    def cancel(self) -> None:
        with self._lock:
            self.cancelled = True
            if self._worker:
                self._worker.process.kill()

    def run(self, progress: Progress) -> Any:
        with self._lock:
            if self.cancelled:
                return None
            worker = self._worker = _Worker.hire()
        healthy = False
        try:
            kind, value = self._converse(worker.process, progress)
            healthy = True
        except (EOFError, OSError, pickle.UnpicklingError) as error:
            raise RuntimeError("the worker process stopped before it had finished") from error
        finally:
            with self._lock:
                self._worker = None
                if healthy and not self.cancelled:
                    worker.rest()
                else:
                    worker.stop()
        if kind == "error":
            raise value
        return value

    def _converse(self, process: subprocess.Popen[bytes], progress: Progress) -> tuple[str, Any]:
        assert process.stdin
        assert process.stdout
        process.stdin.write(self._request)
        process.stdin.flush()
        while (reply := pickle.load(process.stdout))[0] == "progress":
            progress(*reply[1])
        return reply
