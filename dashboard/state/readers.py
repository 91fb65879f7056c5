"""Read values from what people type, in a link, a box, a scene or a command."""

import math
import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from ginibre_core.spaces.plane import PLANE

from . import limits

_LONGEST_SHOWN = 40
# A lecture file reads its address by these too, so the patterns must mean the same in JavaScript.
FLAGS = dict.fromkeys(["1", "true", "yes", "on", ""], True) | dict.fromkeys(["0", "false", "no", "off"], False)
NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
GROUPED = re.compile(r"[1-9]\d{0,2}([, ']\d{3})+", re.ASCII)
EXACT = re.compile(r"\+?(\d{1,50})([.,]0{0,2})?", re.ASCII)
AMBIGUOUS = re.compile(r"[1-9],000")
IGNORED_IN_CHOICES = re.compile(r"[\s_+-]")
SYNONYMS = {"disk": "disc"}

Reader = Callable[[str], Any]


class HandPoint(NamedTuple):
    """A point that the viewer placed when `position` points were already down."""

    position: int
    z: complex


class Move(NamedTuple):
    """A change to the first `step` points, after which the rest are drawn afresh.

    The point with this `number`, counted from 1, goes to `z`; one past the last is a new point. With no number,
    their order is reversed.
    """

    step: int
    number: int | None = None
    z: complex = 0j


class FieldError(ValueError):
    """A value that is not allowed. The message names it and what is allowed."""


def shown(text: str) -> str:
    """Someone's text, quoted and short enough for a message."""
    text = "".join(letter if letter.isprintable() else "?" for letter in text[: _LONGEST_SHOWN + 1])
    return f"“{text[:_LONGEST_SHOWN]}{'…' if len(text) > _LONGEST_SHOWN else ''}”"


def grouped(number: int) -> str:
    """`number` as a message shows it."""
    return "2¹²⁸ − 1" if number == limits.MAX_SEED else f"{number:,}"


def whole(label: str, low: int, high: int) -> Reader:
    """A reader of whole numbers from `low` to `high`, whose errors call it `label`."""

    def read_whole(text: str) -> int:
        digits = re.sub(r"[, ']", "", text) if GROUPED.fullmatch(text) else text
        # int() keeps every digit of a long seed, which a float would round.
        exact = EXACT.fullmatch(digits)
        number = int(exact[1]) if exact else _decimal(digits) if "e" in digits.lower() else math.nan
        if not (low <= number <= high and number == int(number) and (exact or number < 2**53)):
            raise FieldError(f"{label} must be a whole number from {low} to {grouped(high)}, not {shown(text)}")
        return int(number)

    return read_whole


def real(label: str, low: float, high: float) -> Reader:
    """A reader of numbers from `low` to `high`, whose errors call it `label`."""

    def read_real(text: str) -> float:
        if AMBIGUOUS.fullmatch(text) and 1000 * int(text[0]) <= high:
            raise FieldError(f"{label} must be written {text[0]} or {text[0]}000, since {shown(text)} could be either")
        if not low <= (number := _decimal(text)) <= high:
            raise FieldError(f"{label} must be a number from {low:g} to {high:g}, not {shown(text)}")
        return number

    return read_real


def plain_spelling(text: str) -> str:
    """`text` without what does not matter in a choice: case, spaces, hyphens, and a k in disc."""
    text = IGNORED_IN_CHOICES.sub("", text.lower())
    for synonym, word in SYNONYMS.items():
        text = text.replace(synonym, word)
    return text


def choice(label: str, options: Iterable[str]) -> Reader:
    """A reader of one of `options`, whose errors call it `label`."""
    spellings = {plain_spelling(option): option for option in options}

    def read_choice(text: str) -> str:
        option = spellings.get(plain_spelling(text))
        if option is None:
            raise FieldError(f"{label} must be one of {', '.join(spellings.values())}, not {shown(text)}")
        return option

    return read_choice


def flag(label: str) -> Reader:
    """A reader of on or off, whose errors call it `label`."""

    def read_flag(text: str) -> bool:
        if text.lower() not in FLAGS:
            raise FieldError(f"{label} must be 1 or 0, not {shown(text)}")
        return FLAGS[text.lower()]

    return read_flag


def hand_points(text: str) -> tuple[HandPoint, ...]:
    """The points that `text` lists as step:x:y, in order of step."""
    entries = text.split(",") if text else []
    if len(entries) > limits.GIVEN_POINTS:
        raise FieldError(f"placed must list at most {limits.GIVEN_POINTS} points, not {len(entries):,}")
    points: dict[int, complex] = {}
    for entry in entries:
        match = re.fullmatch(r"\s*(\d{1,4}):([^:]+):([^:]+)", entry, re.ASCII)
        z = _place(match[2], match[3]) if match else None
        if not match or z is None or int(match[1]) in points:
            raise FieldError(f"placed must list step:x:y once for each step, as in 4:0.5:-1, not {shown(entry)}")
        points[int(match[1])] = z
    return tuple(HandPoint(*entry) for entry in sorted(points.items()))


def moves(text: str) -> tuple[Move, ...]:
    """The moves that `text` lists as step:point:x:y or step:reverse."""
    entries = text.split(",") if text else []
    if len(entries) > limits.MOVES:
        raise FieldError(f"moved must list at most {limits.MOVES} moves, not {len(entries):,}")
    return tuple(map(_move, entries))


def _move(entry: str) -> Move:
    if match := re.fullmatch(r"\s*(\d{1,4}):(?:reverse\s*|(\d{1,4}):([^:]+):([^:]+))", entry, re.ASCII):
        if not match[2]:
            return Move(int(match[1]))
        z = _place(match[3], match[4])
        if z is not None and 1 <= int(match[2]) <= int(match[1]) + 1:
            return Move(int(match[1]), int(match[2]), z)
    raise FieldError(f"moved must list step:point:x:y, as in 4:2:0.5:-1, or step:reverse, not {shown(entry)}")


def _place(x: str, y: str) -> complex | None:
    z = PLANE.point_at([_decimal(x.strip()), _decimal(y.strip())])
    return z if abs(z.real) <= 1e6 and abs(z.imag) <= 1e6 else None


def _decimal(text: str) -> float:
    text = text.replace("−", "-")
    return float(text.replace(",", ".")) if NUMBER.fullmatch(text) else math.nan


coordinate = real("A coordinate", -1e6, 1e6)
