"""Send each request on: the page, its script and downloads are ours, and the WebSocket is Panel's."""

from typing import Any

from tornado.httputil import HTTPMessageDelegate, HTTPServerRequest
from tornado.iostream import IOStream
from tornado.routing import Router
from tornado.web import Application, ErrorHandler, RedirectHandler

from ...session import files
from ...state import limits
from .connections import BoundedServer
from .origins import Origins
from .page import PageHandler, ScriptHandler, Site


class Routes(Router):
    """Chooses each request's handler, and gives out the seats."""

    http_server: BoundedServer

    def __init__(self, panel: Application, site: Site, origins: Origins, *, prefix: str, seats: int) -> None:
        self._panel = panel
        self._origins = origins
        self._prefix = prefix
        self._seats = seats
        self._seated: set[IOStream] = set()
        self._own = Application(
            [
                ("/", PageHandler, {"site": site, "has_seat": self._has_seat}),
                (r"/page-(\w+)\.js", ScriptHandler, {"site": site}),
                (files.ROUTE, files.FileHandler),
            ]
        )

    def find_handler(self, request: HTTPServerRequest, **_keywords: Any) -> HTTPMessageDelegate | None:
        """The handler of `request`. A WebSocket gets 403 from a foreign page, and 503 in a full room."""
        stream = request.connection.stream  # type: ignore[union-attr]
        self.http_server.note_request(stream)
        # The page reads the speaker's key itself, so no log and no session's token need hold it.
        request.query = "&".join(pair for pair in request.query.split("&") if not pair.startswith("speaker="))
        request.uri = f"{request.path}?{request.query}".removesuffix("?")
        if self._prefix and request.path == self._prefix:
            # Relative, so that it is right whatever a proxy has done to the path.
            place = {"url": f"./{self._prefix.rpartition('/')[2]}/", "permanent": False}
            return self._own.get_handler_delegate(request, RedirectHandler, place)
        if request.path.startswith(f"{self._prefix}/"):  # a proxy may have taken the prefix off already
            request.path = request.path.removeprefix(self._prefix)
        if request.path != "/ws":
            return self._own.find_handler(request)
        # Without these headers Tornado and Bokeh apply no rule of their own, which differs between versions.
        request.headers.pop("Sec-Fetch-Site", None)
        if not self._origins.allow(request.headers.pop("Origin", None), request.host):
            return self._own.get_handler_delegate(request, ErrorHandler, {"status_code": 403})
        if not self._has_seat(request):
            return self._own.get_handler_delegate(request, ErrorHandler, {"status_code": 503})
        self._seated.add(stream)
        return self._panel.find_handler(request)

    def _has_seat(self, request: HTTPServerRequest) -> bool:
        """Someone whose connection dropped may take a spare seat, since their old one may not be free yet."""
        self._seated = {stream for stream in self._seated if not stream.closed()}
        return len(self._seated) < self._seats + (limits.SPARE_SEATS if "resume" in request.query_arguments else 0)
