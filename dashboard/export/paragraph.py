"""Text wrapped to a width, with a height that is known before it is drawn."""

from bisect import bisect_right
from collections.abc import Callable, Iterator

from .canvas import Canvas, text_width

_LEADING = 1.35
_MOST_LINES = 12


class Paragraph:
    def __init__(self, text: str, width: float, size: float, *, bold: bool = False, muted: bool = False) -> None:
        self._size, self._bold, self._muted = size, bold, muted
        self._lines: list[str] = []
        for line in _wrapped(text, lambda words: text_width(words, size, bold=bold) <= width):
            if len(self._lines) == _MOST_LINES:
                self._lines[-1] = f"{self._lines[-1][:-2]}…"
                break
            self._lines.append(line)
        self._pitch = _LEADING * size / 72
        self.height = len(self._lines) * self._pitch

    def draw(self, canvas: Canvas, x: float, top: float, align: str = "left") -> None:
        colour = canvas.colours.muted if self._muted else canvas.colours.text
        for number, line in enumerate(self._lines):
            baseline = top - (number + 0.75) * self._pitch
            canvas.text(x, baseline, line, self._size, ha=align, color=colour, weight="bold" if self._bold else None)


def one_line(text: str, width: float, size: float) -> str:
    """`text`, cut short if it is wider than `width` inches."""
    text = _printable(text)
    if text_width(text, size) <= width:
        return text
    return f"{text[: _fitting(text, lambda start: text_width(f'{start}…', size) <= width)]}…"


def _wrapped(text: str, fits: Callable[[str], bool]) -> Iterator[str]:
    for rest in map(_printable, text.splitlines()):
        while rest:
            end = _fitting(rest, fits)
            if end < len(rest) and " " in rest[: end + 1]:  # otherwise one long word is broken
                end = rest.rindex(" ", 0, end + 1)
            yield rest[:end]
            rest = rest[end:].lstrip()


def _fitting(text: str, fits: Callable[[str], bool]) -> int:
    """How many letters fit; at least one."""
    return max(1, bisect_right(range(1, min(len(text), 1000) + 1), False, key=lambda end: not fits(text[:end])))


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text).strip()
