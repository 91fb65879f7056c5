import asyncio
import socket

from tornado.web import Application
from tornado.websocket import WebSocketHandler, websocket_connect

from dashboard.hosts.server import ports
from dashboard.hosts.server.connections import BoundedServer


def test_a_websocket_sends_small_messages_without_delay():
    class Reporter(WebSocketHandler):
        def on_message(self, _message):
            option = self.ws_connection.stream.socket.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)
            self.write_message("at once" if option else "delayed")

    async def ask():
        listener = ports.listen("127.0.0.1", 0)
        server = BoundedServer(Application([("/", Reporter)]), listener, 10)
        line = await websocket_connect(f"ws://127.0.0.1:{listener.getsockname()[1]}/")
        await line.write_message("?")
        answer = await line.read_message()
        line.close()
        await line.read_message()
        server.stop()
        return answer

    assert asyncio.run(ask()) == "at once"
