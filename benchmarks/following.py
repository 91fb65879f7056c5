"""A speaker in Chromium leads one follower in Chromium, and many with no browser. These are rows of `crowd`."""

import asyncio
import random
import tempfile
import threading
import time
from pathlib import Path
from statistics import median

import numpy as np

from tests.harness.chromium import chromium
from tests.harness.page import Tab
from tests.harness.server import Server, with_open_files
from tests.harness.viewer import Viewer

from .report import at_most, duration, noted, within
from .room import POINTS, log_row, query

FOLLOWERS = 100
PRESSES = 20
REST_MS = 1000
TALK = f"# Step\nlink: {query(0)}\n\n# Vote\nlink: {query(0)}\n\n## Question\nWhich?\n\n- [ ] This\n- [x] That\n"
STOPWATCH = (Path(__file__).parent / "stopwatch.js").read_text(encoding="utf-8")


class Follower:
    """It fetches frames and pings as a following page does, and notes when it could show each step."""

    def __init__(self, viewer):
        self.viewer, self.state, self.ready_at = viewer, {}, {}
        self._asked, self._held, self._heard, self._rest = set(), set(), time.time(), None

    async def follow(self):
        while message := await self.viewer.receive():
            self._heard = time.time()
            if message["kind"] == "answer":
                self._held.add(message["id"])
            elif message["kind"] == "room":
                self.state = message
                await self._ask(self.step, ahead=False)
                if not self._rest or self._rest.done():
                    self._rest = asyncio.create_task(self._fetch_ahead())
            if self.state and self.step in self._held:
                self.ready_at.setdefault(self.step, self._heard)

    async def ping(self):
        while True:
            await asyncio.sleep(1)
            if time.time() - self._heard > 2:
                await self.viewer.send(kind="ping")

    @property
    def step(self):
        return self.state["position"]["step"]

    async def _fetch_ahead(self):
        await asyncio.sleep(random.uniform(0.15, 0.8))
        for index in range(self.step + 1, min(self.step + 4, POINTS)):
            await self._ask(index, ahead=True)

    async def _ask(self, index, ahead):
        if index not in self._asked:
            self._asked.add(index)
            await self.viewer.ask_for_frame(index, index, ahead)


class Crowd:
    """Followers on an event loop of their own, since Playwright has this thread's."""

    def __init__(self):
        self.loop, self.followers, self._tasks = asyncio.new_event_loop(), [], []
        threading.Thread(target=self.loop.run_forever, daemon=True).start()

    def run(self, work):
        return asyncio.run_coroutine_threadsafe(work, self.loop).result(300)

    async def arrive(self, server, count):
        async def one(number):
            viewer = await Viewer.open(server, query(0))
            await viewer.content()
            await viewer.send(kind="join", voter=str(number))
            self.followers.append(Follower(viewer))
            self._tasks += map(asyncio.create_task, (self.followers[-1].follow(), self.followers[-1].ping()))

        await asyncio.gather(*map(one, range(count)))

    async def vote(self):
        for follower in self.followers:
            await follower.viewer.send(kind="respond", round=follower.state["voting"]["id"], answer=1)
            await asyncio.sleep(0.8 / FOLLOWERS)

    async def leave(self):
        for task in self._tasks:
            task.cancel()
        for follower in self.followers:
            follower.viewer.close()


def opened(browser, server, rest):
    tab = Tab(browser, server.url)
    tab.page.add_init_script(STOPWATCH)
    tab.open(f"{server.url}?{rest}").find(".app").evaluate("(app) => stopwatch.watch(app.player.plane.view)")
    return tab


def presses(speaker, follower=None, crowd=()):
    """Seconds from each press to the speaker's frame, and to that of each follower."""
    speaker.press("Home")
    speaker.page.wait_for_timeout(3 * REST_MS)
    for one in crowd:
        one.ready_at.clear()
    own, theirs = [], []
    for step in range(1, PRESSES + 1):
        speaker.page.evaluate("stopwatch.arm()")
        speaker.press("ArrowRight")
        speaker.page.wait_for_timeout(REST_MS)
        own.append(speaker.page.evaluate("stopwatch.result") / 1000)
        pressed = speaker.page.evaluate("performance.timeOrigin + stopwatch.started") / 1000
        if follower:
            follower.until(f"player.shown.step === {step}")
            painted = follower.page.evaluate("performance.timeOrigin + stopwatch.paints.at(-1)") / 1000
            theirs.append([painted - pressed, *(one.ready_at.get(step, np.inf) - pressed for one in crowd)])
    return median(own), np.array(theirs)


def measure():
    with tempfile.TemporaryDirectory() as folder:
        (talk := Path(folder) / "talk.md").write_text(TALK)
        options = "--scenes", str(talk), "--speaker-key", "key"
        with Server(*options, **with_open_files(4096)) as server, chromium() as browser:
            yield from leading(server, browser)
            yield log_row(server)


def leading(server, browser):
    speaker, crowd = opened(browser, server, "speaker=key&present=1"), Crowd()
    alone, _ = presses(speaker)
    speaker.press("l")
    follower = opened(browser, server, "")
    _, one = presses(speaker, follower)
    crowd.run(crowd.arrive(server, FOLLOWERS - 1))
    own, all_of_them = presses(speaker, follower, crowd.followers)
    all_of_them[:, 1:] += alone  # those with no browser would still have to paint
    slowest, baseline = np.percentile(all_of_them, 95), np.percentile(one, 95)
    yield within(f"a press to the frame of {FOLLOWERS} followers, against one; 95th percentile", slowest, baseline, 5)
    yield noted("the same for the one in Chromium", duration(np.percentile(all_of_them[:, 0], 95)))
    yield within("the speaker's own step meanwhile, against alone; median", own, alone, 1.5)

    speaker.press("2", "Enter")
    follower.says(".ballot", "Tap a choice")
    speaker.page.wait_for_timeout(3 * REST_MS)
    started = time.perf_counter()
    follower.find(".options button").first.dispatch_event("click")
    crowd.run(crowd.vote())
    taken = time.perf_counter() - started
    speaker.page.wait_for_timeout(REST_MS)
    counted = int(speaker.find(".ballot span").inner_text().split()[0])
    yield at_most(f"of {FOLLOWERS} votes in {taken:.1f} s, those that the projector lacks", FOLLOWERS - counted, 0)
    crowd.run(crowd.leave())
