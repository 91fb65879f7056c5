"""Python's side of one browser view: its messages go to the state and the views, and theirs come back."""

import asyncio

from ..page.description import described
from ..picture import qr
from ..protocol import messages
from ..protocol.messages import FromBrowser, Send
from ..state import fields
from ..state.catalogue import OWN_TOUR, TABS
from ..store import State
from ..tabs import VIEWS
from .downloads import Downloads


class Conversation:
    """One browser view's own views and download, over a `state` that others may share. `send` reaches it alone."""

    def __init__(self, state: State, send: Send, *, files_over_http: bool) -> None:
        self._state = state
        self._send = send
        self._views = {name: VIEWS[name](state, send) for name in TABS}
        self._downloads = Downloads(state, send, self._views, over_http=files_over_http)
        self._ticket = 0
        self._talk_sent: object = None
        self._browser_step: int | None = None
        self._open = True
        self.loop = asyncio.get_event_loop()

    def receive(self, message: FromBrowser) -> None:
        """Pass a message from the browser to whatever it is for."""
        if isinstance(message, messages.Hello | messages.Change | messages.Playhead) and message.step is not None:
            self._browser_step = fields.read("step", message.step)
            self._state.follow_playhead(self._browser_step)
        match message:
            case messages.Hello():
                self._state.restore_set_aside(message.set_aside)
                self._browser_step = message.step
                for stale in self._views.values():  # a repeated hello means that the replies were lost
                    stale.stop()
                self.follow()
            case messages.Ping():
                self._send(messages.Pong())
            case messages.Share():
                self._send(messages.Code(message.address, qr.image(message.address)))
            case messages.Change():
                self._ticket = message.ticket
                self._state.change(message.changes)
            case messages.Download() | messages.More() | messages.Discard():
                self._downloads.receive(message)
            case messages.ToView() if (view := self._views.get(message.to)) and view.edition == message.edition:
                view.receive(message)

    def follow(self) -> None:
        """Bring the views and the browser up to date with the state."""
        if not self._open:
            return
        if (talk := self._state.saved_talk) and talk is not self._talk_sent:
            from ..page.blueprint import tour_of  # it loads the typesetter and the plots, which a browser lacks

            self._talk_sent = talk
            self._send(messages.Talk(tour_of(OWN_TOUR, talk[0].scenes), talk[1]))
        for view in self._views.values():
            view.follow()
        self._downloads.follow()
        self._send_state(self._state.notices)

    def follow_playhead(self) -> None:
        """Move the browser's playhead to the state's, if another viewer of that state has stepped."""
        if self._open and self._state.settings.step != self._browser_step:
            self._send_state([])

    def _send_state(self, notices: list[str]) -> None:
        settings = self._state.settings
        self._send(
            messages.CurrentState(
                ticket=self._ticket,
                edition=self._views[settings.view].edition,
                set_aside=self._state.set_aside_query,
                notices=notices,
                jump=None if settings.step == self._browser_step else settings.step,
                **described(settings),
            )
        )
        self._browser_step = settings.step

    def close(self) -> None:
        """Cancel all of its work."""
        self._open = False
        for view in self._views.values():
            view.stop()
        self._downloads.stop()
