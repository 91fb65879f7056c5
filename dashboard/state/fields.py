"""Read each setting from what people type, in a link, a box, a scene or a command."""

import math
import re
from collections.abc import Callable, Mapping
from typing import Any

from ginibre_core import limits as library_limits

from . import limits
from .settings import MODELS, HandPoint

_LONGEST_SHOWN = 40
_MODEL_SPELLINGS = {name.replace("-", ""): name for name in MODELS}
_NAME_SPELLINGS = {"r": "radius", "β": "beta"}
_FLAGS = {"1": True, "true": True, "yes": True, "on": True, "0": False, "false": False, "no": False, "off": False}
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_GROUPED = re.compile(r"[1-9]\d{0,2}([, ']\d{3})+", re.ASCII)

Reader = Callable[[str], Any]


class FieldError(ValueError):
    """A value that is not allowed. The message names it and what is allowed."""


def shown(text: str) -> str:
    """Someone's text, quoted and short enough for a message."""
    text = "".join(letter if letter.isprintable() else "?" for letter in text[: _LONGEST_SHOWN + 1])
    return f"“{text[:_LONGEST_SHOWN]}{'…' if len(text) > _LONGEST_SHOWN else ''}”"


def whole(label: str, low: int, high: int) -> Reader:
    def read_whole(text: str) -> int:
        digits = re.sub(r"[, ']", "", text) if _GROUPED.fullmatch(text) else text
        # int() keeps every digit of a long seed, which a float would round.
        exact = re.fullmatch(r"\+?(\d{1,50})([.,]0{0,2})?", digits, re.ASCII)
        number = int(exact[1]) if exact else _decimal(digits) if "e" in digits.lower() else math.nan
        if not (low <= number <= high and number == int(number) and (exact or number < 2**53)):
            top = "2¹²⁸ − 1" if high == limits.MAX_SEED else f"{high:,}"
            raise FieldError(f"{label} must be a whole number from {low} to {top}, not {shown(text)}")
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


def _choice(label: str, *options: str) -> Reader:
    def read_choice(text: str) -> str:
        if text.lower() not in options:
            raise FieldError(f"{label} must be one of {', '.join(options)}, not {shown(text)}")
        return text.lower()

    return read_choice


def _flag(label: str) -> Reader:
    def read_flag(text: str) -> bool:
        if text and text.lower() not in _FLAGS:
            raise FieldError(f"{label} must be 1 or 0, not {shown(text)}")
        return _FLAGS.get(text.lower(), True)

    return read_flag


def _model(text: str) -> str:
    name = _MODEL_SPELLINGS.get(re.sub(r"[\s_+-]", "", text.lower()).replace("disk", "disc"))
    if name is None:
        raise FieldError(f"model must be one of {', '.join(MODELS)}, not {shown(text)}")
    return name


def _placed(text: str) -> tuple[HandPoint, ...]:
    entries = text.split(",") if text else []
    if len(entries) > limits.GIVEN_POINTS:
        raise FieldError(f"placed must list at most {limits.GIVEN_POINTS} points, not {len(entries):,}")
    points: dict[int, complex] = {}
    for entry in entries:
        match = re.fullmatch(r"\s*(\d{1,4}):([^:]+):([^:]+)", entry, re.ASCII)
        z = complex(_decimal(match[2].strip()), _decimal(match[3].strip())) if match else math.nan
        if not match or not max(abs(z.real), abs(z.imag)) <= 1e6 or z != z or int(match[1]) in points:
            raise FieldError(f"placed must list step:x:y once for each step, as in 4:0.5:-1, not {shown(entry)}")
        points[int(match[1])] = z
    return tuple(HandPoint(*entry) for entry in sorted(points.items()))


def _decimal(text: str) -> float:
    text = text.replace("−", "-")
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else math.nan


coordinate = real("A coordinate", -1e6, 1e6)

PAGE_READERS: dict[str, Reader] = {
    "model": _model,
    "n": whole("N", 1, limits.POINTS),
    "radius": real("radius", limits.MIN_RADIUS, limits.MAX_RADIUS),
    "beta": real("beta", limits.MIN_BETA, 1),
    "seed": whole("seed", 0, limits.MAX_SEED),
    "step": whole("step", 0, limits.LAST_STEP),
    "mode": _choice("mode", "steps", "whole"),
    "scale": _choice("scale", "step", "fixed"),
    "proposal": _choice("proposal", "mixture", "uniform"),
    "placed": _placed,
    "view": _choice("view", "sampler", "poisson", "check", "compare", "paper"),
    "figure": whole("figure", 1, 4),
    "panel": _choice("panel", "none", "coins", "proposals", "removed", "bound", "place"),
    "algorithm": _flag("algorithm"),
    "scene": whole("scene", 0, 999),
    "present": _flag("present"),
    "theme": _choice("theme", "auto", "light", "dark"),
}

COMMAND_READERS = PAGE_READERS | {
    "n": whole("N", 1, library_limits.MAX_POINTS),
    "radius": real("radius", library_limits.MIN_RADIUS, library_limits.MAX_RADIUS),
    "beta": real("beta", library_limits.MIN_RADIUS, 1),
}


def canonical(name: str) -> str:
    name = name.strip().lower()
    return _NAME_SPELLINGS.get(name, name)


def read(name: str, value: object, readers: Mapping[str, Reader] = PAGE_READERS) -> Any:
    """The setting `name` from text, or from anything that prints as it. A leading `N =` is passed over."""
    if name not in readers:
        raise FieldError(f"{shown(name)} is not a setting; the settings are {', '.join(readers)}")
    text = " ".join(str(value).split())
    label, equals, rest = text.partition("=")
    return readers[name](rest.strip() if equals and canonical(label) == name else text)


def written(value: object) -> str:
    """The text that `read` turns back into `value`."""
    if isinstance(value, tuple):
        return ",".join(f"{position}:{written(z.real)}:{written(z.imag)}" for position, z in value)
    if isinstance(value, bool):
        return str(int(value))
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def steps(text: str) -> tuple[int, ...]:
    """Steps such as `1,4,7` or `1 4 7`."""
    parts = re.findall(r"[^\s,;]+", text)
    if len(parts) > limits.STRIP_FRAMES:
        raise FieldError(f"a strip holds at most {limits.STRIP_FRAMES} steps, not {len(parts):,}")
    return tuple(read("step", part) for part in parts)
