"""A window on its way from the page's controls, and on its way back to be drawn."""

import math
from contextlib import suppress

import numpy as np

from ginibre_core import Circle, Polygon, Reading, Rectangle, read_window
from ginibre_core.process import Progress
from ginibre_core.reading import numerals
from ginibre_core.reading.errors import UnclearDegrees
from ginibre_core.spaces.windows import Window

from ..protocol.content import ShownWindow
from ..protocol.messages import Examine
from ..state.geometry import Box, Vertices, vertices
from ..state.readers import shown
from ..words import say
from .subject import Chosen, Subject

MOST_DRAGGED = 80  # vertices; the handles of more would hide the outline

_BOXES = {4: ("x from", "x to", "y from", "y to"), 3: ("centre x", "centre y", "radius")}
_ROUND = np.exp(2j * np.pi * np.arange(144) / 144)
_FINEST = 1 / 2000  # of a window's half diagonal, which is under half a pixel


def typed_window(texts: list[str]) -> str:
    """The `texts` of the page's boxes as `read_window` takes them, or a ValueError that says which box to mend."""
    if not texts:
        return ""
    if len(texts) not in _BOXES:
        raise ValueError(say("data.four_sides", count=len(texts)))
    numbers = [numerals.real(text.strip()[:100]) for text in texts]
    for name, text, number in zip(_BOXES[len(texts)], texts, numbers, strict=True):
        if not math.isfinite(number):
            raise ValueError(say("data.no_number", name=name, text=shown(text)))
    listed = ",".join(repr(number).removesuffix(".0") for number in numbers)
    if len(numbers) == 3:
        if numbers[2] <= 0:
            raise ValueError(say("data.no_radius", radius=numbers[2]))
        return f"circle:{listed}"
    for axis, low, high in zip("xy", numbers[::2], numbers[1::2], strict=True):
        if low >= high:
            raise ValueError(say("data.backwards", axis=axis, low=low, high=high))
    return listed


def chosen_window(source: str | bytes, asked: Examine, reading: Reading, progress: Progress | None = None) -> Chosen:
    """The window that was `asked` for the points of `reading`, from its typed text or its file; or a ValueError."""
    name = asked.outline.name if asked.outline else ""
    projected = reading.origin is not None
    # Only a file may say for itself that it is in degrees.
    unit = (asked.unit or (None if name else "km")) if projected else None
    try:
        window, notes = read_window(source, reading, unit=unit, name=name or say("data.drawn"))
    except UnclearDegrees:  # the page draws it in kilometres while it asks
        window, notes = read_window(source, reading, unit="km")
    assert window
    in_degrees, held = unit == "degrees", 0
    if projected and not asked.unit:
        with suppress(ValueError):  # its numbers cannot be degrees
            other = read_window(source, reading, unit="degrees").window
            assert other
            in_degrees, held = other == window, int(other.contains(reading.points).sum())
    return Chosen(window, notes, name, in_degrees, held)


def shown_window(subject: Subject) -> ShownWindow:
    """What the page's controls need to know of the window of `subject`."""
    window, chosen = subject.window, subject.chosen
    rings = (window.vertices, *window.holes) if isinstance(window, Polygon) else ()
    count, in_degrees = sum(map(len, rings)), bool(chosen and chosen.in_degrees)
    if chosen:
        about = [say("data.window_named", name=chosen.name) if chosen.name else say("data.window_chosen")]
    else:
        about = [say(f"data.window_{subject.known_by if subject.known else 'estimated'}")] if window else []
    if rings and in_degrees:  # the map has bent each edge into many
        about.append(say("data.not_dragged"))
    elif count > MOST_DRAGGED:
        about.append(say("data.many_corners", count=count))
    return ShownWindow(
        shape="outline" if rings else "circle" if isinstance(window, Circle) else "rectangle",
        sides=sides_of(window) if window else None,
        whole=sides_of(subject.whole) if subject.whole else None,
        corners=[vertices(np.array(ring)) for ring in rings] if count <= MOST_DRAGGED and not in_degrees else [],
        about=" ".join(about),
        chosen=bool(chosen),
        unit=subject.source.unit,
        projected=subject.source.origin is not None,
        in_degrees=in_degrees,
    )


def sides_of(window: Window) -> Box:
    """The bounding box of `window`."""
    return Box(window.x0, window.x1, window.y0, window.y1)


def edge_of(window: Window) -> list[Vertices]:
    """The edge of `window`, as finely as a screen can show it."""
    if isinstance(window, Rectangle):
        return [vertices(window.outlines()[0][:-1])]
    finest = _FINEST * window.circumradius
    if isinstance(window, Polygon):
        window = window.with_unit_shape(window.unit_shape.simplify(_FINEST))
        rings = [np.array(ring) for ring in (window.vertices, *window.holes)]
    else:
        rings = [window.centre + window.inradius * _ROUND]
    return [vertices(ring.round(1 - math.floor(math.log10(finest)))) for ring in rings]
