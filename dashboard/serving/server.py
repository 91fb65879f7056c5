"""Serve the explorer."""

import asyncio
import errno
import ipaddress
import os
import signal
import socket
import webbrowser
from collections.abc import Sequence

import panel as pn
import psutil
from panel.io.resources import _env as templates
from panel.io.server import get_server
from tornado.ioloop import IOLoop

from ..components import assets
from ..components.explorer import Explorer, page_blueprint
from ..state.tour import Scene
from . import tuning, workers

DEFAULT_PORT = 5006
_PORTS_TRIED = 50
_EVERY_ADDRESS = ("0.0.0.0", "::")


def serve(scenes: Sequence[Scene], address: str, port: int | None, *, hosts: Sequence[str], browser: bool) -> None:
    """Run until Ctrl-C. Without a `port`, take the first free one from the default on."""
    port = free_port(address, port)
    shared = network_addresses() if address in _EVERY_ADDRESS else []
    own = "localhost" if address in (*_EVERY_ADDRESS, "127.0.0.1") else f"[{address}]" if ":" in address else address
    names = [own, "localhost", "127.0.0.1", *shared, *hosts]
    if address in _EVERY_ADDRESS:
        names += [socket.gethostname(), f"{socket.gethostname().removesuffix('.local')}.local"]

    loop = asyncio.new_event_loop()
    asyncio.set_event_loop(loop)
    page_blueprint(tuple(scenes))  # now, so that the first viewer does not wait for it
    tuning.tune()
    template = templates.from_string(assets.text("html/page.html"))

    def page() -> Explorer:
        document = pn.state.curdoc
        pairs = [
            (name, value.decode(errors="replace")) for name, values in pn.state.session_args.items() for value in values
        ]
        explorer = Explorer(scenes, pairs, served=True)
        document.template = template
        document.template_variables["early_keys"] = assets.text("js/early-keys.js")
        # The page says so itself when the server has gone, and a restarted server cannot resume a session.
        document.config.update(reconnect_session=False, notify_connection_status=False)
        document.on_session_destroyed(lambda _context: explorer.close())
        return explorer

    server = get_server(
        {"/": page},
        port=port,
        address=address,
        websocket_origin=[
            name if name.rpartition(":")[2].isdigit() and ":" in name else f"{name.lower()}:{port}" for name in names
        ],
        loop=IOLoop.current(),
        title="Ginibre Explorer",
        location=False,
        check_unused_sessions_milliseconds=2_000,
        unused_session_lifetime_milliseconds=8_000,
    )
    server.start()
    print(f"Ginibre Explorer is at http://{own}:{port}/", flush=True)
    for host in shared:
        print(f"Hand this to the room:  http://{host}:{port}/", flush=True)
    if address in _EVERY_ADDRESS and not shared:
        print("This computer is on no network, so only it can open the page.", flush=True)
    print("Press Ctrl-C to stop.", flush=True)
    if browser:
        loop.run_in_executor(None, webbrowser.open, f"http://{own}:{port}/")
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda *_frame: loop.call_soon_threadsafe(loop.stop))
    try:
        loop.run_forever()
    finally:
        server.unlisten()
        _cancel_tasks(loop)
        workers.shut_down()


def free_port(address: str, wanted: int | None) -> int:
    for port in range(DEFAULT_PORT, DEFAULT_PORT + _PORTS_TRIED) if wanted is None else [wanted]:
        try:
            with socket.create_server(
                (address, port), family=socket.AF_INET6 if ":" in address else socket.AF_INET
            ) as probe:
                return probe.getsockname()[1]
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                raise ValueError(
                    f"cannot listen on address {address!r}, port {port}: {os.strerror(abs(error.errno or 0))}. "
                    "Give an address of this computer, such as 127.0.0.1, and a port above 1023"
                ) from error
    raise ValueError(f"port {port} is in use; choose another with --port, or leave --port out to take a free one")


def network_addresses() -> list[str]:
    """This computer's IPv4 addresses that others can reach."""
    up = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = [
        ipaddress.ip_address(entry.address)
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name in up and entry.family == socket.AF_INET
    ]
    return [str(address) for address in found if not (address.is_loopback or address.is_link_local)]


def _cancel_tasks(loop: asyncio.AbstractEventLoop) -> None:
    """Let unfinished exports remove their temporary files."""
    if tasks := asyncio.all_tasks(loop):
        for task in tasks:
            task.cancel()
        loop.run_until_complete(asyncio.wait(tasks, timeout=2))
