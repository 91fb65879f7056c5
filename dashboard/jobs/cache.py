"""Work that is done once for all the viewers who want it, and remembered within a bound."""

import asyncio
import threading
from collections.abc import Callable, Coroutine, Hashable
from contextlib import suppress
from typing import Any, TypeVar

import msgspec
from cachetools import TTLCache

from ..state import limits
from .lanes import Report

Result = TypeVar("Result")

_REMEMBERED_SECONDS = 600
_FILLED = 0.75  # of the stated bound; keys and the allocator's gaps take the rest


def weight(value: object) -> int:
    """About how many bytes a result holds."""
    if isinstance(value, msgspec.Struct):
        value = msgspec.structs.asdict(value)
    if isinstance(value, dict):
        return sum(map(weight, value.values())) + 100 * len(value)
    if isinstance(value, list | tuple):
        return sum(map(weight, value))
    return len(value) if isinstance(value, str) else getattr(value, "nbytes", 32)


class _Job:
    def __init__(self, work: Callable[[Report], Coroutine[Any, Any, Any]]) -> None:
        self.listeners: list[Report] = []
        self.reports: list[tuple[tuple[Any, ...], dict[str, Any]]] = []
        self.task = asyncio.ensure_future(work(self._report))

    def _report(self, *state: Any, **details: Any) -> None:
        self.reports.append((state, details))
        for listener in self.listeners:
            listener(*state, **details)


class Cache:
    """Results by key. The least recently used go first. Nobody may change one. The key None shares nothing."""

    def __init__(self, megabytes: int) -> None:
        self._results: TTLCache[Hashable, Any] = TTLCache(megabytes * 10**6, _REMEMBERED_SECONDS, getsizeof=weight)
        self._jobs: dict[Hashable, _Job] = {}
        self._lock = threading.Lock()  # a user's own thread may set a component's parameters

    @property
    def bytes_held(self) -> float:
        """The weight of all that it remembers."""
        return self._results.currsize

    def expire(self) -> None:
        """Forget the results that are too old."""
        with self._lock:
            self._results.expire()

    def get_now(self, key: Hashable, work: Callable[[], Result]) -> Result:
        """The result for `key`, from `work()` in this thread if it is not remembered."""
        if (result := self._find(key)) is None:
            self._keep(key, result := work())
        return result

    async def get(
        self,
        key: Hashable,
        work: Callable[[Report], Coroutine[Any, Any, Result]],
        progress: Report | None = None,
        *,
        ahead: bool = False,
    ) -> Result:
        """The result for `key`. It joins that job or starts `work`, which is cancelled when the last who waits is.

        A job that was started `ahead` of need is joined only by its like, since it may be far back in its lane.
        """
        if (result := self._find(key)) is not None:
            return result
        place = asyncio.get_running_loop(), object() if key is None else key, ahead
        job = self._jobs.get(place) or self._jobs.setdefault(place, _Job(work))
        listener = progress or (lambda *_state, **_details: None)
        for state, details in job.reports:
            listener(*state, **details)
        job.listeners.append(listener)
        try:
            self._keep(key, result := await asyncio.shield(job.task))
            return result
        finally:
            job.listeners.remove(listener)
            if not job.listeners:
                del self._jobs[place]
                job.task.cancel()

    def _find(self, key: Hashable) -> Any:
        with self._lock:
            return self._results.get(key)

    def _keep(self, key: Hashable, result: object) -> None:
        with self._lock, suppress(ValueError):  # raised for a result larger than the whole cache
            if key is not None and key not in self._results:
                self._results[key] = result


CACHE = Cache(int(_FILLED * limits.SHARED_MEGABYTES))
