"""Finished downloads, at addresses that only their viewer knows."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from tornado.iostream import StreamClosedError
from tornado.web import HTTPError, RequestHandler

ROUTE = r"/files/([\w-]+)"
_PIECE = 2**16

_offered: dict[str, Path] = {}


@contextmanager
def offered(path: Path) -> Iterator[str]:
    """An address, relative to the page, that serves `path` until the block ends."""
    secret = secrets.token_urlsafe(24)
    _offered[secret] = path
    try:
        yield f"files/{secret}"
    finally:
        del _offered[secret]


class FileHandler(RequestHandler):
    """Serves the files that are on offer."""

    async def get(self, secret: str) -> None:
        """Send the file at `secret`, and break off if it is withdrawn meanwhile."""
        if secret not in _offered:
            raise HTTPError(404)
        path = _offered[secret]
        self.set_header("Content-Type", "application/octet-stream")
        self.set_header("Content-Disposition", f'attachment; filename="{path.name}"')
        self.set_header("Content-Length", path.stat().st_size)
        self.set_header("Cache-Control", "no-store")
        self.set_header("X-Accel-Buffering", "no")  # or nginx would go on fetching a cancelled file
        with path.open("rb") as file, suppress(StreamClosedError):
            while secret in _offered and (piece := file.read(_PIECE)):
                self.write(piece)
                await self.flush()  # so that no more is read than the viewer has taken
            if not file.read(1):
                return
        self.detach().close()
