"""A viewer with no browser: it loads the page and speaks the page's protocol over a real WebSocket."""

import asyncio
import itertools
import json
import re
from contextlib import suppress

from tornado.httpclient import HTTPClientError, HTTPRequest
from tornado.websocket import websocket_connect

PATIENCE = 90  # seconds


class Viewer:
    _socket = None

    @classmethod
    async def open(cls, server, query, origin=None, **headers):
        """As a browser does, it opens six connections, fetches the page and its script, and leaves them idle."""
        self = cls()
        self._idle = [await asyncio.open_connection("127.0.0.1", server.port) for _ in range(6)]
        try:
            page = (await self._fetch(server, f"/?{query}")).decode()
            await self._fetch(server, "/" + re.search(r'src="(page-\w+\.js)"', page)[1])
            await self._connect(server, re.search(r'"token":"([^"]+)"', page)[1], origin, headers)
        except BaseException:
            self.close()
            raise
        return self

    async def _fetch(self, server, path):
        for _try in range(8):  # a browser asks again when the server has closed an idle connection
            reader, writer = self._idle[0]
            with suppress(asyncio.IncompleteReadError, ConnectionError):
                writer.write(f"GET {path} HTTP/1.1\r\nHost: localhost\r\nAccept-Encoding: gzip\r\n\r\n".encode())
                async with asyncio.timeout(PATIENCE):
                    head = (await reader.readuntil(b"\r\n\r\n")).decode()
                    body = await reader.readexactly(int(re.search(r"Content-Length: (\d+)", head)[1]))
                if (status := int(head.split()[1])) != 200:
                    raise HTTPClientError(status)
                return body
            writer.close()
            self._idle[0] = await asyncio.open_connection("127.0.0.1", server.port)
        raise ConnectionError("the server closed every connection")

    async def _connect(self, server, token, origin, headers):
        headers["Origin"] = origin or server.url.rstrip("/")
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

    async def send(self, **message):
        await self._emit("data_event", {"model": {"id": self._root}, "data": json.dumps(message)})

    async def _emit(self, name, values):
        event = {"type": "event", "name": name, "values": {"type": "map", "entries": list(values.items())}}
        await self._write(
            "PATCH-DOC", {"events": [{"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": event}]}
        )

    async def next(self, kind, patience=PATIENCE, **wanted):
        """The next message of this kind. Earlier ones are passed over, but a failure never is."""
        async with asyncio.timeout(patience):
            while True:
                message = await self.receive()
                assert message["kind"] not in ("failed", "unmade") or message["kind"] == kind, message
                if message["kind"] == kind and wanted.items() <= message.items():
                    return message

    async def receive(self):
        while not self._inbox:
            for event in (await self._read()).get("events", []):
                if event["kind"] == "MessageSent" and event["msg_data"].get("name") == "esm_event":
                    self._inbox.append(json.loads(dict(event["msg_data"]["values"]["entries"])["data"]))
        return self._inbox.pop(0)

    async def change(self, **changes):
        ticket = next(self._numbers)
        await self.send(kind="change", ticket=ticket, changes=changes)
        self.state = await self.next("settings", ticket=ticket)

    async def content(self):
        return await self.next("content", edition=self.state["edition"])

    async def frame(self, index, ahead=False):
        await self.ask_for_frame(number := next(self._numbers), index, ahead)
        return (await self.next("answer", id=number))["answer"]

    async def ask_for_frame(self, number, index, ahead):
        question = {"topic": "frame", "layer": "density", "index": index, "ahead": ahead}
        await self.send(to="sampler", edition=self.state["edition"], kind="ask", id=number, **question)

    def close(self):
        for _reader, writer in self._idle:
            writer.close()
        if self._socket:
            self._socket.close()

    async def _write(self, kind, content):
        parts = {"msgid": str(next(self._numbers)), "msgtype": kind}, {}, content
        await asyncio.gather(*[self._socket.write_message(json.dumps(part)) for part in parts])  # with none between

    async def _read(self):
        parts = [await self._socket.read_message() for _ in range(3)]
        if None in parts:
            raise ConnectionError("the server closed the connection")
        header, _, content = map(json.loads, parts)
        assert header["msgtype"] != "ERROR", content
        return content
