"""Every message between Python and the browser. `static/js/session.js` is the other end.

On the wire a message is a JSON object: its fields, its class name in lower case as `kind`, and `client`, which tells
apart the browser views of one component. An `edition` counts a view's contents, so that a late reply can be dropped.
"""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, get_args, get_origin

Body = dict[str, Any]
"""Plain data for the browser to draw: a run as `Run.described` gives it, cards, or the answer to a question."""


# From the browser.


@dataclass(frozen=True)
class Hello:
    """The first message of a view. It is repeated until `Settings` comes back."""

    step: int | None = None
    own: str = ""
    """After a reconnection: the link to return to when the tour or the figure is left."""


@dataclass(frozen=True)
class Bye:
    pass


@dataclass(frozen=True)
class Ping:
    pass


@dataclass(frozen=True)
class Change:
    """Settings as they were typed. The reply repeats the `ticket`."""

    ticket: int
    changes: dict[str, Any]
    step: int | None = None


@dataclass(frozen=True)
class Playhead:
    step: int


@dataclass(frozen=True)
class ToView:
    to: str
    edition: int


@dataclass(frozen=True)
class Ask(ToView):
    """A question about the content. The view's `answers` lists the topics."""

    id: int
    topic: str
    index: int = 0
    """A step, or a mode."""
    layer: str = "density"
    x: float | None = None
    y: float | None = None
    """A spot on the picture."""
    point: int = 0
    """Which placed point has been dragged to the spot, from 0."""
    box: list[float] | None = None
    """For a frame of a part of the picture: its left, right, bottom and top."""
    ahead: bool = False
    """Whether nobody waits for it yet."""

    @classmethod
    def about(cls, topic: str, **details: Any) -> "Ask":
        """A question that Python puts itself."""
        return cls("", 0, 0, topic, **details)

    @property
    def spot(self) -> complex | None:
        return None if self.x is None or self.y is None else complex(self.x, self.y)

    @property
    def is_personal(self) -> bool:
        """Whether it depends on where one viewer points or zooms, so that nobody else will ask it."""
        return self.spot is not None or self.box is not None

    @property
    def gist(self) -> str:
        """The same for all who ask the same thing."""
        return repr(dataclasses.replace(self, to="", edition=0, id=0, ahead=False))


@dataclass(frozen=True)
class Place(ToView):
    step: int
    x: str | float
    y: str | float


@dataclass(frozen=True)
class Tally(ToView):
    """Start, pause or reset the samples of Check it."""

    action: str


@dataclass(frozen=True)
class Examine(ToView):
    """Fit the viewer's file, or the example if `file` is "". An empty list leaves that choice to Python."""

    request: int
    """Counts these messages. Replies repeat it, and the last one wins."""
    file: str
    """Tells one file from the next. Its bytes are asked for with `NeedBytes`."""
    name: str
    size: int
    columns: list[str]
    where: list[str]
    window: list[str]


@dataclass(frozen=True)
class Upload(ToView):
    request: int
    start: int
    base64: str


@dataclass(frozen=True)
class Halt(ToView):
    """Cancel the upload, the reading or the fit."""


@dataclass(frozen=True)
class Download:
    """Make a file, and drop any earlier one."""

    job: int
    suffix: str
    steps: str = ""
    pages: bool = False
    tour: str = ""
    """The tour to write as a lecture file, instead of what is showing."""
    theme: str = "auto"
    """The theme that the page shows, which Python cannot know when it follows the system."""


@dataclass(frozen=True)
class More:
    """The last piece of the file has arrived; send the next."""

    job: int


@dataclass(frozen=True)
class Discard:
    """The file is saved, or no longer wanted."""

    job: int


@dataclass(frozen=True)
class Share:
    """Ask for the QR code of an address."""

    address: str


FromBrowser = (
    Hello
    | Bye
    | Ping
    | Change
    | Playhead
    | Ask
    | Place
    | Tally
    | Examine
    | Upload
    | Halt
    | Download
    | More
    | Discard
    | Share
)


# To the browser.


@dataclass(frozen=True)
class Pong:
    pass


@dataclass(frozen=True)
class Settings:
    ticket: int
    edition: int
    settings: dict[str, Any]
    query: list[tuple[str, str]]
    own: str
    stepping: bool
    disabled: dict[str, str]
    """The controls that do not apply, each with the reason."""
    notices: list[str]
    jump: int | None
    """Where the playhead must go, if Python has moved it."""


@dataclass(frozen=True)
class Content:
    """The fields of `body` are sent beside the others."""

    view: str
    edition: int
    body: Body


@dataclass(frozen=True)
class Progress:
    view: str
    edition: int
    done: int
    total: int
    ring: Body | None = None
    """The points that the sweep has just drawn, and the `plane` that they lie in."""


@dataclass(frozen=True)
class Answer:
    id: int
    answer: Body


@dataclass(frozen=True)
class Failed:
    text: str


@dataclass(frozen=True)
class NeedBytes:
    """Send these bytes of the viewer's file."""

    request: int
    start: int
    end: int


@dataclass(frozen=True)
class Examining:
    request: int
    stage: str
    done: int
    total: int


@dataclass(frozen=True)
class Refused:
    """The window that was typed is not one."""

    request: int
    problem: str


@dataclass(frozen=True)
class Making:
    job: int
    done: int
    total: int


@dataclass(frozen=True)
class Made:
    """The file is ready, at `address` if there is one and otherwise in pieces."""

    job: int
    name: str
    size: int
    address: str | None


@dataclass(frozen=True)
class Piece:
    job: int
    base64: str


@dataclass(frozen=True)
class Unmade:
    job: int
    problem: str


@dataclass(frozen=True)
class Code:
    address: str
    image: str | None
    """An SVG as a data address, or None if the address is too long for a code."""


ToBrowser = (
    Pong
    | Settings
    | Content
    | Progress
    | Answer
    | Failed
    | NeedBytes
    | Examining
    | Refused
    | Making
    | Made
    | Piece
    | Unmade
    | Code
)
Send = Callable[[ToBrowser], None]

_READABLE = {kind.__name__.lower(): kind for kind in get_args(FromBrowser)}


def encode(message: ToBrowser) -> dict[str, Any]:
    fields = dict(vars(message))
    return fields.pop("body", {}) | fields | {"kind": type(message).__name__.lower()}


def decode(data: dict[str, Any]) -> FromBrowser:
    """The message, or a ValueError that says what is wrong with it."""
    name = str(data.get("kind"))
    if name not in _READABLE:
        raise ValueError(f"a message's kind must be one of {', '.join(_READABLE)}, not {name[:40]!r}")
    values = {}
    for field in dataclasses.fields(_READABLE[name]):
        value = values[field.name] = data.get(field.name, field.default)
        if not _fits(value, field.type):
            raise ValueError(f"{field.name} in the message {name} must be {field.type}, not {str(value)[:40]!r}")
    return _READABLE[name](**values)


def _fits(value: object, annotation: Any) -> bool:
    origin, parts = get_origin(annotation), get_args(annotation)
    if origin is list:
        return isinstance(value, list) and all(_fits(item, parts[0]) for item in value)
    if parts and origin is not dict:
        return any(_fits(value, part) for part in parts)
    return isinstance(value, int | float if annotation is float else origin or annotation)
