"""Put watch.js at the top of a page, since WebKit's driver tells nothing of script errors.

Run as a module, this is the `ginibre` command with every page that it serves so watched.
"""

import sys
from pathlib import Path
from typing import Any

from tornado.web import RequestHandler

from dashboard.cli import main as ginibre

_SCRIPT = b"<script>" + Path(__file__).with_name("watch.js").read_bytes() + b"</script>"


def watched(page: bytes) -> bytes:
    return page.replace(b"<head>", b"<head>" + _SCRIPT, 1)


def watch_served_pages() -> None:
    write = RequestHandler.write

    def write_watched(handler: RequestHandler, chunk: Any) -> None:
        data = chunk.encode() if isinstance(chunk, str) else chunk
        is_page = isinstance(data, bytes) and data[:100].lstrip().lower().startswith(b"<!doctype html")
        write(handler, watched(data) if is_page else chunk)

    RequestHandler.write = write_watched


if __name__ == "__main__":
    watch_served_pages()
    sys.exit(ginibre())
