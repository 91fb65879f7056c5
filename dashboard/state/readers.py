"""Read values from what people type, in a link, a box, a scene or a command."""

import math
import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from . import limits

_LONGEST_SHOWN = 40
_FLAGS = {"1": True, "true": True, "yes": True, "on": True, "0": False, "false": False, "no": False, "off": False}
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_GROUPED = re.compile(r"[1-9]\d{0,2}([, ']\d{3})+", re.ASCII)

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
    return "2¹²⁸ − 1" if number == limits.MAX_SEED else f"{number:,}"


def whole(label: str, low: int, high: int) -> Reader:
    def read_whole(text: str) -> int:
        digits = re.sub(r"[, ']", "", text) if _GROUPED.fullmatch(text) else text
        # int() keeps every digit of a long seed, which a float would round.
        exact = re.fullmatch(r"\+?(\d{1,50})([.,]0{0,2})?", digits, re.ASCII)
        number = int(exact[1]) if exact else _decimal(digits) if "e" in digits.lower() else math.nan
        if not (low <= number <= high and number == int(number) and (exact or number < 2**53)):
            raise FieldError(f"{label} must be a whole number from {low} to {grouped(high)}, not {shown(text)}")
        return int(number)

    return read_whole


def real(label: str, low: float, high: float) -> Reader:
    def read_real(text: str) -> float:
        if re.fullmatch(r"[1-9],000", text) and 1000 * int(text[0]) <= high:
            raise FieldError(f"{label} must be written {text[0]} or {text[0]}000, since {shown(text)} could be either")
        if not low <= (number := _decimal(text)) <= high:
            raise FieldError(f"{label} must be a number from {low:g} to {high:g}, not {shown(text)}")
        return number

    return read_real


def choice(label: str, options: Iterable[str]) -> Reader:
    """Case, spaces and hyphens do not matter, nor whether disc is spelt with a k."""
    spellings = {option.replace("-", ""): option for option in options}

    def read_choice(text: str) -> str:
        option = spellings.get(re.sub(r"[\s_+-]", "", text.lower()).replace("disk", "disc"))
        if option is None:
            raise FieldError(f"{label} must be one of {', '.join(spellings.values())}, not {shown(text)}")
        return option

    return read_choice


def flag(label: str) -> Reader:
    def read_flag(text: str) -> bool:
        if text and text.lower() not in _FLAGS:
            raise FieldError(f"{label} must be 1 or 0, not {shown(text)}")
        return _FLAGS.get(text.lower(), True)

    return read_flag


def hand_points(text: str) -> tuple[HandPoint, ...]:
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
    z = complex(_decimal(x.strip()), _decimal(y.strip()))
    return z if abs(z.real) <= 1e6 and abs(z.imag) <= 1e6 else None


def _decimal(text: str) -> float:
    text = text.replace("−", "-")
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else math.nan


coordinate = real("A coordinate", -1e6, 1e6)
