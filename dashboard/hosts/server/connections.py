"""An HTTP server that stays within the open files that the system allows, however many browsers arrive at once."""

import socket
import sys
import time
from contextlib import suppress
from typing import Any

from tornado.httpserver import HTTPServer
from tornado.ioloop import IOLoop
from tornado.iostream import IOStream

_MOST_SOCKETS = 480  # `select` on Windows takes 512
_SPARE_FILES = 40  # for the workers' pipes, downloads and imports
_IDLE_SECONDS = 15.0  # long enough for large cookies to arrive over a slow link
_CROWDED_IDLE_SECONDS = 1.0
_PAUSE_SECONDS = 0.05
_HEADER_BYTES = 2**18  # other programs on localhost leave their cookies in every request


def socket_budget() -> int:
    """How many connections may be open. It first asks the system for more open files, which macOS grants."""
    if sys.platform == "win32":
        return _MOST_SOCKETS
    import resource

    (soft, hard), wanted = resource.getrlimit(resource.RLIMIT_NOFILE), 1024
    if 0 <= soft < wanted:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted if hard < 0 else min(wanted, hard), hard))
    soft = resource.getrlimit(resource.RLIMIT_NOFILE)[0]
    return _MOST_SOCKETS if soft < 0 else min(_MOST_SOCKETS, soft - _SPARE_FILES)


class _UndelayedStream(IOStream):
    """Bokeh writes a message in three small pieces, and TCP would hold the last two back for about 40 ms."""

    def set_nodelay(self, value: bool) -> None:
        """Tornado turns the delay off for each response and then on again, even for one that opens a WebSocket."""
        super().set_nodelay(True)


class BoundedServer(HTTPServer):
    """At the budget, idle connections are closed and newcomers wait in the backlog."""

    def initialize(self, router: Any, listener: socket.socket, budget: int) -> None:  # type: ignore[override]
        """Accept from `listener` for `router`, with at most `budget` connections open."""
        # No route takes a body, and Tornado would hold up to 100 MB of one before a handler could refuse it.
        super().initialize(
            router, idle_connection_timeout=_IDLE_SECONDS, max_header_size=_HEADER_BYTES, max_body_size=0
        )
        self._listener = listener
        self._budget = budget
        self._opened: dict[IOStream, float | None] = {}
        """Since when each connection has been idle, or None while it serves a request or a WebSocket."""
        listener.setblocking(False)
        self._resume()

    def start_request(self, server_conn: Any, request_conn: Any) -> Any:
        """Tornado calls this when a connection begins to wait for a request, and so is idle."""
        self._opened[request_conn.stream] = time.monotonic()
        return super().start_request(server_conn, request_conn)

    def note_request(self, stream: IOStream) -> None:
        """`stream` is no longer idle."""
        self._opened[stream] = None

    def stop(self) -> None:
        """Stop listening."""
        IOLoop.current().remove_handler(self._listener)
        self._listener.close()

    def _resume(self) -> None:
        if self._listener.fileno() >= 0:
            IOLoop.current().add_handler(self._listener, self._accept, IOLoop.READ)

    def _accept(self, *_event: object) -> None:
        while self._has_room():
            try:
                connection, address = self._listener.accept()
            except BlockingIOError:
                return
            except ConnectionAbortedError:
                continue
            except OSError:  # out of files after all; trying again at once would spin
                break
            stream = _UndelayedStream(connection)
            self._opened[stream] = time.monotonic()
            self.handle_stream(stream, address)
        IOLoop.current().remove_handler(self._listener)
        IOLoop.current().call_later(_PAUSE_SECONDS, self._resume)

    def _has_room(self) -> bool:
        self._opened = {stream: since for stream, since in self._opened.items() if not stream.closed()}
        if len(self._opened) < self._budget:
            return True
        stale = time.monotonic() - _CROWDED_IDLE_SECONDS
        idle = next((stream for stream, since in self._opened.items() if since and since < stale), None)
        if idle:
            idle.close()
        return bool(idle)
