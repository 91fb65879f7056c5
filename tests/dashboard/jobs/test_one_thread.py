"""Jobs where Python has one thread."""

import asyncio
import time

import pytest

from dashboard.jobs.cache import Cache
from dashboard.jobs.lanes import AHEAD, ANSWERS, CONTENTS
from dashboard.jobs.one_thread import OneThread


class Page:
    def __init__(self):
        self.news, self.begun, self.short_of_memory = [], 0, False
        self.thread = OneThread(self._has_news, lambda: setattr(self, "short_of_memory", True))

    def _has_news(self):
        if self.news:
            asyncio.get_running_loop().call_soon(self.news.pop())
            return True
        return False

    def slow(self):
        self.begun += 1
        for _ in range(12):
            time.sleep(0.05)
            self.thread.poll()
        return "done"


def test_what_someone_waits_for_goes_first():
    async def run():
        thread, order = Page().thread, []
        lanes = (AHEAD, CONTENTS, ANSWERS)
        await asyncio.gather(*(thread.run(lambda lane=lane: order.append(lane), lane) for lane in lanes))
        return order

    assert asyncio.run(run()) == [ANSWERS, CONTENTS, AHEAD]


def test_news_that_cancels_a_job_ends_it_even_through_the_cache():
    async def run():
        task = asyncio.ensure_future(Cache(1).get("key", lambda _report: page.thread.run(page.slow, CONTENTS)))
        page.news.append(task.cancel)
        await asyncio.wait([task])
        return task.cancelled(), await page.thread.run(lambda: "next", CONTENTS)

    page = Page()
    assert (*asyncio.run(run()), page.begun) == (True, "next", 1)


@pytest.mark.parametrize(("lane", "begun", "reports"), [(CONTENTS, 2, [(0, 0)]), (ANSWERS, 1, [])])
def test_after_other_news_a_job_begins_again_and_an_answer_is_never_stopped(lane, begun, reports):
    page, heard = Page(), []
    page.news.append(lambda: None)
    assert asyncio.run(page.thread.run(page.slow, lane, lambda *state: heard.append(state))) == "done"
    assert (page.begun, heard) == (begun, reports)


def test_a_shortage_of_memory_is_told_to_the_page():
    page = Page()
    with pytest.raises(MemoryError):
        asyncio.run(page.thread.run(lambda: bytes(2**62), CONTENTS))
    assert page.short_of_memory
