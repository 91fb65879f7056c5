"""Where the speaker stands, and what the room is asked there: a vote, a guess at the next point, or both."""

from dataclasses import replace
from typing import Any

from ..page.description import described
from ..picture.run import Run
from ..protocol.messages import Guessing, Round, Voting
from ..state import limits, link
from ..state.scene import Scene
from ..state.settings import SURVIVORS, Settings
from ..views import guess
from .polls import Polls, tally

_NOT_SHARED = {*SURVIVORS, "page", "pick", "guessed"}  # each viewer has their own


class Lesson:
    """It moves only when it is told to, and sends nothing itself."""

    def __init__(self) -> None:
        self.polls = Polls()
        self.position: dict[str, Any] = {}
        """The settings that followers take."""
        self.presenting = False
        self._vote: Round | None = None
        self._guess: Round | None = None
        self._run: Run | None = None
        self._verdict = ""

    @property
    def rounds(self) -> list[Round]:
        """Those that are being asked."""
        return [one for one in (self._vote, self._guess) if one]

    def move(self, settings: Settings, scene: Scene | None, run: Run | None) -> bool:
        """Go to the speaker's `settings`, with their `scene` and their `run` if it is ready. True if that is news."""
        settings = _as_seen(settings, scene)
        position = {name: value for name, value in described(settings)["settings"].items() if name not in _NOT_SHARED}
        if (position, run, settings.present) == (self.position, self._run, self.presenting):
            return False
        self.position, self._run, guessed = position, run, self._guess
        self.presenting, self._vote, self._guess = settings.present, None, None
        if scene and scene.options and settings.stage != "text":
            topic = settings.tour, str(settings.scene), scene.question, *(option.typed for option in scene.options)
            self._vote = self.polls.latest(topic, [option.right for option in scene.options])
            self._vote.shown |= settings.stage == "answer" and bool(self._vote.answers)
        if run and settings.guess and settings.step < run.count:
            self._guess = self.polls.latest((link.to_query(settings.sample), str(settings.step)))
            self._guess.shown &= settings.revealed
        if self._guess is not guessed or not settings.revealed:
            self._verdict = ""
        return True

    def end(self) -> None:
        """Ask nothing more."""
        self.position, self._vote, self._guess, self._run = {}, None, None, None

    def act(self, action: str) -> None:
        """Do what a `Poll` asks, if it makes sense here."""
        if self._vote and action in ("tally", "reopen"):
            self._vote.shown = action == "tally"
        elif self._vote and action == "again" and self._vote.shown:
            self._vote = self.polls.begin(self._vote.topic, self._vote.right)
        elif self._guess and action == "point":
            self._guess.shown = self.position["revealed"]

    def take(self, voter: str, round_id: str, answer: int | tuple[float, float]) -> bool:
        """Count `answer` in place of the voter's last, if its round is open and it is in range."""
        one = next((one for one in self.rounds if one.id == round_id and self._is_open(one)), None)
        if not one or (voter not in one.answers and len(one.answers) >= limits.VOTERS):
            return False
        if isinstance(answer, int):
            fits = 1 <= answer <= len(one.right)
        else:
            left, right, bottom, top = self._run.plane.box if self._run else (0, 0, 0, 0)
            fits = not one.right and left <= answer[0] <= right and bottom <= answer[1] <= top
        if fits:
            one.answers[voter] = answer
        return fits

    def voting(self, voter: str) -> Voting | None:
        """The vote as `voter` may see it."""
        if not (one := self._vote):
            return None
        tallies = [tally(other) for other in self.polls.on(one.topic) if other.shown]
        return Voting(one.id, self._is_open(one), len(one.answers), one.answers.get(voter), tallies)

    def guessing(self, voter: str, *, leads: bool) -> Guessing | None:
        """The guesses as `voter` may see them. Until the colours show, only one who `leads` sees the others'."""
        if not (one := self._guess) or not self._run:
            return None
        spots = [answer for answer in one.answers.values() if not isinstance(answer, int)]
        if not (is_open := self._is_open(one)) and spots and not self._verdict:
            self._verdict = guess.score_room(self._run, self.position["step"], [complex(*spot) for spot in spots])
        seen = spots if leads or not is_open else []
        return Guessing(one.id, is_open, len(spots), one.answers.get(voter), seen, self._verdict, one.shown)

    def _is_open(self, one: Round) -> bool:
        return not one.shown and self.position["stage"] != "answer" if one.right else not self.position["revealed"]


def _as_seen(settings: Settings, scene: Scene | None) -> Settings:
    """`settings` with all that the speaker's screen shows. Outside presenter mode that is the whole scene."""
    settings = replace(settings, revealed=settings.revealed or settings.guessed is not None)
    if scene and not settings.present:
        settings = replace(settings, pause=scene.pauses)
    if scene and scene.question and settings.stage == "text" and not (settings.present and scene.html.get("text")):
        settings = replace(settings, stage="question")
    return settings
