"""The room's votes and guesses. They are held in memory alone, under the random names that browsers give themselves."""

import csv
import io
import secrets
from collections import Counter
from collections.abc import Sequence

from ..protocol.messages import Round
from ..state import limits

_COLUMNS = ["tour", "scene", "question", "round", "letter", "choice", "right", "votes"]


class Polls:
    """Every round so far, in the order asked. A question that is asked again has several, with one topic."""

    def __init__(self) -> None:
        self.rounds: list[Round] = []

    def on(self, topic: tuple[str, ...]) -> list[Round]:
        """The rounds on `topic`."""
        return [one for one in self.rounds if one.topic == topic]

    def latest(self, topic: tuple[str, ...], right: Sequence[bool] = ()) -> Round:
        """The last round on `topic`, which is begun if there is none."""
        return (self.on(topic) or [self.begin(topic, right)])[-1]

    def begin(self, topic: tuple[str, ...], right: Sequence[bool]) -> Round:
        """A new round. Those of its kind that nobody answered are forgotten."""
        kept = [one for one in self.rounds if one.answers or bool(one.right) != bool(right)]
        self.rounds = [*kept[1 - limits.ROUNDS :], Round(secrets.token_hex(6), topic, tuple(right))]
        return self.rounds[-1]

    def as_csv(self) -> str:
        """A row for each choice, in each round in which anyone voted."""
        table = csv.writer(text := io.StringIO())
        table.writerow(_COLUMNS)
        asked = Counter[tuple[str, ...]]()
        for one in self.rounds:
            if one.right and one.answers:
                asked[one.topic] += 1
                about, choices = (one.topic[0], one.scene, one.topic[3]), one.topic[4:]
                for index, (choice, right, votes) in enumerate(zip(choices, one.right, tally(one), strict=False)):
                    table.writerow([*about, asked[one.topic], _letter(index), choice, int(right), votes])
        return text.getvalue()


def tally(one: Round) -> list[int]:
    """The votes for each choice."""
    counts = Counter(one.answers.values())
    return [counts[choice] for choice in range(1, len(one.right) + 1)]


def _letter(index: int) -> str:
    """A to Z and then AA, as the page counts them."""
    return (_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
