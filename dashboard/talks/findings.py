"""All that is wrong with one file, so that one run can report it."""

from typing import NamedTuple


class Finding(NamedTuple):
    """A `problem` on a `line`, counted from 1. A mistake refuses the file, and a warning does not."""

    line: int
    problem: str
    is_mistake: bool


class Findings:
    """Takes lines counted from 0, as the parser has them."""

    def __init__(self) -> None:
        self._found: dict[Finding, None] = {}

    def mistake(self, line: int, problem: str) -> None:
        """Note a problem that refuses the file."""
        self._found[Finding(line + 1, problem, True)] = None

    def warn(self, line: int, problem: str) -> None:
        """Note a problem with which the file still opens."""
        self._found[Finding(line + 1, problem, False)] = None

    @property
    def has_mistakes(self) -> bool:
        """Whether the file must be refused."""
        return any(one.is_mistake for one in self._found)

    def report(self, path: object) -> tuple[str, ...]:
        """A line for each, which starts with `path`: the mistakes in order, and then the warnings."""
        ordered = sorted(self._found, key=lambda one: (not one.is_mistake, one.line))
        return tuple(f"{path}:{one.line}: {'' if one.is_mistake else 'warning: '}{one.problem}" for one in ordered)


def quoted(text: str) -> str:
    """Someone's text on one line, quoted and short enough for a message."""
    text = "".join(letter if letter.isprintable() else "?" for letter in " ".join(text[:400].split()))
    return f"“{text[:40]}{'…' * (len(text) > 40)}”"
