import asyncio

from dashboard.jobs.cache import Shelf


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
        shelf, work, heard = Shelf(1), Work(), []
        first = asyncio.ensure_future(shelf.get("key", work))
        await asyncio.sleep(0.005)
        late = asyncio.ensure_future(shelf.get("key", work, lambda *state: heard.append(state)))
        await asyncio.sleep(0)
        first.cancel()
        assert [await late, await shelf.get("key", work)] == ["done", "done"]
        assert (work.starts, work.cancelled, heard) == (1, False, [(1, 2)])

    asyncio.run(room())


def test_a_job_that_nobody_waits_for_is_cancelled():
    async def room():
        shelf, work = Shelf(1), Work()
        only = asyncio.ensure_future(shelf.get("key", work))
        await asyncio.sleep(0.005)
        only.cancel()
        await asyncio.sleep(0.005)
        assert work.cancelled
        assert await shelf.get("key", work) == "done"

    asyncio.run(room())


def test_the_shelf_keeps_within_its_bound():
    shelf = Shelf(1)
    for key in range(30):
        shelf.get_now(key, lambda: {"data": "x" * 100_000})
        assert 0 < shelf.bytes_held <= 10**6
    assert shelf.get_now(29, lambda: "again") != "again"
    assert shelf.get_now(0, lambda: "again") == "again"
    assert len(shelf.get_now("huge", lambda: "x" * 2 * 10**6)) == 2 * 10**6
    assert [shelf.get_now(None, lambda word=word: word) for word in "ab"] == ["a", "b"]
