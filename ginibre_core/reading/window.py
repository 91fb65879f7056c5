"""Read the window of a pattern from text or from a file, in the pattern's coordinates."""

import math
import os
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..arrays import Complexes
from ..spaces.pairs import nearest_neighbours
from ..spaces.polygon import Polygon
from ..spaces.windows import Circle, Rectangle, Window
from . import geography, names, numerals
from .errors import UnclearDegrees, UnclearInput
from .outlines import Outline, read_outline
from .reader import Reading
from .wording import counted, plain, quoted, shortened

Shape = Rectangle | Circle | Outline

_UNIT = re.compile(r"^\s*(degrees|km)\s*:", re.I)
_CIRCLE = re.compile(r"\s*circle\s*:", re.I)
_NUMBERS = re.compile(r"\s*[(\[]?\s*[-+−.]*\d[^,;\s]*[,;\s]")
_ENDING = re.compile(r"\.[a-z]{2,}$", re.I)
_PIECES = 16  # an edge as long as the window is cut into this many, since the map bends it
_SHIFT = 0.2  # of the gap between neighbours: how far a change of map system may misplace an outline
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
        UnclearInput: if its unit is in doubt, or it cannot be put in the points' map system closely enough.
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
    except UnclearInput as error:
        error.args = (f"{name}: {error}", *error.args[1:])
        raise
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
    if unit and not (reading and (reading.origin is not None or reading.unit == unit)):
        raise ValueError(
            f"a window in {unit} is for points in longitude and latitude, but these were taken as lengths; "
            f"say that they are degrees, or give the window in their own coordinates, without “{unit}”"
        )
    if reading is None or unit == "km":
        return WindowReading(_flat(shape), ())
    notes: tuple[str, ...] = ()
    if isinstance(shape, Outline):
        shape, notes = _in_system_of(reading, shape, said_degrees=unit == "degrees")
    if reading.origin is None:
        return WindowReading(_flat(shape), notes)
    if unit == "degrees" or (isinstance(shape, Outline) and shape.in_degrees):
        radius = " Its radius was taken in kilometres." if isinstance(shape, Circle) else ""
        note = f"The window was taken in degrees, longitude first, and put on the same map as the points.{radius}"
        return WindowReading(_projected(shape, reading.origin), notes or (note,))

    window = _flat(shape)
    held, would = window.contains(reading.points).sum(), 0
    with suppress(ValueError):
        would = int(_projected(shape, reading.origin).contains(reading.points).sum())
    if would > held:
        how = f"write “degrees:{plain(text)}” or “km:{plain(text)}”" if text else "give its unit"
        raise UnclearDegrees(
            f"the window holds {counted(held, 'point')} in kilometres, and in degrees would hold {would:,}; {how}"
        )
    return WindowReading(window, ("The window was taken in kilometres from the centre of the points.",))


def _in_system_of(reading: Reading, outline: Outline, said_degrees: bool) -> tuple[Outline, tuple[str, ...]]:
    """The `outline` in the map system of the points, and a note if it was in another. Naming none, it is in theirs."""
    projected, system, target = reading.origin is not None, outline.system, reading.system
    if outline.unit and reading.unit and names.symbol(outline.unit) != names.symbol(reading.unit) and not said_degrees:
        raise UnclearInput(f"it is in {outline.unit} and the points are in {reading.unit}; convert it to their unit")
    if said_degrees and geography.is_in_degrees(system) is None:
        system = ""
    if outline.is_geojson and not outline.system and geography.on_the_globe(outline.rings[0]).all():
        system = geography.WGS84
    if system and target and not geography.are_same(system, target):
        gap = float(np.median(nearest_neighbours(reading.points, 1)[0])) if len(reading.points) > 1 else 1.0
        rings = _unwrapped(outline) if outline.in_degrees else outline.rings
        Polygon(rings[0])  # so that a fault in the outline is named in its own coordinates
        rings = [_subdivided(ring, _longest(rings[0])) for ring in rings]
        places = geography.transformed(np.concatenate(rings), system, target, _SHIFT * gap)
        rings = np.split(places, np.cumsum([len(ring) for ring in rings[:-1]], dtype=int))
        note = f"The outline was transformed from {geography.named(system)} to {geography.named(target)}."
        return outline._replace(rings=rings, in_degrees=projected), (note,)
    # Programs for microscope slides write GeoJSON in pixels, which shows when it holds the points as it stands.
    if outline.in_degrees and not projected and not _flat(outline).contains(reading.points).any():
        found = f"it is in {geography.named(system)}" if system else "it is in degrees"
    elif system and projected and not (outline.in_degrees or said_degrees):
        found = f"it is in {geography.named(system)}"
    else:
        return outline, ()
    kind = "degrees" if projected else "lengths"
    raise UnclearInput(f"{found} and the points are {kind} in {geography.named(target)}; export both in one map system")


def _flat(shape: Shape) -> Window:
    return Polygon(shape.rings[0], shape.rings[1:]) if isinstance(shape, Outline) else shape


def _projected(shape: Shape, origin: complex) -> Window:
    if isinstance(shape, Circle):
        (centre,) = geography.project(_checked(np.array([shape.centre])), origin)
        return Circle(centre.real, centre.imag, shape.radius)
    if isinstance(shape, Rectangle):
        rings = [_checked(np.array([shape.x0, shape.x1, shape.x1, shape.x0]) + 1j * np.repeat([shape.y0, shape.y1], 2))]
    else:
        rings = _unwrapped(shape)
    outline, *holes = (geography.project(_subdivided(ring, _longest(rings[0])), origin) for ring in rings)
    return Polygon(outline, holes)


def _unwrapped(outline: Outline) -> list[Complexes]:
    """Across the date line, 179 to −179 is a short step."""
    rings = [np.unwrap(ring.real, period=360) + 1j * ring.imag for ring in map(_checked, outline.rings)]
    Polygon(rings[0])  # so that a fault in the outline is named in degrees
    return rings


def _longest(ring: Complexes) -> float:
    return max(np.ptp(ring.real), np.ptp(ring.imag)) / _PIECES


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
