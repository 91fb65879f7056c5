"""Cards: the charts, pictures and notes of a view, as data. The page, the exports and lecture files all draw these."""

from msgspec import Struct

from ginibre_core.arrays import Reals

from ..picture.frames import Frame
from ..picture.run import Plane


class Action(Struct):
    """A button that changes the settings."""

    label: str
    changes: dict[str, object]
    live: bool = False
    """Whether it leads to a state that a lecture file does not hold."""


class Card(Struct, kw_only=True, tag_field="type"):
    """What all cards have."""

    title: str
    note: str = ""
    span: tuple[int, int] = (1, 1)
    """How many of its gallery's columns and rows it takes."""


class Remark(Card, kw_only=True, tag="remark"):
    """Stands where a chart or a picture cannot be drawn, and says why."""


class Notes(Card, kw_only=True, tag="notes"):
    """A list of sentences."""

    lines: list[str]


class Axis(Struct):
    """One axis of a chart."""

    label: str
    range: tuple[float, float]


class Series(Struct):
    """One curve, band or set of dots. With no label it is left out of the legend."""

    x: Reals
    y: Reals
    label: str = ""


class Chart(Card, kw_only=True, tag="chart"):
    """Series on two axes. The keys of `series` are those of `look.SERIES`."""

    x: Axis
    y: Axis
    series: dict[str, Series]
    empty: str = ""
    """Words that stand in for series that are not there yet."""


class LogChart(Chart, kw_only=True, tag="logChart"):
    """A chart with a logarithmic y axis."""


class Picture(Card, kw_only=True, tag="plane"):
    """Points in their `plane`. `marks` are keys of `look.MARKS`."""

    plane: Plane
    x: Reals
    y: Reals
    marks: list[str]
    frame: Frame | None = None
    """The density of the next point, when `remaining` are still to come."""
    remaining: int = 0
    reach: float = 0
    """If given, each point covers a disc of this radius, and the rest of the support is coloured."""
    axes: bool = True
    """False where the page needs their room for the picture."""
    hint: str = ""
    """What the viewer can do with it on the live page."""
    empty: str = ""
    """Words that stand in for points that are not there yet."""
    facts: dict[str, str] = {}
    action: Action | None = None
