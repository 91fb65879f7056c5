"""A pattern with its window, and the parts of the plane that its pictures show."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from ginibre_core import Reading, Rectangle
from ginibre_core.arrays import Complexes
from ginibre_core.fitting.default_window import window_and_reason
from ginibre_core.fitting.tiles import central_part
from ginibre_core.spaces.windows import Window

LARGE = 600  # with more points, the eye needs a close-up
CLOSE_UP_POINTS = 250

_MARGIN = 0.06  # of the longer side
_FLATTEST = 0.3


@dataclass(frozen=True)
class Chosen:
    """A window of the viewer's own, in the coordinates of the points."""

    window: Window
    notes: tuple[str, ...] = ()
    name: str = ""
    """That of its file, if it has one."""
    in_degrees: bool = False
    held_in_degrees: int = 0
    """How many points it would hold, had it been given in degrees."""


@dataclass(frozen=True)
class Subject:
    """Points as they were read, and the windows that they may have."""

    source: Reading
    chosen: Chosen | None = None
    known: Window | None = None
    """The window that came with the points."""
    known_by: Literal["example", "file", "talk"] = "file"
    known_notes: tuple[str, ...] = ()

    @cached_property
    def reading(self) -> Reading:
        """`source`, with the notes on the window that is used."""
        return replace(self.source, notes=self.source.notes + (self.chosen.notes if self.chosen else self.known_notes))

    @property
    def nbytes(self) -> int:
        """About what it weighs in the cache: each point, and the number of its row."""
        return 60 * len(self.source.points)

    @property
    def simulated(self) -> bool:
        """Whether it is one of the examples."""
        return self.known_by == "example"

    @property
    def given(self) -> Window | None:
        """What `fit` is told."""
        return self.chosen.window if self.chosen else self.known

    @cached_property
    def _default(self) -> tuple[Window | None, str]:
        try:
            return (self.known, "") if self.known else window_and_reason(np.unique(self.source.points))
        except ValueError:
            return None, ""

    @property
    def whole(self) -> Window | None:
        """The window when none is chosen, which `fit` takes too. Points on one line have none."""
        return self._default[0]

    @property
    def reason(self) -> str:
        """If the window was estimated and is no rectangle, a sentence on why not."""
        return "" if self.given else self._default[1]

    @property
    def window(self) -> Window | None:
        """The one that is drawn and fitted."""
        return self.given or self.whole

    @property
    def large(self) -> bool:
        """Whether it gets a close-up."""
        return len(self.source.points) > LARGE

    @cached_property
    def box(self) -> Rectangle:
        """Holds every point, and stays put while the window moves among them."""
        corners = [corners_of(window) for window in (self.whole, self.window) if window]
        return box_around(np.concatenate([self.source.points, *corners]))

    @cached_property
    def inside(self) -> Complexes:
        """The points in the window."""
        z = self.source.points
        return z[self.window.contains(z)] if self.window else z[:0]

    @property
    def count(self) -> int:
        """How many points lie in the window."""
        return len(self.inside)

    @property
    def compared(self) -> Window | None:
        """Where the points are set beside simulated ones: the window, or the middle of a crowded one."""
        return self.middle(CLOSE_UP_POINTS) if self.count > LARGE else self.window

    def middle(self, points: int) -> Window:
        """The central part of the window that holds about this many `points`."""
        assert self.window
        return central_part(self.inside, self.window, points)[1]


def corners_of(window: Window) -> Complexes:
    """Two opposite corners of the bounding box of `window`."""
    return np.array([complex(window.x0, window.y0), complex(window.x1, window.y1)])


def box_around(z: Complexes) -> Rectangle:
    """The rectangle that shows the points `z`: with a margin, and never too flat to see."""
    x0, x1, y0, y1 = (float(end) for values in (z.real, z.imag) for end in (values.min(), values.max()))
    longer = max(x1 - x0, y1 - y0) or max(abs(x0), abs(y0), 1)
    across, up = (max(_MARGIN * longer, (_FLATTEST * longer - side) / 2) for side in (x1 - x0, y1 - y0))
    return Rectangle(x0 - across, x1 + across, y0 - up, y1 + up)
