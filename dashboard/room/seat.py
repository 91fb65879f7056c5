"""A conversation with a viewer of the server, who has a place in the room and may be the speaker."""

import time
from typing import cast

from msgspec.structs import replace

from ..protocol import messages
from ..protocol.messages import FromBrowser, Send, ToBrowser
from ..session.conversation import Conversation
from ..store import State
from ..views.check import CheckView
from ..words import say
from ..your_points.view import DataView
from .keys import Keys
from .room import Member, Room

_CHARTS_SECONDS = 1  # between the charts of Check it that go to a whole room


class Seat(Conversation):
    """A viewer whom `keys` admit gets the talk's notes and mistakes whenever they change, and may lead the `room`."""

    def __init__(self, state: State, send: Send, room: Room, keys: Keys) -> None:
        def send_and_share(message: ToBrowser) -> None:
            if isinstance(message, messages.Talk) and not state.is_speaker:
                message = replace(message, problem="")  # it quotes the file
            send(message)
            if isinstance(message, messages.Content):  # the room's guesses wait for the run
                self._share()
                self._share_charts(message)
            if isinstance(message, messages.RoomState):
                self._data.copy_leader()
                if self._check.subject is None:
                    self._check.copy_leader()

        super().__init__(state, send_and_share, files_over_http=True)
        self._room = room
        self._keys = keys
        self._member: Member | None = None
        self._notes_sent: object = None
        self._check = cast(CheckView, self._views["check"])
        self._data = cast(DataView, self._views["data"])
        self._charts_shared = 0.0

    def receive(self, message: FromBrowser) -> None:
        """Take what is for the room, and pass on the rest. A speaker's message from a viewer does nothing."""
        room, member = self._room, self._member
        if member:
            room.hear(member)
        match message:
            case messages.Join() if not member:  # once, so each try at the key and each voter costs a connection
                self._join(message)
            case messages.Respond() if member:
                room.answer(member, message)
            case messages.Follow():
                self._follow_leader(following=message.following)
            case messages.Lead() if member and self._state.is_speaker and message.window:
                room.lead(member, message.window, message.which)
            case messages.Lead() if self._leads:
                room.stop()
            case messages.Poll(action="download") if self._state.is_speaker:
                room.save()
                self._send(messages.Tallies(room.tallies.as_csv()))
            case messages.Poll() if self._leads:
                room.lesson.act(message.action)
                room.save()
                room.tell_all()
            case messages.Download() if not self._state.is_speaker and message.tour in dict(room.lesson.unanswered):
                self._send(messages.DownloadFailed(message.job, say("room.no_lecture")))
            case _:
                super().receive(message)
        if isinstance(message, messages.Join | messages.Lead | messages.Playhead):
            self._share()

    def follow(self) -> None:
        """Also bring a speaker's notes up to date, and the room if this viewer leads it."""
        super().follow()
        self._send_notes()
        self._share()

    def close(self) -> None:
        """Also leave the room."""
        super().close()
        if self._member:
            self._room.leave(self._member)

    @property
    def _leads(self) -> bool:
        return self._member is not None and self._member is self._room.leader

    def _join(self, message: messages.Join) -> None:
        self._member = Member(self._send, message.voter, self._check, self._data)
        self._state.is_speaker = self._keys.admit(message.key, message.credential)
        if message.key and not self._state.is_speaker:
            self._send(messages.Speaker(None))
        self._send_notes()
        self._room.enter(self._member)
        if self._state.is_speaker:
            self._room.resume(self._member, message.window, message.taught)
            if self._state.saved_talk or self._data.shown:  # these have gone out as to any viewer
                self._talk_sent = None
                self._data.stop()
                self.follow()

    def _follow_leader(self, *, following: bool) -> None:
        room = self._room
        self._check.leading = lambda: room.leader.check if following and room.leader else None
        self._data.leading = lambda: room.leader.data if following and room.leader else None
        # One who leaves keeps the speaker's fit, unless the rest of it would never come.
        keeps_fit = not following and getattr(self._data.shown, "stage", "") in ("done", "failed")
        if (view := self._views[self._state.settings.view]) is self._check or (view is self._data and not keeps_fit):
            view.stop()
            self.follow()

    def _share(self) -> None:
        if self._leads:
            settings = self._state.settings
            if self._room.lesson.move(settings, self._state.tours, self._views["sampler"].subject):
                if settings.stage == "answer":  # which closes the vote
                    self._room.save()
                self._room.tell_all()

    def _share_charts(self, content: messages.Content) -> None:
        if self._leads and content.view in (self._check.name, self._data.name):
            tally = getattr(content.body, "tally", None)
            if not (tally and tally.running) or time.monotonic() - self._charts_shared > _CHARTS_SECONDS:
                self._charts_shared = time.monotonic()
                self._room.tell_all()

    def _send_notes(self) -> None:
        notes = self._state.talk.notes if self._state.talk else ()
        if self._state.is_speaker and notes != self._notes_sent:
            self._notes_sent = notes
            self._send(messages.Speaker(notes, self._keys.credential()))
