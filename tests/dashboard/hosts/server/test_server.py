import asyncio
import os
import signal
import socket
import time

import psutil
import pytest
from tornado.httpclient import AsyncHTTPClient, HTTPClientError

from dashboard.hosts.server import ports
from dashboard.jobs.lanes import LONG
from ginibre_core import Conditioned, sample
from tests.harness.server import Server, with_open_files
from tests.harness.viewer import Viewer


async def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        await asyncio.sleep(0.05)


def test_viewers_do_not_share_state(server):
    async def watch(seed):
        viewer = await Viewer.open(server, f"n=20&radius=1&seed={seed}&step=0")
        await viewer.content()
        await viewer.change(n=20 + seed)
        await viewer.change(radius=2)
        assert (await viewer.content())["x"] == pytest.approx(sample(Conditioned(20 + seed, 2), seed).real)
        viewer.close()

    async def room():
        await asyncio.gather(*map(watch, range(5)))

    asyncio.run(room())


@pytest.mark.slow
def test_heavy_work_is_limited_and_stops_when_its_viewer_moves_on_or_leaves():
    async def room(server):
        viewers = [await Viewer.open(server, f"n=400&seed={seed}") for seed in range(LONG.places + 1)]
        for viewer in viewers:
            await viewer.content()
            await viewer.send(kind="download", job=1, suffix=".gif", steps="")
        for viewer in viewers[:-1]:
            await viewer.next("making", total=401)
        await viewers[-1].next("making", ahead=LONG.places)
        assert len(server.workers()) == LONG.places
        hurried = await Viewer.open(server, "n=9")
        await hurried.send(kind="download", job=1, suffix=".csv")
        await hurried.next("made")
        await viewers[0].send(kind="change", ticket=1, changes={"seed": 9})
        assert "the sample changed" in (await viewers[0].next("unmade"))["problem"]
        await viewers[-1].next("making", total=401)
        for viewer in viewers[1:-1]:
            await viewer.send(kind="bye")
        await eventually(lambda: len(server.workers()) == 1)
        viewers[-1].close()  # with no goodbye, as when a laptop is shut
        await eventually(lambda: not server.workers())
        await viewers[0].change(n=2000)
        await viewers[0].next("progress", total=2000)
        return server.workers()

    with Server() as server:
        working = asyncio.run(room(server))
        assert server.stop() == 0
        assert psutil.wait_procs(working, timeout=5)[1] == [] or all(one.status() == "zombie" for one in working)
        assert server.output.endswith("Press Ctrl-C to stop.\n")


def test_loopback_by_default_and_foreign_origins_are_refused(server):
    listening = [one.laddr.ip for one in psutil.Process(server.process.pid).net_connections() if one.status == "LISTEN"]
    assert listening == ["127.0.0.1"]
    with pytest.raises(HTTPClientError, match="403"):
        asyncio.run(Viewer.open(server, "", origin="http://elsewhere.example"))


@pytest.mark.slow
def test_sharing_names_the_address_and_keeps_the_origin_check():
    async def knock(server, host):
        (await Viewer.open(server, "", origin=f"http://{host}:{server.port}")).close()

    with Server("--share", "--host", "lectern") as server:
        for host in [*ports.network_addresses(), "lectern"]:
            asyncio.run(knock(server, host))  # always over loopback; only the Origin header differs
        for host in ports.network_addresses():
            assert f"http://{host}:{server.port}/" in server.output
        with pytest.raises(HTTPClientError, match="403"):
            asyncio.run(knock(server, "elsewhere.example"))


@pytest.mark.slow
def test_a_crowd_gets_in_with_few_open_files_and_the_next_is_turned_away():
    async def room(server):
        crowd = await asyncio.gather(*(Viewer.open(server, "n=9") for _ in range(28)))
        with pytest.raises(HTTPClientError, match="503"):
            await Viewer.open(server, "n=9")
        for viewer in crowd:
            await viewer.change(n=10)
            assert (await viewer.content())["count"] == 10
            viewer.close()

    with Server(**with_open_files(128)) as server:  # the browsers' 196 connections would not fit
        assert "28 seats" in server.output
        asyncio.run(room(server))
        assert server.output.endswith("Press Ctrl-C to stop.\n")


def test_a_download_has_a_secret_address_until_it_is_discarded(server):
    async def fetch(address):
        return await AsyncHTTPClient().fetch(f"http://127.0.0.1:{server.port}/{address}", raise_error=False)

    async def download():
        viewer = await Viewer.open(server, "n=9")
        await viewer.send(kind="download", job=7, suffix=".csv")
        made = await viewer.next("made", job=7)
        assert len(made["address"]) > 30
        assert len((await fetch(made["address"])).body) == made["size"]
        assert (await fetch(made["address"][:-1])).code == 404
        await viewer.send(kind="discard", job=7)
        await viewer.change(n=10)
        assert (await fetch(made["address"])).code == 404
        viewer.close()

    asyncio.run(download())


@pytest.mark.parametrize(
    "start",
    [b"Content-Length: 90000000\r\n\r\n", b"Transfer-Encoding: chunked\r\n\r\n55d4a80\r\n"],
    ids=["sized", "chunked"],
)
def test_a_body_is_refused_before_it_is_sent(server, start):
    with socket.create_connection(("127.0.0.1", server.port), timeout=10) as line:
        line.sendall(b"POST / HTTP/1.1\r\nHost: localhost\r\n" + start)
        assert line.makefile("rb").read().startswith(b"HTTP/1.1 400")


@pytest.mark.slow
def test_a_closed_terminal_leaves_no_offered_file_behind(tmp_path):
    async def hang_up(server):
        viewer = await Viewer.open(server, "n=9")
        await viewer.send(kind="download", job=1, suffix=".csv")
        await viewer.next("made")
        assert list(tmp_path.rglob("*.csv"))
        server.process.send_signal(signal.SIGHUP)
        assert server.process.wait(20) == 0
        viewer.close()

    with Server(
        env=os.environ | {"TMPDIR": str(tmp_path)}, preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL)
    ) as server:
        asyncio.run(hang_up(server))
    assert not list(tmp_path.iterdir())
