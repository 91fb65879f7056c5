"""The served page: a little HTML that says it is loading, one compressed script, and a light Panel session."""

import base64
import gzip
import hashlib
import secrets
from collections.abc import Callable
from typing import Any

import panel as pn
from bokeh.util.token import generate_jwt_token, generate_session_id
from jinja2 import Template
from tornado.httputil import HTTPServerRequest
from tornado.web import HTTPError, RequestHandler

from ...disk_cache import cached, code_edition
from ...page import assets
from ...protocol import wire
from ...protocol.messages import Send
from ...room.keys import Keys
from ...room.room import Room
from ...room.seat import Seat
from ...state import link
from ...store import State
from ...talks.scene import Talk
from ..components import internals
from ..components.live import Live
from .talk import ServedTalk

TOKEN_SECONDS = 86_400  # a slow link must not run it out


class Page(Live):
    """One viewer's session. Its script and blueprint come by HTTP, which compresses and keeps them."""

    _esm = assets.script("hosts/server/attach.js")

    def __init__(self, state: State, site: "Site", **params: Any) -> None:
        super().__init__(state, **params)
        self._site = site

    def _converse(self, send: Send) -> Seat:
        return Seat(self._state, send, self._site.room, self._site.keys)


class Site:
    """What all viewers of one server share: the talk, the room, the script, the speaker's keys and the secret."""

    def __init__(self, talk: Talk | None, blueprint: dict[str, Any], keys: Keys, room: Room) -> None:
        self.keys = keys
        self.room = room
        self.talk = ServedTalk(talk)
        self.secret = secrets.token_bytes(32)
        libraries = [path.read_text(encoding="utf-8") for path in internals.browser_libraries()]
        ours = [
            f"window.ginibreBlueprint = {wire.dumps(blueprint)};",
            f'(() => {{"use strict";\n{assets.script("hosts/server/start.js")}\n}})();',
        ]
        self.script = "\n;".join([*libraries, *ours]).encode()
        self.packed = _packed(self.script, "talk" if talk else "page")
        # Bokeh's plots hold random ids, so they are left out, and the code that makes them is put in.
        makings = code_edition() + wire.dumps(blueprint | {"plots": None})
        self.build = hashlib.sha256(makings.encode()).hexdigest()[:16]
        """The same after a restart, unless the code or the scenes have changed."""
        self._template = Template(assets.text("hosts/server/page.html"), autoescape=True)

    def html(self, query: str | None) -> str:
        """The page for a link, or with None the page that says the room is full."""
        start = {"build": self.build}
        if query is not None:
            payload = {"arguments": {"query": [query]}}
            start["token"] = generate_jwt_token(
                generate_session_id(self.secret, signed=True), self.secret, True, payload, TOKEN_SECONDS
            )
        scripts = assets.loading() | {"key_script": assets.text("talks/speaker/key.js")}
        return self._template.render(full=query is None, build=self.build, start=wire.dumps(start), **scripts)

    def session(self) -> Page:
        """The component for the session that is opening, at the link in its token."""
        document = pn.state.curdoc
        query = document.session_context.token_payload["arguments"]["query"][0]
        # The page reconnects by itself, to a new session, since a restarted server has lost the old one.
        document.config.update(reconnect_session=False, notify_connection_status=False)
        pairs = [pair for pair in link.split(f"?{query}") if pair[0] != "resume"]
        return Page(self.talk.state_for(pairs), self, sizing_mode="stretch_width", margin=0)


def _packed(script: bytes, key: str) -> bytes:
    def pack() -> str:
        return base64.b64encode(gzip.compress(script, mtime=0)).decode()

    return base64.b64decode(cached("start", key, pack, hashlib.sha256(script).hexdigest()))


class PageHandler(RequestHandler):
    """Serves the page."""

    def initialize(self, site: Site, has_seat: Callable[[HTTPServerRequest], bool]) -> None:
        """`has_seat` says whether the room can take a request."""
        self.site, self.has_seat = site, has_seat

    def get(self) -> None:
        """Send the page, or with status 503 the one that says the room is full."""
        self.set_header("Cache-Control", "no-store")
        self.set_header("Referrer-Policy", "strict-origin")  # the address may hold the speaker's key
        seated = self.has_seat(self.request)
        self.set_status(200 if seated else 503)
        self.write(self.site.html(self.request.query if seated else None))

    head = get


class ScriptHandler(RequestHandler):
    """Serves the page's one script, which a browser may keep for good."""

    def initialize(self, site: Site) -> None:
        """Take the script from `site`."""
        self.site = site

    def compute_etag(self) -> None:
        """The address names the build, so there is no need to hash a megabyte for each viewer."""

    def get(self, build: str) -> None:
        """Send the script, or 404 if `build` is not this server's."""
        if build != self.site.build:
            raise HTTPError(404)
        self.set_header("Content-Type", "text/javascript; charset=utf-8")
        self.set_header("Cache-Control", "public, max-age=31536000, immutable")
        self.set_header("Vary", "Accept-Encoding")
        takes_gzip = "gzip" in self.request.headers.get("Accept-Encoding", "")
        if takes_gzip:
            self.set_header("Content-Encoding", "gzip")
        self.write(self.site.packed if takes_gzip else self.site.script)
