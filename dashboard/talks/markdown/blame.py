"""Find the line of a formula that holds its mistake, since MathJax names none."""

import re
from bisect import bisect_left
from collections.abc import Callable

_PIECE = re.compile(r"\\(?:begin|end)\s*\{[^{}]*\}|\\[a-zA-Z]+|\\.|[{}]", re.DOTALL)
_UNPAIRED = re.compile(r"braces|\\(left|right|begin|end)\b")


def unknown_at(source: str, problem: str) -> int | None:
    """The line of `source`, from 0, with the command that `problem` calls unknown."""
    command = re.fullmatch(r"(\\\S+) is unknown", problem)
    found = command and re.search(rf"{re.escape(command[1])}(?![a-zA-Z])", source)
    return source.count("\n", 0, found.start()) if found else None


def line_at_fault(source: str, problem: str, fails: Callable[[str], bool]) -> int:
    """The line of `source`, from 0, that causes `problem`. `fails` says whether another formula has that problem."""
    still_open, stray = _unpaired(source)
    if _UNPAIRED.search(problem) and (stray is not None or still_open):
        return source.count("\n", 0, still_open[-1][0] if stray is None else stray)
    lines = source.split("\n")

    def fails_by(line: int) -> bool:
        start = "\n".join(lines[: line + 1])
        return fails(start + "".join(closer for _position, closer in reversed(_unpaired(start)[0])))

    return bisect_left(range(len(lines) - 1), True, key=fails_by)


def _unpaired(source: str) -> tuple[list[tuple[int, str]], int | None]:
    """The position and the closer of each group that stays open, and the position of the first mark out of turn."""
    groups: list[tuple[int, str]] = []
    for found in _PIECE.finditer(source):
        piece = "".join(found[0].split())
        if piece in ("{", "\\left") or piece.startswith("\\begin{"):
            groups.append((found.start(), {"{": "}", "\\left": "\\right."}.get(piece, piece.replace("begin", "end"))))
        elif piece in ("}", "\\right") or piece.startswith("\\end{"):
            if piece not in (closers := [closer.rstrip(".") for _position, closer in groups]):
                return groups, found.start()
            if piece != closers[-1]:
                return groups, groups[-1][0]
            groups.pop()
    return groups, None
