"""A viewer with no browser: it loads the page and speaks the page's protocol over a real WebSocket."""

import asyncio
import itertools
import json
import re

from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect

PATIENCE = 90  # seconds


class Viewer:
    @classmethod
    async def open(cls, server, query, origin=None):
        self = cls()
        page = await AsyncHTTPClient(max_clients=50).fetch(
            f"http://127.0.0.1:{server.port}/?{query}", request_timeout=PATIENCE
        )
        token = re.search(r'"token":"([^"]+)"', page.body.decode())[1]
        headers = {"Origin": origin or server.url.rstrip("/")}
        request = HTTPRequest(f"ws://127.0.0.1:{server.port}/ws", headers=headers, request_timeout=PATIENCE)
        self._socket = await websocket_connect(request, subprotocols=["bokeh", token])
        self._socket.protocol.set_nodelay(True)  # as browsers do
        self._numbers = itertools.count(1)
        self._inbox = []
        await self._read()
        await self._write("PULL-DOC-REQ", {})
        self._root = (await self._read())["doc"]["roots"][0]["id"]
        await self._emit("document_ready", {})
        await self.send(kind="hello")
        self.state = await self.next("settings")
        return self

    async def send(self, **message):
        await self._emit("data_event", {"model": {"id": self._root}, "data": json.dumps(message)})

    async def _emit(self, name, values):
        event = {"type": "event", "name": name, "values": {"type": "map", "entries": list(values.items())}}
        await self._write(
            "PATCH-DOC", {"events": [{"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": event}]}
        )

    async def next(self, kind, **wanted):
        """The next message of this kind. Earlier ones are passed over, but a failure never is."""
        async with asyncio.timeout(PATIENCE):
            while True:
                while self._inbox:
                    message = self._inbox.pop(0)
                    assert message["kind"] != "failed", message
                    if message["kind"] == kind and wanted.items() <= message.items():
                        return message
                for event in (await self._read()).get("events", []):
                    if event["kind"] == "MessageSent" and event["msg_data"].get("name") == "esm_event":
                        self._inbox.append(json.loads(dict(event["msg_data"]["values"]["entries"])["data"]))

    async def change(self, **changes):
        ticket = next(self._numbers)
        await self.send(kind="change", ticket=ticket, changes=changes)
        self.state = await self.next("settings", ticket=ticket)

    async def content(self):
        return await self.next("content", edition=self.state["edition"])

    async def frame(self, index, ahead=False):
        number = next(self._numbers)
        question = {"topic": "frame", "layer": "density", "index": index, "ahead": ahead}
        await self.send(to="sampler", edition=self.state["edition"], kind="ask", id=number, **question)
        return (await self.next("answer", id=number))["answer"]

    def close(self):
        self._socket.close()

    async def _write(self, kind, content):
        for part in ({"msgid": str(next(self._numbers)), "msgtype": kind}, {}, content):
            await self._socket.write_message(json.dumps(part))

    async def _read(self):
        parts = [await self._socket.read_message() for _ in range(3)]
        if None in parts:
            raise ConnectionError("the server closed the connection")
        header, _, content = map(json.loads, parts)
        assert header["msgtype"] != "ERROR", content
        return content
