"""A pattern with its window, and the parts of the plane that its pictures show."""

import math
from dataclasses import astuple, dataclass
from functools import cached_property

import numpy as np

from ginibre_core import Reading, Rectangle
from ginibre_core.arrays import Complexes
from ginibre_core.patterns.reading import numerals
from ginibre_core.patterns.windows import estimated_rectangle

from ...state.readers import shown
from ...text.words import say

LARGE = 600  # with more points, the eye needs a close-up
CLOSE_UP_POINTS = 250

_MARGIN = 0.06  # of the longer side
_FLATTEST = 0.3
_SIDES = ("x from", "x to", "y from", "y to")


@dataclass(frozen=True)
class Subject:
    reading: Reading
    chosen: Rectangle | None = None
    known: Rectangle | None = None
    """The window that an example was simulated in."""

    @property
    def simulated(self) -> bool:
        return self.known is not None

    @property
    def given(self) -> Rectangle | None:
        """What `fit` is told."""
        return self.chosen or self.known

    @cached_property
    def whole(self) -> Rectangle | None:
        """The window when none is chosen. Points on one line have none."""
        try:
            return self.known or estimated_rectangle(self.reading.points)
        except ValueError:
            return None

    @property
    def window(self) -> Rectangle | None:
        return self.chosen or self.whole

    @property
    def large(self) -> bool:
        return len(self.reading.points) > LARGE

    @cached_property
    def box(self) -> Rectangle:
        """Holds every point, and stays put while the window moves among them."""
        windows = [astuple(window) for window in (self.whole, self.chosen) if window]
        corners = [complex(x, y) for x0, x1, y0, y1 in windows for x, y in ((x0, y0), (x1, y1))]
        return box_around(np.append(self.reading.points, corners))

    @cached_property
    def count(self) -> int:
        """How many points lie in the window."""
        return int(self.window.contains(self.reading.points).sum()) if self.window else 0

    @property
    def compared(self) -> Rectangle | None:
        """Where the points are set beside simulated ones: the window, or the middle of a crowded one."""
        return self.middle(CLOSE_UP_POINTS) if self.count > LARGE else self.window

    def middle(self, points: int) -> Rectangle:
        """The square about the window's centre that should hold this many points, cut to the window."""
        window = self.window
        assert window
        half = math.sqrt(window.area) * math.sqrt(points / self.count) / 2
        x, y = window.centre.real, window.centre.imag
        return Rectangle(
            max(x - half, window.x0), min(x + half, window.x1), max(y - half, window.y0), min(y + half, window.y1)
        )


def box_around(z: Complexes) -> Rectangle:
    """With a margin, and never too flat to see."""
    x0, x1, y0, y1 = (float(end) for values in (z.real, z.imag) for end in (values.min(), values.max()))
    longer = max(x1 - x0, y1 - y0) or max(abs(x0), abs(y0), 1)
    across, up = (max(_MARGIN * longer, (_FLATTEST * longer - side) / 2) for side in (x1 - x0, y1 - y0))
    return Rectangle(x0 - across, x1 + across, y0 - up, y1 + up)


def typed_window(texts: list[str]) -> Rectangle | None:
    """The window in the page's four boxes, or a ValueError that says which to mend."""
    if not texts:
        return None
    if len(texts) != len(_SIDES):
        raise ValueError(say("data.four_sides", count=len(texts)))
    sides = [numerals.real(text.strip()[:100]) for text in texts]
    for name, text, side in zip(_SIDES, texts, sides, strict=True):
        if not math.isfinite(side):
            raise ValueError(say("data.no_number", name=name, text=shown(text)))
    for axis, low, high in zip("xy", sides[::2], sides[1::2], strict=True):
        if low >= high:
            raise ValueError(say("data.backwards", axis=axis, low=low, high=high))
    return Rectangle(*sides)
