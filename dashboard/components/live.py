"""What the components share: a state, and a conversation with each browser view of it."""

import asyncio
import logging
from functools import partial
from typing import Any, ClassVar

import param
from bokeh.models import ImportedStyleSheet
from panel.custom import JSComponent

from ..protocol import messages
from ..session.conversation import Conversation
from ..state.store import State
from . import internals

_MOST_VIEWS = 4  # a reloaded notebook never says goodbye

_log = logging.getLogger(__name__)


class Live(internals.NeverBusy, JSComponent):
    """A Panel component that carries messages between the browser and a state."""

    blueprint = param.String(constant=True, doc="All that the browser needs and that never changes, as JSON.")

    _files_over_http: ClassVar[bool] = False

    __abstract = True

    def __init__(self, state: State, **params: Any) -> None:
        self._state = state
        self._conversations: dict[int, Conversation] = {}
        self._outboxes: dict[Any, list[str]] = {}
        super().__init__(**params)
        state.param.watch(self._follow, "settings", onlychanged=False)

    def close(self) -> None:
        """Cancel all work for its viewers."""
        while self._conversations:
            self._conversations.popitem()[1].close()

    def get_root(self, *arguments: Any, **keywords: Any) -> Any:
        """Drop Panel's own stylesheets: the page uses none, and a notebook would fetch them from a CDN."""
        root = super().get_root(*arguments, **keywords)
        root.stylesheets = [sheet for sheet in root.stylesheets if not isinstance(sheet, ImportedStyleSheet)]
        return root

    def _handle_msg(self, data: str) -> None:
        try:
            client, message = messages.decode(data)
        except (ValueError, TypeError) as error:
            _log.warning("A message from the browser was dropped: %.200s", error)
            return
        if isinstance(message, messages.Hello) and client not in self._conversations:
            self._greet(client)
        if isinstance(message, messages.Bye):
            self._part_with(client)
        elif client in self._conversations:
            self._conversations[client] = self._conversations.pop(client)  # the longest silent is first to go
            self._conversations[client].receive(message)

    def _greet(self, client: int) -> None:
        if len(self._conversations) == _MOST_VIEWS:
            self._part_with(next(iter(self._conversations)))
        send = partial(self._post, client)
        self._conversations[client] = Conversation(self._state, send, files_over_http=self._files_over_http)
        for model in self._served_models():
            model.document.on_session_destroyed(lambda _context: self.close())

    def _part_with(self, client: int) -> None:
        if conversation := self._conversations.pop(client, None):
            conversation.close()

    def _follow(self, *_events: object) -> None:
        for conversation in list(self._conversations.values()):
            if _running_loop() is conversation.loop:
                conversation.follow()
            else:  # a user's own thread has set a parameter
                conversation.loop.call_soon_threadsafe(conversation.follow)

    def _served_models(self) -> list[Any]:
        return [model for model in internals.models_of(self) if model.document and model.document.session_context]

    def _post(self, client: int, message: messages.ToBrowser) -> None:
        text = messages.encode(message, client)
        served = self._served_models()
        if not served:
            self._send_msg(text)
        for model in served:
            # Only a callback of the document holds the lock that sending needs. The outbox keeps the order.
            if model not in self._outboxes:
                model.document.add_next_tick_callback(partial(self._flush, model))
            self._outboxes.setdefault(model, []).append(text)

    def _flush(self, model: Any) -> None:
        for text in self._outboxes.pop(model, []):
            internals.send_through_bokeh(model, text)


def _running_loop() -> asyncio.AbstractEventLoop | None:
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None
