"""All that a view shows at one moment. On the wire, `type` tells which script draws it."""

from typing import Literal

from msgspec import Struct, field

from ginibre_core.arrays import Integers, Reals

from ..picture.frames import Frame
from ..picture.look import Ticks
from ..picture.run import Plane
from ..state.geometry import Box, Vertices
from .cards import Action, Card


class FirstFrame(Frame, kw_only=True):
    """A frame that comes unasked, and so says which it is."""

    layer: str
    index: int


class RunContent(Struct, kw_only=True, tag_field="type", tag="run"):
    """All that the player needs except the frames."""

    title: str
    plane: Plane
    wide_plane: Plane | None
    whole: bool
    count: int
    modes: Integers
    scaled: bool
    other_modes: str | None
    """What its modes are, in words; None if they are Ginibre's."""
    coins: bool
    coin_count: int
    x: Reals
    y: Reals
    marks: list[str]
    ceiling: float
    ticks: Ticks
    """Those of a log scale up to the `ceiling`."""
    captions: dict[int, str]
    first: FirstFrame | None = None


class SampleCount(Struct):
    """How far Check it has come."""

    text: str
    running: bool


class Gallery(Struct, kw_only=True, tag_field="type", tag="gallery"):
    """A heading over a grid, which the cards fill in order."""

    heading: str
    note: str = ""
    hint: str = ""
    """What the viewer can do on the page; exports leave it out."""
    cards: list[Card]
    columns: tuple[float, ...] = (1,)
    """The relative width of each column."""
    rows: tuple[float, ...] = (1,)
    """The relative height of each row on the first screen. Any further rows lie below it."""
    featured: int = 0
    """The number of a chart that has the last of those rows to itself, wherever it comes among the cards."""
    action: Action | None = None
    tally: SampleCount | None = None
    private: bool = False
    """Whether it holds a viewer's own data, which must never reach the disk or the shared cache."""


class MatrixContent(Gallery, kw_only=True, tag="matrix"):
    """One moment of a loop of `moments`, which the browser asks for in parts of `part`."""

    moments: int
    part: int
    cells_title: str
    trail: int = 0
    """How many earlier moments show as small dots."""
    passage: str = ""
    """An explanation, as HTML."""


class Choices(Struct):
    """The columns and the kinds of point that a file offers, and the columns that were taken."""

    available: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    kinds: list[tuple[str, tuple[str, ...]]] = []
    may_be_degrees: bool = False
    labels: tuple[str, ...] = ()
    """Those of all its columns, while `available` has the columns of numbers."""


class ShownWindow(Struct, kw_only=True):
    """The window of a fit. Points on one line may have none."""

    shape: Literal["rectangle", "circle", "outline"]
    sides: Box | None
    """Its bounding box."""
    whole: Box | None
    """That of the window which it has when the viewer has chosen none."""
    corners: list[Vertices]
    """The exact vertices of an outline, if they are few enough to drag."""
    about: str
    """Where it came from."""
    chosen: bool
    unit: str
    projected: bool
    """Whether the points were in degrees, so that a window may be too."""
    in_degrees: bool
    """Whether it was given in degrees. All the numbers here are on the map."""


class Alert(Struct):
    """A note that must be seen at once, with the words of a button that acts on it."""

    text: str
    label: str = ""
    changes: dict[str, object] = {}
    """The choices of `Examine` that the button makes. With none, it starts an outline."""


class SceneKeys(Struct):
    """What a saved scene needs, besides its link, to show the same."""

    keys: list[str] = []
    remarks: list[str] = []
    copies: dict[str, str] = {}
    """The name under which the browser must save its "points" or its "outline", where they have no usable file."""


Stage = Literal["file", "asking", "failed", "points", "estimate", "done"]


class FitContent(Gallery, kw_only=True, tag="fit"):
    """One stage of the work on a pattern."""

    stage: Stage
    request: int = 0
    """The `Examine` message that it answers."""
    retry: bool = False
    """Whether the same request might succeed another time."""
    choices: Choices = field(default_factory=Choices)
    window: ShownWindow | None = None
    alerts: list[Alert] = []
    scene: SceneKeys | None = None
    reports: dict[str, str] | None = None
    """The text of each report, by its file's suffix."""


ViewContent = RunContent | Gallery
