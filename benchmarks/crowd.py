"""A hundred viewers on one link or behind a speaker, and one real browser on a bad network, all on loopback."""

import asyncio
import time

from tornado.httpclient import HTTPClientError

from dashboard.state.limits import SEATS
from tests.harness.server import Server, with_open_files
from tests.harness.viewer import Viewer

from . import bad_network, following
from .report import HEADER, at_most, duration, holds, noted, within
from .room import POINTS, allow_many_sockets, log_row, play, query, readings

VIEWERS = 100
IDLE_SECONDS = 6
PING_SECONDS = 3  # as an idle page does


def measure():
    """The rows of the table."""
    yield HEADER
    allow_many_sockets()
    with Server(**with_open_files(256)) as cramped, Server(**with_open_files(4096)) as roomy:
        yield from asyncio.run(with_few_files(cramped))
        yield from asyncio.run(sharing(roomy))
        yield from following.measure()
        yield from bad_network.measure(roomy)
        yield log_row(cramped, roomy)


async def arrive(server, seed, count):
    """So many viewers at once, each with its first picture."""

    async def one():
        viewer = await Viewer.open(server, query(seed))
        assert (await viewer.content())["first"]["peak"] > 0
        return viewer

    return await asyncio.gather(*(one() for _ in range(count)))


async def with_few_files(server):
    """A crowd arrives at a server that may open few files."""
    with readings(server.megabytes, 0.2) as megabytes:
        started = time.perf_counter()
        room = await arrive(server, 0, VIEWERS)
        arrived = time.perf_counter()
        await asyncio.gather(*map(play, room))
        played = time.perf_counter()
    idle_share = await idle(server, room)

    room += await arrive(server, 0, SEATS - VIEWERS)
    refused = await is_refused(server)
    unharmed = await asyncio.gather(*map(still_works, room))
    for viewer in room:
        viewer.close()
    return [
        noted(f"{VIEWERS} viewers arrive at once with 256 open files: the last picture", duration(arrived - started)),
        noted(f"all play to the end, {VIEWERS * (POINTS - 1):,} frames", duration(played - arrived)),
        at_most("peak memory", max(megabytes), 600, "MB"),
        at_most("share of a core while they sit idle", 100 * idle_share, 10, "%"),
        holds(f"viewer {SEATS + 1} is told that the room is full", refused),
        at_most(f"of the {SEATS} inside, those who then get no new sample", unharmed.count(False), 0),
    ]


async def idle(server, room):
    """What a room costs while nobody does anything."""
    before, started = server.processor_seconds(), time.perf_counter()
    for _ in range(IDLE_SECONDS // PING_SECONDS):
        for viewer in room:
            await viewer.send(kind="ping")
            await viewer.next("pong")
            await asyncio.sleep(PING_SECONDS / len(room))
    return (server.processor_seconds() - before) / (time.perf_counter() - started)


async def is_refused(server):
    """Whether a newcomer is told that the room is full."""
    try:
        (await Viewer.open(server, query(0))).close()
    except HTTPClientError as error:
        return error.code == 503
    return False


async def still_works(viewer):
    """Whether `viewer` still gets an answer."""
    try:
        await viewer.change(n=POINTS + 1)
        return (await viewer.content())["count"] == POINTS + 1
    except (ConnectionError, TimeoutError):
        return False


async def sharing(server):
    """Viewers of one link, whose frames are worked out once."""

    async def cost(seed, count):
        """Processor seconds of the threads that make runs and frames, and of the whole server."""
        before = server.thread_seconds(), server.processor_seconds()
        room = await arrive(server, seed, count)
        await asyncio.gather(*map(play, room))
        spent = server.thread_seconds() - before[0], server.processor_seconds() - before[1]
        for viewer in room:
            viewer.close()
        return spent

    await cost(0, 1)  # the first run pays for imports and tables
    alone = await cost(1, 1)
    with readings(server.open_files, 0.01) as files:
        together = await cost(2, VIEWERS)
    return [
        at_most(f"peak open files, sockets included, of {VIEWERS} viewers when 4,096 are allowed", max(files), 512),
        within(
            f"processor time of the frames for {VIEWERS} viewers of one link, against one", together[0], alone[0], 5
        ),
        noted(
            "the same with their sessions and all sending",
            *map(duration, (together[1], alone[1])),
            f"{together[1] / alone[1]:.0f}× the time",
        ),
    ]
