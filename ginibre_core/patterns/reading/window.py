"""Read the window of a pattern from text or from a file, in the pattern's coordinates."""

import math
import os
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...arrays import Complexes
from ...windows.polygon import Polygon
from ...windows.shapes import Circle, Rectangle, Window
from . import doubts, geography, numerals
from .outlines import Outline, read_outline
from .reader import Reading
from .wording import counted, plain, quoted, shortened

Shape = Rectangle | Circle | Outline

_UNIT = re.compile(r"^\s*(degrees|km)\s*:", re.I)
_CIRCLE = re.compile(r"\s*circle\s*:", re.I)
_NUMBERS = re.compile(r"\s*[(\[]?\s*[-+−.]*\d[^,;\s]*[,;\s]")
_ENDING = re.compile(r"\.[a-z]{2,}$", re.I)
_PIECES = 16  # an edge as long as the window is cut into this many, since the map bends it
_RECTANGLE_FORM = "four numbers X0,X1,Y0,Y1 with X0 < X1 and Y0 < Y1, such as 0,96,0,100"
_CIRCLE_FORM = "circle:X,Y,R with R > 0, such as circle:0,0,10"


class WindowReading(NamedTuple):
    """What `read_window` found.

    Attributes:
        window: what to pass to `fit`, in the coordinates of the points.
        notes: sentences on where it came from and how its unit was taken.
    """

    window: Window | None
    notes: tuple[str, ...]


def read_window(
    source: str | os.PathLike[str] | bytes | None,
    reading: Reading | None = None,
    *,
    unit: str | None = None,
    name: str | None = None,
    locate: Callable[[str], Path] | None = None,
) -> WindowReading:
    """Read the region in which points were looked for.

    Args:
        source: the text "X0,X1,Y0,Y1" or "circle:X,Y,R"; or an outline file, as a `Path` or as bytes, which holds
            one GeoJSON or WKT polygon or a table of vertices. Text may start with "degrees:" or "km:" to give `unit`.
            None takes the window that the point file states, if any.
        reading: the points that the window is for. It is needed for degrees.
        unit: "degrees" or "km", for points that were projected from degrees. By default it is km on their map, unless
            an outline file says degrees. A circle's radius is always in km.
        name: what messages call an outline file; by default, the path's last part.
        locate: gives the path of an outline file that the text names, and may refuse with a ValueError. Without it
            text never opens a file, so it is safe to take from anyone. Pass `Path` to allow any file.

    Returns:
        The pair `(window, notes)`. The window is None only if `source` is and the point file states none.

    Raises:
        ValueError: if the text, the file's content or the unit is wrong.
        OSError: if the path cannot be read.

    Example:
        >>> from ginibre_core import read_window
        >>> read_window("0,96,0,100").window
        Rectangle(x0=0.0, x1=96.0, y0=0.0, y1=100.0)
        >>> read_window(b"POLYGON ((0 0, 4 0, 0 3, 0 0))").window.vertices
        (0j, (4+0j), 3j)
    """
    if unit not in (None, "degrees", "km"):
        raise ValueError(f'unit must be "degrees", "km" or None, got {unit!r}')
    if source is None:
        stated = reading.window if reading else None
        return WindowReading(stated, ("No window was given, so the file's own was used.",) if stated else ())
    text = None
    if isinstance(source, str):
        if prefix := _UNIT.match(source):
            unit, source = prefix[1].lower(), source[prefix.end() :]
        text = source.strip()
        if not locate or not _names_a_file(text):
            return _placed(_typed(text), reading, unit, text)
        source = locate(text)
    if name is None:
        name = Path(source).name if isinstance(source, os.PathLike) else ""
    name = shortened(name) or "the outline"
    try:
        outline = read_outline(source)
        window, notes = _placed(outline, reading, unit, text)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from error
    return WindowReading(window, (*(f"In {name}: {note}" for note in outline.notes), *notes))


def check_form(text: str) -> None:
    """Raise ValueError if `text` is a mistyped rectangle or circle, which can be told before any file is read."""
    text = _UNIT.sub("", text).strip()
    if not _names_a_file(text):
        _typed(text)


def _names_a_file(text: str) -> bool:
    return bool(text and not _CIRCLE.match(text) and (_ENDING.search(text) or not _NUMBERS.match(text)))


