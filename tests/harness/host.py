"""A plain web host for a site, with no special headers."""

import gzip
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

PREFIX = "/some/course/"


class _Handler(SimpleHTTPRequestHandler):
    def log_message(self, *_arguments):
        pass

    def guess_type(self, path):
        """It knows as few types as the worst of hosts."""
        return "text/html" if path.endswith(".html") else self.server.host.types.get(Path(path).suffix, "text/plain")

    def do_GET(self):
        host = self.server.host
        host.requests.append(self.path)
        if self.path.endswith(".bin"):
            host.gate.wait()
        if not self.path.startswith(PREFIX) or any(name in self.path for name in host.lost):
            return self.send_error(404)
        self.path = self.path.removeprefix(PREFIX[:-1])
        return super().do_GET()


class Host:
    """Serves `folder` under a sub-path. Python's files wait while `gate` is clear, and those in `lost` are missing."""

    def __init__(self, folder, types=None):
        self.folder, self.types, self.requests, self.lost = Path(folder), types or {}, [], set()
        self.gate = threading.Event()
        self.gate.set()
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), partial(_Handler, directory=folder))
        self._server.host, self._server.handle_error = self, lambda *_closed_tab: None
        self.url = f"http://127.0.0.1:{self._server.server_port}{PREFIX}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=[0.02], daemon=True).start()  # a stop waits so long
        return self

    def __exit__(self, *_error):
        self.gate.set()
        self._server.shutdown()
        self._server.server_close()

    def compressed_bytes(self):
        """The size of all that was asked for, from a host that compresses text."""
        paths = [self.folder / (path.partition("?")[0].removeprefix(PREFIX) or "index.html") for path in self.requests]
        return sum(min(path.stat().st_size, len(gzip.compress(path.read_bytes(), 6))) for path in paths)
