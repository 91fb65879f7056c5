"""The page's address: `Settings` to a query string and back."""

from dataclasses import replace
from urllib.parse import parse_qsl, urlencode

from ..words import say
from . import fields, readers
from .settings import DECLARED, Settings
from .transitions import revise

# Always written, so that a link keeps its picture even if the defaults change.
ESSENTIAL = ("model", "n", "radius", "seed", "step")
_MOST_NOTICES = 6

Pairs = list[tuple[str, str]]


def to_pairs(settings: Settings) -> Pairs:
    """The names and texts that a link needs in order to restore `settings`."""
    return [
        (name, fields.written(getattr(settings, name)))
        for name, setting in DECLARED.items()
        if name in ESSENTIAL or getattr(settings, name) != setting.default
    ]


def as_shown(settings: Settings) -> Settings:
    """What the link of the chosen view holds. Only the Sampler shows the points that were placed or moved."""
    return settings if settings.tab.steps else replace(settings, placed=(), moved=())


def to_query(settings: Settings) -> str:
    """`settings` as a query string, without its question mark."""
    return urlencode(to_pairs(settings), safe=":,")


def split(link: str) -> Pairs:
    """The pairs of a whole address or of its query alone."""
    return parse_qsl(link.split("?", 1)[-1].partition("#")[0], keep_blank_values=True)


def from_pairs(pairs: Pairs) -> tuple[Settings, list[str]]:
    """Working settings from any link, and a notice for each value that was replaced."""
    values: dict[str, str] = {}
    repeats = []
    for name, value in pairs:
        name = fields.canonical(name)
        if values.get(name, value) != value:
            repeats.append(say("notice.repeated", name=readers.shown(name), value=readers.shown(value)))
        values[name] = value
    settings, notices = revise(Settings(), values)
    if settings.tab.figures:  # what the link leaves out comes from the figure
        settings, notices = revise(revise(Settings(), settings.tab.figures[settings.figure])[0], values)
    notices += repeats
    if len(notices) > _MOST_NOTICES:
        notices[_MOST_NOTICES:] = [say("notice.more", count=len(notices) - _MOST_NOTICES)]
    return settings, notices


def strictly(pairs: Pairs) -> Settings:
    """Settings from a link that someone can still mend, so that a bad value is an error."""
    for name, value in pairs:
        fields.read(fields.canonical(name), value)
    settings, notices = from_pairs(pairs)
    if notices:
        raise readers.FieldError(notices[0].split(". ")[0])
    return settings
