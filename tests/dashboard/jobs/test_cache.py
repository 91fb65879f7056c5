import asyncio

from dashboard.jobs.cache import Cache


class Work:
    def __init__(self, result="done"):
        self.result, self.starts, self.cancelled = result, 0, False

    async def __call__(self, report):
        self.starts += 1
        report(1, 2)
        try:
            await asyncio.sleep(0.02)
        except asyncio.CancelledError:
            self.cancelled = True
            raise
        return self.result


def test_a_job_runs_once_for_all_and_outlives_a_viewer_who_leaves():
    async def room():
        cache, work, heard = Cache(1), Work(), []
        first = asyncio.ensure_future(cache.get("key", work))
        await asyncio.sleep(0.005)
        late = asyncio.ensure_future(cache.get("key", work, lambda *state: heard.append(state)))
        await asyncio.sleep(0)
        first.cancel()
        assert [await late, await cache.get("key", work)] == ["done", "done"]
        assert (work.starts, work.cancelled, heard) == (1, False, [(1, 2)])

    asyncio.run(room())


def test_a_job_that_nobody_waits_for_is_cancelled():
    async def room():
        cache, work = Cache(1), Work()
        only = asyncio.ensure_future(cache.get("key", work))
        await asyncio.sleep(0.005)
        only.cancel()
        await asyncio.sleep(0.005)
        assert work.cancelled
        assert await cache.get("key", work) == "done"

    asyncio.run(room())


def test_the_cache_keeps_within_its_bound():
    cache = Cache(1)
    for key in range(30):
        cache.get_now(key, lambda: {"data": "x" * 100_000})
        assert 0 < cache.bytes_held <= 10**6
    assert cache.get_now(29, lambda: "again") != "again"
    assert cache.get_now(0, lambda: "again") == "again"
    assert len(cache.get_now("huge", lambda: "x" * 2 * 10**6)) == 2 * 10**6
    assert [cache.get_now(None, lambda word=word: word) for word in "ab"] == ["a", "b"]


def test_what_someone_looks_at_does_not_join_a_job_that_was_started_ahead():
    async def room():
        cache = Cache(1)
        queued = asyncio.ensure_future(cache.get("frame", lambda _report: asyncio.sleep(60), ahead=True))
        await asyncio.sleep(0)
        assert await asyncio.wait_for(cache.get("frame", Work()), 5) == "done"
        queued.cancel()

    asyncio.run(room())
