"""Serve the explorer."""

import asyncio
import gc
import logging
import re
import signal
import socket
import webbrowser
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import urlencode

from bokeh.server.server import BaseServer
from bokeh.server.tornado import BokehTornado
from panel.io.application import build_applications
from tornado.ioloop import IOLoop

from ...jobs import workers
from ...jobs.signals import ending_signals
from ...page import blueprint
from ...room import storage
from ...room.keys import Keys
from ...room.room import Room
from ...room.tallies import Tallies
from ...state import limits
from ...talks.scene import Talk
from . import ports, tuning
from .connections import BoundedServer, socket_budget
from .origins import Origins
from .page import TOKEN_SECONDS, Site
from .routes import Routes

_SOCKETS_FOR_ARRIVALS = 40
_PING_SECONDS = 60  # frees the seat of a laptop that has left with no goodbye


def serve(
    talk: Talk | None,
    address: str,
    port: int | None,
    *,
    hosts: Sequence[str],
    browser: bool,
    prefix: str = "",
    seats: int = limits.SEATS,
    talk_path: Path | None = None,
    speaker_key: str | None = None,
) -> None:
    """Run until Ctrl-C. Without a `port`, take the first free one from the default on.

    `talk_path` is where the speaker's `talk` came from, if it is to be read again when it is saved. Without a
    `speaker_key`, one is made.
    """
    prefix = _checked_prefix(prefix)
    listener = ports.listen(address, port)
    port = listener.getsockname()[1]
    everywhere = address in ports.EVERY_ADDRESS
    shared = ports.network_addresses() if everywhere else []
    own = "localhost" if everywhere or address == "127.0.0.1" else f"[{address}]" if ":" in address else address
    names = [own, "localhost", "127.0.0.1", *shared]
    if everywhere:
        names += [socket.gethostname(), f"{socket.gethostname().removesuffix('.local')}.local"]
    origins = Origins(port, names, hosts)
    budget = socket_budget()
    seats_left = max(budget - limits.SPARE_SEATS - _SOCKETS_FOR_ARRIVALS, 1)
    home, *handouts = (f"http://{host}:{port}{prefix}/" for host in (own, *shared))

    loop = asyncio.new_event_loop()
    asyncio.set_event_loop(loop)
    page = blueprint.page(talk) | {"handout": next(iter(handouts), None)}
    talk_id, tallies = storage.talk_id(talk_path), Tallies(storage.votes_folder(talk_path))
    keys = Keys(speaker_key, storage.signing_secret(), f"{talk_id} {port}{prefix}")
    site = Site(talk, page, keys, Room(talk_id, tallies))
    speakers = f"{home}?{urlencode({'speaker': keys.key})}"
    panel = _panel_application(site)
    routes = Routes(panel, site, origins, prefix=prefix, seats=min(seats, seats_left))
    routes.http_server = BoundedServer(routes, listener, budget)
    BaseServer(IOLoop.current(), panel, routes.http_server).start()
    tuning.tune()
    gc.enable()
    if talk_path:
        IOLoop.current().spawn_callback(site.talk.follow, talk_path)

    print(f"Ginibre Explorer is at {home}", flush=True)
    print(f"The speaker's page, for you alone:  {speakers}", flush=True)
    for handout in handouts:
        print(f"Hand this to the room:  {handout}", flush=True)
    if everywhere and not shared:
        print("This computer is on no network, so only it can open the page.", flush=True)
    if seats_left < seats:
        print(f"This system allows few open files, so there are {seats_left} seats and not {seats}.", flush=True)
    if storage.check_writable(tallies.folder):
        print(f"A room's votes are saved in {tallies.folder}", flush=True)
    for stop in (signal.SIGINT, *ending_signals()):
        signal.signal(stop, lambda *_frame: loop.call_soon_threadsafe(loop.stop))
    print("Press Ctrl-C to stop.", flush=True)
    if browser:
        loop.run_in_executor(None, webbrowser.open, speakers)
    try:
        loop.run_forever()
    finally:
        routes.http_server.stop()
        site.room.save()
        if tallies.problem:
            print(f"These votes could not be saved:\n{tallies.unsaved_csv()}", end="", flush=True)
        _cancel_tasks(loop)
        workers.shut_down()


def _panel_application(site: Site) -> BokehTornado:
    return BokehTornado(
        build_applications({"/": lambda: site.session()}, title="Ginibre Explorer", location=False),
        secret_key=site.secret,
        sign_sessions=True,
        session_token_expiration=TOKEN_SECONDS,
        include_cookies=[],
        include_headers=[],
        check_unused_sessions_milliseconds=2_000,
        unused_session_lifetime_milliseconds=8_000,
        websocket_ping_interval=_PING_SECONDS,
        websocket_ping_timeout=_PING_SECONDS,
    )


def _checked_prefix(prefix: str) -> str:
    parts = [part for part in prefix.strip().split("/") if part]
    if not all(re.fullmatch(r"[\w~-][\w.~-]*", part, re.ASCII) for part in parts):
        raise ValueError(f"--prefix must be a path of letters, digits and . _ ~ -, such as /ginibre, not {prefix!r}")
    return "".join(f"/{part}" for part in parts)


def _cancel_tasks(loop: asyncio.AbstractEventLoop) -> None:
    """Let unfinished exports remove their temporary files."""
    logging.getLogger("tornado.application").disabled = True  # it would report each message that is cut short
    if tasks := asyncio.all_tasks(loop):
        for task in tasks:
            task.cancel()
        loop.run_until_complete(asyncio.wait(tasks, timeout=2))
