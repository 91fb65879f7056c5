"""Put a file's own words, and its line numbers, into sentences."""

from collections.abc import Sequence

LONGEST_NAME = 80
_MOST_LISTED = 12
_MOST_NUMBERS = 5


def plain(text: str) -> str:
    """`text` on one line with no control characters, so that a terminal shows it and does not obey it."""
    text = " ".join(text.split())
    return text if text.isprintable() else "".join(letter if letter.isprintable() else "?" for letter in text)


def shortened(text: str) -> str:
    """`text` made plain, and cut if it is long."""
    return plain(text[:LONGEST_NAME]) + ("…" if len(text) > LONGEST_NAME else "")


def quoted(text: str) -> str:
    """`text` shortened, in quotation marks."""
    return f"“{shortened(text)}”"


def listed(names: Sequence[str]) -> str:
    """The first dozen `names`, quoted and joined as in a sentence."""
    return _joined([quoted(name) for name in names[:_MOST_LISTED]], len(names))


def counted(count: int, noun: str) -> str:
    """`count` and `noun`, such as "1 row" or "2,000 rows"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def left_out(numbers: Sequence[int], place: str, reason: str) -> list[str]:
    """A sentence that gives the `reason` and the `numbers` of each `place` left out, or none if there are none."""
    if not len(numbers):
        return []
    which = _joined([str(number) for number in numbers[:_MOST_NUMBERS]], len(numbers))
    return [f"Left out {counted(len(numbers), place)} {reason}: {place}{'s' if len(numbers) > 1 else ''} {which}."]


def _joined(first: list[str], total: int) -> str:
    words = [*first, f"{total - len(first):,} more"] if total > len(first) else first
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
