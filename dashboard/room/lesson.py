"""Where the speaker stands, and what the room is asked there: a vote, a guess at the next point, or both."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..page.description import described
from ..picture.run import Run
from ..protocol.messages import Class, Guessing, Round, Voting
from ..state import limits, link
from ..state.catalogue import OWN_TOUR
from ..state.settings import SURVIVORS, Settings
from ..stepper import guess
from ..talks.scene import Scene
from . import polls

_NOT_SHARED = {*SURVIVORS, "page", "pick", "guessed"}  # each viewer has their own


class Lesson:
    """A lesson to the class `taught`. It moves only when it is told to, and sends nothing itself."""

    def __init__(self, taught: Class) -> None:
        self.taught = taught
        self.position: dict[str, Any] = {}
        """The settings that followers take."""
        self.presenting = False
        self.unanswered: list[tuple[str, int]] = []
        """The scenes whose answer is yet to be given, in the talk and in each tour that the class has been shown."""
        self._tours = {OWN_TOUR, *(name[0] for name in taught.answered if name)}
        self._vote: Round | None = None
        self._guess: Round | None = None
        self._run: Run | None = None
        self._verdict = ""
        self._point = False

    @property
    def rounds(self) -> list[Round]:
        """Those that are being asked."""
        return [one for one in (self._vote, self._guess) if one]

    def move(self, settings: Settings, tours: Mapping[str, Sequence[Scene]], run: Run | None) -> bool:
        """Go to the speaker's `settings`, with their `tours`, and their `run` if it is ready.

        Returns whether that is news.
        """
        scenes = tours.get(settings.tour, ())[: settings.scene]
        settings = _as_seen(settings, scenes[-1] if scenes else None)
        position = {name: value for name, value in described(settings)["settings"].items() if name not in _NOT_SHARED}
        vote, unanswered = self._vote_at(settings, scenes), self._unanswered_at(settings, tours)
        same = (position, run, settings.present) == (self.position, self._run, self.presenting)
        if same and vote is self._vote and unanswered == self.unanswered:
            return False
        self.unanswered = unanswered
        one = None
        if run and settings.guess and settings.step < run.count:
            one = polls.latest(self.taught, (link.to_query(settings.sample), str(settings.step)))
            taken_back = one is self._guess and self.position["revealed"] and not settings.revealed
            one.shown = not taken_back and (one.shown or (settings.revealed and bool(one.answers)))
        if one is not self._guess or not settings.revealed:
            self._verdict, self._point = "", False
        self.position, self.presenting, self._run, self._vote, self._guess = position, settings.present, run, vote, one
        return True

    def act(self, action: str) -> None:
        """Do what a `Poll` asks, if it makes sense here."""
        if self._vote and action in ("tally", "reopen"):
            self._vote.shown = action == "tally"
        elif self._vote and action == "again" and self._vote.shown:
            self._vote = polls.begin(self.taught, self._vote.topic, self._vote.right)
            self._vote.scene = self.position["scene"]
        elif self._guess and action == "again" and self._guess.shown:
            self._guess = polls.begin(self.taught, self._guess.topic, ())
        elif self._guess and action in ("point", "hide"):
            self._point = action == "point" and self.position["revealed"]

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
        tallies = [polls.tally(other) for other in polls.rounds_on(self.taught, one.topic) if other.shown]
        return Voting(one.id, self._is_open(one), len(one.answers), one.answers.get(voter), tallies)

    def guessing(self, voter: str, *, leads: bool) -> Guessing | None:
        """The guesses as `voter` may see them. Until the colours show, only one who `leads` sees the others'."""
        if not (one := self._guess) or not self._run:
            return None
        spots = [answer for answer in one.answers.values() if not isinstance(answer, int)]
        if self.position["revealed"] and spots and not self._verdict:
            self._verdict = guess.score_room(self._run, self.position["step"], [complex(*spot) for spot in spots])
        seen = spots if not (is_open := self._is_open(one)) or leads else []
        return Guessing(one.id, is_open, len(spots), one.answers.get(voter), seen, self._verdict, self._point)

    def _is_open(self, one: Round) -> bool:
        return not (one.shown or (self.position["stage"] == "answer" if one.right else self.position["revealed"]))

    def _vote_at(self, settings: Settings, scenes: Sequence[Scene]) -> Round | None:
        if not scenes or not (scene := scenes[-1]).options or settings.stage == "text":
            return None
        topic = *_names(settings.tour, scenes)[-1], *(option.typed for option in scene.options)
        one = polls.latest(self.taught, topic, [option.right for option in scene.options])
        if not one.answers:
            one.scene = settings.scene
        one.shown |= settings.stage == "answer" and bool(one.answers)
        return one

    def _unanswered_at(self, settings: Settings, tours: Mapping[str, Sequence[Scene]]) -> list[tuple[str, int]]:
        answered = self.taught.answered
        if scenes := tours.get(settings.tour, ())[: settings.scene]:
            self._tours.add(settings.tour)
            if settings.stage != "text":
                (answered.add if settings.stage == "answer" else answered.discard)(_names(settings.tour, scenes)[-1])
        return [
            (tour, number)
            for tour in sorted(self._tours & tours.keys())
            for number, (scene, name) in enumerate(zip(tours[tour], _names(tour, tours[tour]), strict=True), 1)
            if (scene.options or scene.answer) and name not in answered
        ]


def _names(tour: str, scenes: Sequence[Scene]) -> list[tuple[str, ...]]:
    """What tells each scene apart. Without its number, a scene keeps its votes when another is put in before it."""
    names: list[tuple[str, ...]] = []
    twins = Counter[tuple[str, str]]()
    for scene in scenes:
        twins[scene.title, scene.question] += 1
        names.append((tour, scene.title, str(twins[scene.title, scene.question]), scene.question))
    return names


def _as_seen(settings: Settings, scene: Scene | None) -> Settings:
    """`settings` with all that the speaker's screen shows. Outside presenter mode that is the whole scene."""
    settings = replace(settings, revealed=settings.revealed or settings.guessed is not None)
    if scene and not settings.present:
        settings = replace(settings, pause=scene.pauses)
    if scene and scene.question and settings.stage == "text" and not (settings.present and scene.html.get("text")):
        settings = replace(settings, stage="question")
    return settings
