"""What must be seen at once: rows or sheets that were not read, and the choices that would give a verdict."""

import re
from collections.abc import Iterator, Sequence

from ginibre_core.fitting.premises import GAP_NOTE

from ..protocol.content import Alert
from ..words import counted, say
from .subject import Subject

# The library's notes are plain sentences, so each kind is known by its words.
_SEEN = re.compile(r"(In .*: )?(Left out .* with no number|Read the sheet)|.*The fit includes them all")


def may_be_in_degrees(subject: Subject) -> bool:
    """Whether the window of `subject`, given with no unit, would hold more points in degrees than in kilometres."""
    return subject.chosen is not None and subject.chosen.held_in_degrees > subject.count


def alerts(subject: Subject, notes: Sequence[str]) -> Iterator[Alert]:
    """Those of the `notes` on `subject` that belong under the heading, each with its remedy if the page has one."""
    if subject.chosen and may_be_in_degrees(subject):
        yield Alert(
            say("data.if_degrees", held=counted(subject.chosen.held_in_degrees, "point")),
            say("data.in_degrees"),
            {"unit": "degrees"},
        )
        yield Alert(say("data.if_km", held=counted(subject.count, "point")), say("data.in_km"), {"unit": "km"})
    for note in notes:
        if note == GAP_NOTE:
            yield Alert(note, say("data.draw"))
        elif _SEEN.match(note):
            yield Alert(note)
