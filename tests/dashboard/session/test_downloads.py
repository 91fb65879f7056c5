"""In a notebook a download comes through the page's own line."""

import asyncio
import base64

import pytest

from dashboard.protocol import messages
from dashboard.session.downloads import Downloads
from dashboard.store import State


@pytest.mark.slow
def test_each_piece_waits_to_be_asked_for():
    async def download():
        inbox = asyncio.Queue()
        downloads = Downloads(State(None, [("n", "9")]), inbox.put_nowait, {}, over_http=False)
        downloads.receive(messages.Download(1, ".html"))
        while not isinstance(made := await inbox.get(), messages.Made):
            pass
        data = b""
        while len(data) < made.size:
            await asyncio.sleep(0.01)
            assert inbox.empty()
            downloads.receive(messages.More(1))
            data += base64.b64decode((await inbox.get()).base64)
        assert (len(data), data[-7:]) == (made.size, b"</html>")

    asyncio.run(download())
