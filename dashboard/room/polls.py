"""One class's votes and guesses, under the random names that browsers give themselves."""

import secrets
from collections import Counter
from collections.abc import Sequence

from ..protocol.messages import Class, Round
from ..state import limits


def rounds_on(taught: Class, topic: tuple[str, ...]) -> list[Round]:
    """The rounds on `topic`, in the order asked."""
    return [one for one in taught.rounds if one.topic == topic]


def latest(taught: Class, topic: tuple[str, ...], right: Sequence[bool] = ()) -> Round:
    """The last round on `topic`, which is begun if there is none."""
    return (rounds_on(taught, topic) or [begin(taught, topic, right)])[-1]


def begin(taught: Class, topic: tuple[str, ...], right: Sequence[bool]) -> Round:
    """A new round. Those of its kind that nobody answered are forgotten, and so are the oldest of many guesses."""
    kept = [one for one in taught.rounds if one.answers or bool(one.right) != bool(right)]
    old = {one.id for one in [one for one in kept if not one.right][: -limits.ROUNDS]}
    taught.rounds = [*(one for one in kept if one.id not in old), Round(secrets.token_hex(6), topic, tuple(right))]
    return taught.rounds[-1]


def tally(one: Round) -> list[int]:
    """The votes for each choice."""
    counts = Counter(one.answers.values())
    return [counts[choice] for choice in range(1, len(one.right) + 1)]