def _typed(text: str) -> Rectangle | Circle:
    circle = _CIRCLE.match(text)
    body = text[circle.end() if circle else 0 :].strip("()[] ")
    numbers = [numerals.real(word.strip()) for word in body.split(";" if ";" in body else "," if "," in body else None)]
    if len(numbers) == (3 if circle else 4):
        with suppress(ValueError):
            return Circle(*numbers) if circle else Rectangle(*numbers)
    form = _CIRCLE_FORM if circle else f"{_RECTANGLE_FORM}, or circle:X,Y,R, or an outline file"
    raise ValueError(f"give {form}, not {quoted(text)}")


def _placed(shape: Shape, reading: Reading | None, unit: str | None, text: str | None) -> WindowReading:
    """The shape in the coordinates of the points. `text` is what the user typed for it, if anything."""
    says_degrees = isinstance(shape, Outline) and shape.in_degrees
    if reading is None or reading.origin is None:
        if unit and not (reading and reading.unit == unit):
            raise ValueError(
                f"a window in {unit} is for points in longitude and latitude, but these were taken as lengths; "
                f"say that they are degrees, or give the window in their own coordinates, without “{unit}”"
            )
        # Programs for microscope slides write GeoJSON in pixels.
        note = "The points are not in degrees, so the outline was not projected, but taken in their coordinates."
        window, notes = _flat(shape), [note] if says_degrees and reading else []
        if isinstance(shape, Outline) and reading:
            notes += doubts.outline_too_large(reading.points, window.box)
        return WindowReading(window, tuple(notes))
    if unit == "km":
        return WindowReading(_flat(shape), ())
    if unit == "degrees" or says_degrees:
        radius = " Its radius was taken in kilometres." if isinstance(shape, Circle) else ""
        note = f"The window was taken in degrees, longitude first, and put on the same map as the points.{radius}"
        return WindowReading(_projected(shape, reading.origin), (note,))
    if isinstance(shape, Outline) and shape.system:
        if geography.is_in_degrees(shape.system) is None:
            found = f"{geography.unknown(shape.system)}; if it is in degrees, say so, or else"
        else:
            found = f"it is in another map system than the points, {quoted(shape.system)};"
        raise ValueError(f"{found} export it in longitude and latitude (EPSG:4326), as the points are")

    window = _flat(shape)
    note = "The window was taken in kilometres from the centre of the points."
    held, would = window.contains(reading.points).sum(), 0
    with suppress(ValueError):
        would = int(_projected(shape, reading.origin).contains(reading.points).sum())
    if would > held:
        note += f" It holds {counted(held, 'point')}, and in degrees would hold {would:,}."
    how = f"write “degrees:{plain(text)}”" if text else "say so, or label its columns lon and lat"
    return WindowReading(window, (f"{note} If it is in degrees, {how}.",))


def _flat(shape: Shape) -> Window:
    return Polygon(shape.rings[0], shape.rings[1:]) if isinstance(shape, Outline) else shape


def _projected(shape: Shape, origin: complex) -> Window:
    if isinstance(shape, Circle):
        (centre,) = geography.project(_checked(np.array([shape.centre])), origin)
        return Circle(centre.real, centre.imag, shape.radius)
    if isinstance(shape, Rectangle):
        rings = [_checked(np.array([shape.x0, shape.x1, shape.x1, shape.x0]) + 1j * np.repeat([shape.y0, shape.y1], 2))]
    else:
        # Across the date line, 179 to −179 is a short step.
        rings = [np.unwrap(ring.real, period=360) + 1j * ring.imag for ring in map(_checked, shape.rings)]
        Polygon(rings[0])  # so that a fault in the outline is named in degrees
    longest = max(np.ptp(rings[0].real), np.ptp(rings[0].imag)) / _PIECES
    outline, *holes = (geography.project(_subdivided(ring, longest), origin) for ring in rings)
    return Polygon(outline, holes)


def _checked(degrees: Complexes) -> Complexes:
    for place in degrees[~geography.on_the_globe(degrees)][:1]:
        raise ValueError(
            f"the window has longitude {place.real:g} and latitude {place.imag:g}, "
            "but they must be degrees from -180 to 360 and from -90 to 90"
        )
    return degrees


def _subdivided(ring: Complexes, longest: float) -> Complexes:
    ends = np.roll(ring, -1)
    counts = [max(math.ceil(length / longest), 1) for length in np.abs(ends - ring)]
    return np.concatenate([np.linspace(*edge, endpoint=False) for edge in zip(ring, ends, counts, strict=True)])
