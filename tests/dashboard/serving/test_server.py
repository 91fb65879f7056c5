import asyncio
import socket
import time

import psutil
import pytest
from tornado.httpclient import HTTPClientError

from dashboard.serving import server as serving
from ginibre_core import Conditioned, sample
from tests.harness.server import Server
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


def test_heavy_work_is_limited_and_stops_when_its_viewer_moves_on_or_leaves():
    async def room(server):
        viewers = [await Viewer.open(server, f"n=400&seed={seed}") for seed in range(3)]
        for viewer in viewers:
            await viewer.content()
            await viewer.send(to="downloads", kind="make", suffix=".gif", steps="")
        await viewers[0].next("download", total=401)
        await viewers[1].next("download", total=401)
        assert len(server.workers()) == 2
        await viewers[0].change(seed=9)
        await viewers[2].next("download", total=401)
        await viewers[1].send(kind="bye")
        await eventually(lambda: len(server.workers()) == 1)
        viewers[2].close()  # with no goodbye, as when a laptop is shut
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


def test_sharing_names_the_address_and_keeps_the_origin_check():
    async def knock(server, host):
        (await Viewer.open(server, "", origin=f"http://{host}:{server.port}")).close()

    with Server("--share", "--host", "lectern") as server:
        for host in [*serving.network_addresses(), "lectern"]:
            asyncio.run(knock(server, host))  # always over loopback; only the Origin header differs
        for host in serving.network_addresses():
            assert f"http://{host}:{server.port}/" in server.output
        with pytest.raises(HTTPClientError, match="403"):
            asyncio.run(knock(server, "elsewhere.example"))


def test_a_busy_port(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(ValueError, match=f"port {port} is in use"):
            serving.free_port("127.0.0.1", port)
        monkeypatch.setattr(serving, "DEFAULT_PORT", port)
        assert port < serving.free_port("127.0.0.1", None) < port + 50
