"""Every message between Python and the browser. `static/js/session.js` is the other end.

On the wire a message is a JSON object: its fields, its `kind`, and `client`, which tells apart the browser views of one
component. The kind is the class's tag, or else its name in lower case. An `edition` counts a view's contents, so that
a late reply can be dropped.
"""

from collections.abc import Callable
from typing import Annotated, Any, Literal

import msgspec
from msgspec.structs import replace

from . import wire
from .content import ViewContent


class Message(msgspec.Struct, tag_field="kind", tag=str.lower):
    """The base of all messages."""


# From the browser.


class Hello(Message):
    """The first message of a view. It is repeated until `CurrentState` comes back."""

    step: int | None = None
    set_aside: str = ""
    """After a reload or a reconnection: the link to return to when the tour or the figure is left."""


class Bye(Message):
    """The page is closing."""


class Ping(Message):
    """Ask for a sign of life."""


class Change(Message):
    """Settings as they were typed. The reply repeats the `ticket`."""

    ticket: int
    changes: dict[str, Any]
    step: int | None = None


class Playhead(Message):
    """The step that the browser now shows."""

    step: int


class ToView(Message):
    """A message for the view `to`, which is dropped if its `edition` has passed."""

    to: str
    edition: int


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
    dragged_to: tuple[float, float] | None = None
    """Which placed point is being dragged, from 0, and where it is now."""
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
        """The spot as a complex number, if there is one."""
        return None if self.x is None or self.y is None else complex(self.x, self.y)

    @property
    def is_personal(self) -> bool:
        """Whether it depends on where one viewer points or zooms, so that nobody else will ask it."""
        return self.spot is not None or self.box is not None or self.dragged_to is not None

    @property
    def gist(self) -> str:
        """The same for all who ask the same thing."""
        return repr(replace(self, to="", edition=0, id=0, ahead=False))


class Place(ToView):
    """Put a point by hand after `step` points, at coordinates as they were typed or clicked."""

    step: int
    x: str | float
    y: str | float


class Tally(ToView):
    """Start, pause or reset the samples of Check it."""

    action: Literal["start", "pause", "reset"]


class OutlineFile(msgspec.Struct):
    """An outline that the browser holds, described as `Examine` describes a file. A drawn one has no `name`."""

    id: str
    name: str
    size: int


class Examine(ToView):
    """Fit the viewer's file, or if `file` is "" the example or the talk's. What is empty is left to Python."""

    request: int
    """Counts these messages. Replies repeat it, and the last one wins."""
    file: str
    """Tells one file from the next. Its bytes are asked for with `NeedBytes`."""
    name: str
    size: int
    columns: list[str]
    where: list[str]
    """A column and a value in turn, for each filter."""
    window: list[str]
    """As typed: the four sides of a rectangle, or the centre and the radius of a circle."""
    outline: OutlineFile | None = None
    unit: Literal["", "km", "degrees"] = ""
    """That of the window, for points that were in degrees."""
    degrees: bool | None = None
    """Whether the points are longitude and latitude."""

    @property
    def has_window(self) -> bool:
        """Whether the viewer has chosen one."""
        return bool(self.window or self.outline)

    @property
    def filters(self) -> tuple[tuple[str, str], ...]:
        """`where`, as pairs."""
        return tuple(zip(self.where[::2], self.where[1::2], strict=False))


class Upload(ToView):
    """The bytes that a `NeedBytes` asked for."""

    request: int
    start: int
    base64: str


class Halt(ToView):
    """Cancel the upload, the reading or the fit."""


class Download(Message):
    """Make a file, and drop any earlier one."""

    job: int
    suffix: str
    steps: str = ""
    pages: bool = False
    tour: str = ""
    """The tour to write as a lecture file, instead of what is showing."""
    theme: str = "auto"
    """The theme that the page shows, which Python cannot know when it follows the system."""


class More(Message):
    """The last piece of the file has arrived; send the next."""

    job: int


class Discard(Message):
    """The file is saved, or no longer wanted."""

    job: int


class Share(Message):
    """Ask for the QR code of an address."""

    address: str


Name = Annotated[str, msgspec.Meta(max_length=64)]
Response = int | tuple[float, float]
"""A choice, from 1, or a spot."""


class Round(msgspec.Struct):
    """One asking of the room."""

    id: str
    topic: tuple[str, ...]
    """For a vote, what tells its scene apart, then the question and its choices. For a guess, the sample and step."""
    right: tuple[bool, ...]
    """Whether each choice is right. A guess has none."""
    answers: dict[str, Response] = {}
    shown: bool = False
    """Whether the room has been shown the tally or the colours, which closes the round."""
    scene: int = 0
    """Its number when the first vote came."""


class Class(msgspec.Struct):
    """One audience of one `talk`. The leading page keeps a copy, to hand back to a server that has restarted."""

    id: Annotated[str, msgspec.Meta(pattern=r"\A[0-9a-f]{8}\Z")]
    talk: Name
    began: Annotated[int, msgspec.Meta(ge=0, le=2**34)]
    """In seconds since 1970."""
    rounds: list[Round] = []
    answered: set[tuple[str, ...]] = set()
    """What tells apart each scene whose answer the class has been given."""

    @property
    def has_answers(self) -> bool:
        """Whether anyone has voted or guessed."""
        return any(one.answers for one in self.rounds)


class Join(Message):
    """Follows a `Hello` on the served page. `voter` is the same for all the pages of one browser."""

    voter: Name = ""
    key: str = ""
    credential: str = ""
    """The speaker's key and what `Speaker` last gave for it, if the page has them."""
    window: Name = ""
    """From a page that was leading: its name in `Lead`."""
    taught: Class | None = None
    """Its copy of the last class that it led."""


