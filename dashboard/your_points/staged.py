"""A talk's point file, cut down to what an audience needs."""

from typing import Any

import numpy as np

from ginibre_core import Circle, Polygon, Reading, UnclearInput
from ginibre_core.process import Progress
from ginibre_core.spaces.polygon import as_table
from ginibre_core.spaces.windows import Window

from ..protocol.content import FitContent
from ..state.points import PointFile
from ..words import say
from . import content
from .subject import Subject

_SLACK = 1e-3  # of a window's area, for corners that were rounded to be typed


def staged(file: PointFile, progress: Progress | None = None) -> Subject | FitContent:
    """The points of `file` that lie in its window, and their unit; or what stands there if they are in doubt.

    The file's name, labels, rows and notes stay behind, and so does any message that quotes it.
    """
    try:
        reading, window = file.read()
    except UnclearInput:
        return content.unread(say("staged.unsettled"), kind="unsettled")
    points = reading.points[window.contains(reading.points)] if window else reading.points
    shown = Reading(say("staged.title"), points, (), (), (), reading.unit, origin=reading.origin)
    return Subject(shown, known=window, known_by="talk")


def check_within(window: Window, subject: Subject) -> None:
    """Refuse a `window` that reaches where a talk's points were left out, since that would be fitted as empty."""
    if subject.known and subject.known_by == "talk":
        shape = _shape(window)
        if shape.difference(_shape(subject.known)).area > _SLACK * shape.area:
            raise ValueError(say("staged.beyond"))


def _shape(window: Window) -> Any:
    import shapely  # slow to import, and the server's start need not wait for it

    if isinstance(window, Circle):
        return shapely.Point(window.x, window.y).buffer(window.radius, quad_segs=256)
    if isinstance(window, Polygon):
        return shapely.Polygon(as_table(np.array(window.vertices)), [as_table(np.array(one)) for one in window.holes])
    return shapely.box(window.x0, window.y0, window.x1, window.y1)
