"""The notes that warn of a misread or ask for the outline. They stand under the heading, in plain sight."""

import re
from collections.abc import Iterator, Sequence

from ...protocol.content import Caution
from ...text.words import counted, say
from .subject import Subject

# The library's notes are plain sentences, so each kind is known by its words.
_POOLED = re.compile(r"The column .* were pooled")
_GAP = re.compile(r"The points leave a large gap")
_LARGE_OUTLINE = re.compile(r"The points fill a small part")
_OTHERS = re.compile(
    r"(In .*: )?(Ignored the third coordinate|Left out .* with no number|Line 1 promises|Read the sheet)"
    r"|The (coordinates are rounded|points are not in degrees|region is so large)"
    r"|.*(A comma could mark|name different units|The fit includes them all)"
)


def cautions(subject: Subject, notes: Sequence[str]) -> Iterator[Caution]:
    """Those of the `notes` on `subject` that put its verdict in doubt, each with its remedy if the page has one."""
    reading, chosen = subject.source, subject.chosen
    if reading.may_be_degrees:
        yield Caution(say("data.may_be_degrees"), say("data.as_degrees"), {"degrees": True})
    if chosen and chosen.held_in_degrees > subject.count:
        text = say("data.window_may_be_degrees", held=counted(subject.count, "point"), would=chosen.held_in_degrees)
        yield Caution(text, say("data.in_degrees"), {"unit": "degrees"})
    for note in notes:
        if reading.pooled and _POOLED.match(note):
            column, value = reading.pooled
            yield Caution(note, say("data.keep", column=column, value=value), {"where": [column, value]})
        elif _GAP.match(note):
            yield Caution(note, say("data.draw"))
        elif _OTHERS.match(note) or (_LARGE_OUTLINE.match(note) and chosen and chosen.name):  # not a drawn one
            yield Caution(note)