class Lead(Message):
    """Lead the room from the `window` with this random name, or with none stop."""

    window: Name = ""
    which: Literal["", "new", "last"] = ""
    """The class. Unless it is named, one that is being led goes on, and otherwise a new one begins."""


class Follow(Message):
    """Whether the page now follows the speaker."""

    following: bool


class Poll(Message):
    """Show a vote's tally or take it back, likewise the point that was guessed at, ask again, or send all tallies."""

    action: Literal["tally", "reopen", "point", "hide", "again", "download"]


class Respond(Message):
    """A vote or a guess."""

    round: Name
    answer: Response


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
    | Join
    | Lead
    | Follow
    | Poll
    | Respond
)


# To the browser.


class Pong(Message):
    """The reply to a `Ping`."""


class CurrentState(Message, tag="settings"):
    """What the state now is. It follows a `Hello` and every change."""

    ticket: int
    edition: int
    settings: dict[str, Any]
    query: list[tuple[str, str]]
    set_aside: str
    stepping: bool
    disabled: dict[str, str]
    """The controls that do not apply, each with the reason."""
    notices: list[str]
    jump: int | None
    """Where the playhead must go, if Python has moved it."""


class Content(Message):
    """The fields of `body` are sent beside the others."""

    view: str
    edition: int
    body: ViewContent


class Progress(Message):
    """How far a view's content has got. A `total` of 0 means that it is not known."""

    view: str
    edition: int
    done: int
    total: int
    ring: dict[str, Any] | None = None
    """The points that the sweep has just drawn, and the `plane` that they lie in."""
    ahead: int = 0
    """How many jobs it is waiting behind."""


class Answer(Message):
    """The reply to the `Ask` with this `id`."""

    id: int
    answer: object


class Failed(Message):
    """Work has gone wrong, and `text` tells the viewer how."""

    text: str


class NeedBytes(Message):
    """Send these bytes of the viewer's file, or of their `outline`."""

    request: int
    start: int
    end: int
    outline: bool = False


class Examining(Message):
    """How far a stage of an `Examine` has got, or how many jobs are `ahead` of it."""

    request: int
    stage: str
    done: int
    total: int
    ahead: int = 0


class Refused(Message):
    """What was typed, drawn or chosen as the window is not one."""

    request: int
    problem: str


class Making(Message):
    """How far a `Download` has got, or how many jobs are `ahead` of it."""

    job: int
    done: int
    total: int
    ahead: int = 0


class Made(Message):
    """The file is ready, at `address` if there is one and otherwise in pieces."""

    job: int
    name: str
    size: int
    address: str | None
    remark: str = ""
    """What the viewer should know of what it holds or leaves out."""


class Piece(Message):
    """The next part of a file that has no address."""

    job: int
    base64: str


class DownloadFailed(Message, tag="unmade"):
    """No file was made."""

    job: int
    problem: str


class Talk(Message):
    """The talk has been saved. Only a speaker gets the `problem`, with which `tour` is the last good one."""

    tour: dict[str, Any]
    problem: str


class Code(Message):
    """The reply to a `Share`."""

    address: str
    image: str | None
    """An SVG as a data address, or None if the address is too long for a code."""


class Speaker(Message):
    """The reply to a key: the notes of each scene of the talk, or None if the key is wrong."""

    notes: tuple[tuple[str, ...], ...] | None
    credential: str = ""


class Asked(msgspec.Struct):
    """A round, as one viewer sees it."""

    id: str
    open: bool
    count: int
    mine: Response | None


class Voting(Asked):
    """`tallies` has the votes for each choice, in each round of this question that has been shown."""

    tallies: list[list[int]]


class Guessing(Asked):
    """The room's guesses, a sentence on how good they were, and whether the point that was drawn shows."""

    spots: list[tuple[float, float]]
    verdict: str
    point: bool


class RoomState(Message, tag="room"):
    """The whole of what the room is doing. It follows a `Join` and every change."""

    leads: bool
    never_led: bool = False
    """True after a restart, until the speaker is back."""
    position: dict[str, Any] | None = None
    """The speaker's settings, or None while nobody leads."""
    presenting: bool = False
    away: bool = False
    viewers: int = 0
    voting: Voting | None = None
    guessing: Guessing | None = None
    unanswered: list[tuple[str, int]] = []
    """The tours and scenes whose answer the class has yet to be given."""
    has_last: bool = False
    """Whether there is an earlier class to take up again."""
    taught: Class | None = None
    unsaved: str = ""
    """For the leader: the class with only the rounds being asked, and why its votes are not on the disk, if so."""


class Teaching(Message):
    """For a new leader, or a new class: the whole of it so far."""

    taught: Class


class Call(Message):
    """Ask the leader for a `Ping`."""


class Tallies(Message):
    """The counts of every class of this talk."""

    csv: str


ToBrowser = (
    Pong
    | CurrentState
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
    | DownloadFailed
    | Talk
    | Code
    | Speaker
    | RoomState
    | Teaching
    | Call
    | Tallies
)
Send = Callable[[ToBrowser], None]


def encode(message: ToBrowser, client: int) -> str:
    """The text that carries `message` to the browser view `client`."""
    fields = wire.plain(message)
    return wire.dumps(fields.pop("body", {}) | fields | {"client": client})


def decode(text: str) -> tuple[int, FromBrowser]:
    """The client that sent `text` and its message, or a ValueError that says what is wrong with it."""
    fields = msgspec.json.decode(text, type=dict[str, Any])
    return msgspec.convert(fields.get("client", 0), int), msgspec.convert(fields, FromBrowser)
