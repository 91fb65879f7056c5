"""A setting's value from text, and back."""

from typing import Any

from ginibre_core.spaces.plane import PLANE

from .geometry import Zoom
from .readers import FieldError, HandPoint, Move, shown
from .settings import DECLARED

NAME_SPELLINGS = {"r": "radius", "β": "beta"}


def canonical(name: str) -> str:
    """The setting that `name` spells, such as radius for R."""
    name = name.strip().lower()
    return NAME_SPELLINGS.get(name, name)


def read(name: str, value: object, *, command: bool = False) -> Any:
    """The setting `name` from text, or from anything that prints as it. A leading `N =` is passed over.

    A `command` may go past the page's limits, up to the library's.
    """
    if name not in DECLARED:
        raise FieldError(f"{shown(name)} is not a setting; the settings are {', '.join(DECLARED)}")
    text = " ".join(str(value).split())
    label, equals, rest = text.partition("=")
    setting = DECLARED[name]
    kind = (command and setting.in_commands) or setting.kind
    return kind.read(setting.called or name, rest.strip() if equals and canonical(label) == name else text)


def written(value: object) -> str:
    """The text that `read` turns back into `value`."""
    if value is None:
        return "none"
    if isinstance(value, Move) and value.number is None:
        return f"{value.step}:reverse"
    if isinstance(value, tuple):
        return (":" if isinstance(value, HandPoint | Move | Zoom) else ",").join(map(written, value))
    if isinstance(value, complex):
        return PLANE.spelling(value)
    if isinstance(value, bool):
        return str(int(value))
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
