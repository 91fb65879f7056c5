"""The viewers of one server, and the one window that leads them. No viewer's own state is written from here."""

import asyncio
import secrets
import time
from dataclasses import dataclass, field

from msgspec.structs import replace

from ..protocol import messages
from ..protocol.messages import Class, Send
from ..state import limits
from ..views.check import CheckView
from ..your_points.view import DataView
from .lesson import Lesson
from .tallies import Tallies

_CALL_SECONDS = 2
_AWAY_SECONDS = 6
_SLIP_SECONDS = 60  # a lead that stops in mid-vote may be a slip, so the answers wait this long
_REST_SECONDS = 0.002  # after sending, for each who was sent to, so that a moving slider cannot swamp the server
_LEAST_REST_SECONDS = 0.04


@dataclass(eq=False)
class Member:
    """One open page. `voter` is its browser's name for itself, and `check` and `data` the views that others copy."""

    send: Send
    voter: str
    check: CheckView | None = None
    data: DataView | None = None
    _allowance: float = limits.ANSWERS_AT_ONCE
    _answered: float = field(default_factory=time.monotonic)

    def may_answer(self) -> bool:
        """Whether one more vote or guess is within the rate."""
        earned = ((now := time.monotonic()) - self._answered) * limits.ANSWERS_A_SECOND
        self._allowance, self._answered = min(self._allowance + earned, limits.ANSWERS_AT_ONCE), now
        if allowed := self._allowance >= 1:
            self._allowance -= 1
        return allowed


