"""Downloads from the view "Your points", which are made in memory and sent through the page's own messages."""

import base64

from ..components import messages
from ..components.messages import Download
from ..export.memory import file_of
from ..state.settings import Settings
from ..text.words import say
from .downloads import _PIECE, Downloads
from .workers import in_process


class PrivateDownloads(Downloads):
    """As `Downloads`, but a viewer's own points get no temporary file and no address."""

    async def _make(self, settings: Settings, order: Download) -> None:
        content = self._shown()
        if not (content and content.get("private")):
            return await super()._make(settings, order)
        try:
            data = await in_process(
                file_of,
                self._request(settings, order),
                say("data.credit"),
                progress=lambda done, total: self._send(messages.Making(order.job, done, total)),
            )
        except ValueError as error:
            self._making = None
            self._send(messages.Unmade(order.job, say("notice.download_refused", problem=error)))
            return
        self._making = None
        self._send(messages.Made(order.job, f"ginibre-fit{order.suffix}", len(data), None))
        for start in range(0, len(data), _PIECE):
            await self._wanted.wait()
            self._wanted.clear()
            self._send(messages.Piece(order.job, base64.b64encode(data[start : start + _PIECE]).decode()))
