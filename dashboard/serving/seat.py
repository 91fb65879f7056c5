"""A conversation with a viewer of the server, who may be the speaker."""

import secrets

from ..protocol import messages
from ..protocol.messages import FromBrowser, Send
from ..session.conversation import Conversation
from ..state.store import State


class Seat(Conversation):
    """A viewer who shows `speaker_key` gets the notes of the talk, and gets them again whenever they change."""

    def __init__(self, state: State, send: Send, speaker_key: str) -> None:
        super().__init__(state, send, files_over_http=True)
        self._speaker_key = speaker_key
        self._joined = self._is_speaker = False
        self._notes_sent: object = None

    def receive(self, message: FromBrowser) -> None:
        """Take one try at the key, so that each guess costs a new connection, and pass on the rest."""
        if isinstance(message, messages.Join) and not self._joined:
            self._joined = True
            self._is_speaker = secrets.compare_digest(message.key.encode(), self._speaker_key.encode())
            if not self._is_speaker:
                self._send(messages.Speaker(None))
            self._send_notes()
        super().receive(message)

    def follow(self) -> None:
        """Also bring a speaker's notes up to date."""
        super().follow()
        self._send_notes()

    def _send_notes(self) -> None:
        notes = self._state.talk.notes if self._state.talk else ()
        if self._is_speaker and notes != self._notes_sent:
            self._notes_sent = notes
            self._send(messages.Speaker(notes))
