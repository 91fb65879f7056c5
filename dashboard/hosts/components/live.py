"""What the components share: a state, and a conversation with each browser view of it."""

import asyncio
import logging
from collections import deque
from collections.abc import Callable
from functools import partial
from typing import Any
from weakref import WeakKeyDictionary

import param
from bokeh.models import ImportedStyleSheet
from panel.custom import JSComponent
from panel.io.state import set_curdoc

from ...protocol import messages
from ...session.conversation import Conversation
from ...store import State
from . import internals, notebook

_MOST_VIEWS = 4  # of one Bokeh model; a reloaded notebook never says goodbye

_Address = tuple[Any, int]  # a Bokeh model, and the number that a browser view of it has chosen

_log = logging.getLogger(__name__)


class Live(internals.ModelHooks, JSComponent):
    """A Panel component that carries messages between the browser and a state.

    It has a Bokeh model for each place where it is shown. A reply goes only through the model that was asked.
    """

    blueprint = param.String(constant=True, doc="All that the browser needs and that never changes, as JSON.")

    __abstract = True

    def __init__(self, state: State, **params: Any) -> None:
        self._state = state
        self._conversations: dict[_Address, Conversation] = {}
        self._notebook_comms: WeakKeyDictionary[Any, Any] = WeakKeyDictionary()
        self._queues: WeakKeyDictionary[Any, deque[Callable[[], None]]] = WeakKeyDictionary()
        super().__init__(**params)
        state.param.watch(self._follow, "settings", onlychanged=False)

    def close(self) -> None:
        """Cancel all work for its viewers."""
        for address in list(self._conversations):
            self._end(address)

    def get_root(self, *arguments: Any, **keywords: Any) -> Any:
        """Drop Panel's own stylesheets: the page uses none, and a notebook would fetch them from a CDN."""
        root = super().get_root(*arguments, **keywords)
        root.stylesheets = [sheet for sheet in root.stylesheets if not isinstance(sheet, ImportedStyleSheet)]
        return root

    def _model_made(self, model: Any, document: Any, comm: Any) -> None:
        """The tag tells `host.js` what to name when Python does not answer."""
        host = "server" if document.session_context else notebook.host()
        model.tags = [*model.tags, f"ginibre-{host}"]
        if comm:
            self._notebook_comms[model] = comm

    def _message_came(self, model: Any, data: str) -> None:
        self._in_turn(model, partial(self._receive, model, data))

    def _receive(self, model: Any, data: str) -> None:
        try:
            client, message = messages.decode(data)
        except (ValueError, TypeError) as error:
            _log.warning("A message from the browser was dropped: %.200s", error)
            return
        address = model, client
        if isinstance(message, messages.Hello) and address not in self._conversations:
            self._begin(address)
        if isinstance(message, messages.Bye):
            self._end(address)
        elif conversation := self._conversations.pop(address, None):
            self._conversations[address] = conversation  # the longest silent is first to go
            conversation.receive(message)
            if isinstance(message, messages.Playhead):
                for other in list(self._conversations.values()):
                    other.loop.call_soon_threadsafe(other.follow_playhead)

    def _begin(self, address: _Address) -> None:
        model = address[0]
        if len(others := self._addresses_of(model)) == _MOST_VIEWS:
            self._end(others[0])
        send = partial(self._post, address)
        self._conversations[address] = self._converse(send)
        if model.document.session_context and not others:
            model.document.on_session_destroyed(lambda _context: self._end_all_of(model))

    def _converse(self, send: messages.Send) -> Conversation:
        return Conversation(self._state, send, files_over_http=False)

    def _addresses_of(self, model: Any) -> list[_Address]:
        return [address for address in list(self._conversations) if address[0] is model]

    def _end(self, address: _Address) -> None:
        if conversation := self._conversations.pop(address, None):
            conversation.close()

    def _end_all_of(self, model: Any) -> None:
        for address in self._addresses_of(model):
            self._end(address)

    def _follow(self, *_events: object) -> None:
        for conversation in list(self._conversations.values()):
            if _running_loop() is conversation.loop:
                conversation.follow()
            else:  # a user's own thread has set a parameter
                conversation.loop.call_soon_threadsafe(conversation.follow)

    def _post(self, address: _Address, message: messages.ToBrowser) -> None:
        model, client = address
        text = messages.encode(message, client)
        if not model.document:  # it has been taken out of its layout
            self._end(address)
        else:
            self._in_turn(model, partial(internals.send_to, model, text, self._notebook_comms.get(model)))

    def _in_turn(self, model: Any, action: Callable[[], None]) -> None:
        """Under a server, queue `action` for the event loop, with the document's lock. Elsewhere, do it now."""
        if not model.document.session_context:
            with set_curdoc(model.document):
                action()
            return
        if model not in self._queues:
            model.document.add_next_tick_callback(partial(self._work_through, model))
        self._queues.setdefault(model, deque()).append(action)

    async def _work_through(self, model: Any) -> None:
        """A coroutine, since Bokeh 3.10 calls a plain function in a worker thread, as it does an event's handler."""
        queue = self._queues.get(model)
        while queue and model.document:
            try:
                with set_curdoc(model.document):
                    queue.popleft()()
            except Exception:
                _log.exception("A message could not be handled")
        self._queues.pop(model, None)


def _running_loop() -> asyncio.AbstractEventLoop | None:
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None
