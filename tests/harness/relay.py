"""A bad network between a browser and the server, on loopback: slow, cut off or silent."""

import socket
import threading
import time
from contextlib import suppress


class Relay:
    """Also stands for an SSH tunnel, since it has a port of its own."""

    def __init__(self, port, bytes_a_second=None):
        self.bytes_a_second = bytes_a_second
        self.delivered = 0
        self._target = ("127.0.0.1", port)
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._sockets = []
        self._silenced = set()
        self._down = None
        self._turn = threading.Lock()
        self.refuses_websockets = False
        self.url = f"http://localhost:{self._listener.getsockname()[1]}/"
        threading.Thread(target=self._accept, daemon=True).start()

    def cut(self):
        """Close every connection, and each new one."""
        self._down = "cut"
        while self._sockets:
            _close(self._sockets.pop())

    def silence(self):
        """Swallow all bytes, as a laptop out of range does. Old connections stay silent for good."""
        self._down = "silent"
        self._silenced.update(self._sockets)

    def mend(self):
        self._down = None

    def _accept(self):
        with suppress(OSError):
            while True:
                browser = self._listener.accept()[0]
                server = socket.socket()
                server.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 2**16)
                if self._down == "cut" or server.connect_ex(self._target):
                    _close(browser, server)
                    continue
                self._sockets += [browser, server]
                if self._down:
                    self._silenced.update([browser, server])
                for ends in ((browser, server, False), (server, browser, True)):
                    threading.Thread(target=self._pump, args=ends, daemon=True).start()

    def _pump(self, source, sink, downstream):
        with suppress(OSError):
            while data := source.recv(min(2**14, self.bytes_a_second or 2**14)):
                if self.refuses_websockets and data.startswith(b"GET /ws"):
                    break
                if source in self._silenced:
                    continue
                if downstream:
                    with self._turn:
                        time.sleep(len(data) / self.bytes_a_second if self.bytes_a_second else 0)
                        self.delivered += len(data)
                sink.sendall(data)
        if source not in self._silenced:
            _close(source, sink)

    def __enter__(self):
        return self

    def __exit__(self, *_error):
        _close(self._listener)
        self.cut()


def _close(*sockets):
    for one in sockets:
        with suppress(OSError):
            one.shutdown(socket.SHUT_RDWR)
        one.close()