class Room:
    """Keeps each member told of the lesson. Only a holder of the speaker's key may be passed to `lead`."""

    def __init__(self, talk: str, tallies: Tallies) -> None:
        """`talk` tells this talk's classes from another's."""
        self.tallies = tallies
        self.lesson = Lesson(Class(secrets.token_hex(4), talk, 0))
        self._began = 0
        self._last: Class | None = None  # the one before, in case the speaker left it by a slip
        self.leader: Member | None = None
        self._members: set[Member] = set()
        self._window: str | None = None  # the last that led; None since the start, and "" once it has stopped
        self._heard = 0.0
        self._away = False
        self._behind: set[Member] = set()
        self._resting = False
        self._calling: asyncio.TimerHandle | None = None

    def enter(self, member: Member) -> None:
        """Take `member` in, and tell it the whole position."""
        self._members.add(member)
        self.tell(member, self.leader)

    def leave(self, member: Member) -> None:
        """A leader who leaves keeps the lead, to come back to."""
        self._members.discard(member)
        if member is self.leader:
            self.leader, self._away = None, True
            self.tell_all()
        else:
            self.tell(self.leader)

    def lead(self, member: Member, window: str, which: str = "") -> None:
        """Give `member` the lead, in the name of `window`. `which` is as in a `Lead`."""
        if which == "new" or not self._calling:
            self._began = max(int(time.time()), self._began + 1)  # the CSV tells classes apart by it
            self._turn_to(Class(secrets.token_hex(4), self.lesson.taught.talk, self._began))
        if which == "last" and self._last:
            last, self._last = self._last, None
            self._turn_to(last)
        self._hand_to(member, window)

    def resume(self, member: Member, window: str, taught: Class | None) -> None:
        """Give `window` its lead back, unless another has led since.

        After a restart the class that the page `taught` comes back too, if it is of this talk.
        """
        current = self.lesson.taught
        if taught and taught.talk == current.talk:
            if self._window is None and window:
                self._window = window
                self._turn_to(taught)
            elif taught.id != current.id and taught.has_answers and not self._last:
                self._last = taught
                self.tallies.save(taught)
        if window and window == self._window:
            self._hand_to(member, window)

    def stop(self) -> None:
        """End the lead, and with it the class."""
        self._window = ""
        self._release()

    def save(self) -> None:
        """Put the class's counts on the disk, if they have changed."""
        problem = self.tallies.problem
        self.tallies.save(self.lesson.taught)
        if self.tallies.problem != problem:
            self.tell(self.leader)

    def hear(self, member: Member) -> None:
        """Note a sign of life."""
        if member is self.leader:
            self._heard = time.monotonic()
            if self._away:
                self._away = False
                self.tell_all()

    def answer(self, member: Member, message: messages.Respond) -> None:
        """Count a vote or a guess. One that comes too fast gets no reply, and its page sends it again."""
        if member.may_answer():
            counted = bool(member.voter) and self.lesson.take(member.voter, message.round, message.answer)
            twins = [other for other in self._members if other.voter == member.voter]
            self.tell(member, *([self.leader, *twins] if counted else []))

    def tell_all(self) -> None:
        """Bring everyone up to date."""
        self.tell(*self._members)

    def tell(self, *members: Member | None) -> None:
        """Bring `members` up to date: at once after a quiet spell, and otherwise with only the latest."""
        self._behind.update(filter(None, members))
        if not self._resting:
            self._resting = True
            asyncio.get_event_loop().call_soon(self._flush)

    def _turn_to(self, taught: Class) -> None:
        self.save()
        if self.lesson.taught.has_answers:
            self._last = self.lesson.taught
        if self._last and self._last.id == taught.id:
            self._last = None
        self.lesson = Lesson(taught)

    def _hand_to(self, member: Member, window: str) -> None:
        self.leader, self._window, self._away, self._heard = member, window, False, time.monotonic()
        member.send(messages.Teaching(self.lesson.taught))
        self._calling = self._calling or asyncio.get_event_loop().call_later(_CALL_SECONDS, self._call)
        self.tell_all()

    def _flush(self) -> None:
        behind, self._behind = self._behind & self._members, set()
        self._resting = bool(behind)
        if behind:
            asyncio.get_event_loop().call_later(max(_REST_SECONDS * len(behind), _LEAST_REST_SECONDS), self._flush)
        for member in sorted(behind, key=lambda one: one is not self.leader):
            member.send(self._state_for(member))

    def _state_for(self, member: Member) -> messages.RoomState:
        lesson, leads = self.lesson, member is self.leader
        if not (self._calling and lesson.position):
            has_last = bool(self._last) or lesson.taught.has_answers
            return messages.RoomState(
                leads=leads, never_led=self._window is None, has_last=has_last, unanswered=lesson.unanswered
            )
        return messages.RoomState(
            leads=leads,
            position=lesson.position,
            presenting=lesson.presenting,
            away=self._away,
            viewers=len(self._members) - 1,
            voting=lesson.voting(member.voter),
            guessing=lesson.guessing(member.voter, leads=leads),
            unanswered=lesson.unanswered,
            has_last=bool(self._last),
            taught=replace(lesson.taught, rounds=lesson.rounds) if leads else None,
            unsaved=self.tallies.problem if leads else "",
        )

    def _call(self) -> None:
        """Ask the leader for a sign of life. A covered window's own timers are too slow to send one unasked."""
        silence = time.monotonic() - self._heard
        if silence > 60 * limits.AWAY_MINUTES:
            return self._release()
        self._calling = asyncio.get_event_loop().call_later(_CALL_SECONDS, self._call)
        self.save()  # an open round too, in case the computer dies
        if self.leader:
            self.leader.send(messages.Call())
        if silence > _AWAY_SECONDS and not self._away:
            self._away = True
            self.tell_all()
        return None

    def _release(self) -> None:
        if self._calling:
            self._calling.cancel()
        self.leader = self._calling = None
        self.save()
        ended, self.lesson = self.lesson, Lesson(self.lesson.taught)
        if ended.rounds:
            self.lesson.unanswered = ended.unanswered
            asyncio.get_event_loop().call_later(_SLIP_SECONDS, self._open_answers, self.lesson)
        self.tell_all()

    def _open_answers(self, idle: Lesson) -> None:
        idle.unanswered = []
        self.tell_all()
