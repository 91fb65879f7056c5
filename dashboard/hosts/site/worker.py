"""Python's side of the site, in the browser's worker. `static/hosts/site/worker.js` starts it.

It may import only the libraries in `runtime.WHEELS`, and a test holds it to them.
"""

import json
import math
import pickle
import signal
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import ClassVar, Protocol

from ...jobs import workers
from ...jobs.cache import Report
from ...jobs.one_thread import OneThread
from ...picture import captions
from ...protocol import messages
from ...protocol.content import ViewContent
from ...session.conversation import Conversation
from ...state import limits, link
from ...state.catalogue import OWN_TOUR
from ...state.settings import SLIDERS, Settings
from ...store import State
from ...tabs import VIEWS
from ...talks.scene import Scene, Talk
from ...views.base import View
from ...views.passages import TYPESET
from ...words import WORDS, say


@dataclass(frozen=True)
class Prepared:
    """What was worked out when the site was built, since a browser cannot."""

    tours: Mapping[str, Sequence[Scene]]
    fits: Mapping[int | str, ViewContent]
    """By the number of a talk's scene, or the name of an example."""
    disabled_by_fits: dict[str, str]
    passages: dict[str, str]


class Page(Protocol):
    """The worker's line to the page."""

    def send(self, text: str) -> None: ...

    def has_news(self) -> bool:
        """Whether a change is on its way. It can be asked in the midst of a job."""

    def out_of_memory(self) -> None: ...


class RecordedFits(View):
    """Takes the place of Your points, whose fit needs SciPy and Shapely."""

    name = "data"
    prepared: ClassVar[Prepared]

    @classmethod
    def disabled(cls, settings: Settings) -> dict[str, str]:
        """The same controls as in that view."""
        return cls.prepared.disabled_by_fits

    @classmethod
    def key(cls, settings: Settings) -> int | str:
        """The talk's scene, or else the example."""
        return settings.data or settings.example

    @classmethod
    def content(cls, settings: Settings, progress: Report | None = None) -> ViewContent:
        """The fit as it was recorded."""
        return cls.prepared.fits[cls.key(settings)]


def is_too_large(settings: Settings) -> bool:
    """Whether `settings` ask for a sample that a browser would take too long to draw."""
    view = VIEWS[settings.view]
    return settings.view != "data" and view.is_heavy(settings) and view.points_drawn(settings) > limits.SITE_POINTS


class SiteState(State):
    """A state with all its `tours` ready typeset, which keeps within the site's limit. A scene may pass that limit."""

    def __init__(self, tours: Mapping[str, Sequence[Scene]], pairs: link.Pairs) -> None:
        self._tours = tours
        super().__init__(Talk("", tuple(tours[OWN_TOUR])) if OWN_TOUR in tours else None, pairs)

    @property
    def tours(self) -> Mapping[str, Sequence[Scene]]:
        """Those that it was given."""
        return self._tours

    def _publish(self, settings: Settings, notices: list[str]) -> None:
        staged = self.tours[settings.tour][settings.scene - 1].settings if settings.scene else None
        if is_too_large(settings) and not (staged and _with_sliders(settings, staged) == settings):
            points = math.ceil(VIEWS[settings.view].points_drawn(settings))
            settings = _with_sliders(settings, self.settings)
            if is_too_large(settings) and settings.view != self.settings.view:
                settings = _with_sliders(settings, Settings())
            too_large = say("site.too_large", points=points, most=limits.SITE_POINTS, shown=captions.title(settings))
            notices = [*notices, too_large]
        super()._publish(settings, notices)


def _with_sliders(settings: Settings, source: Settings) -> Settings:
    return replace(settings, **{name: getattr(source, name) for name in (*SLIDERS, "placed", "moved")})


def start(page: Page, prepared: bytes) -> Callable[[str, str], Callable[[str], None]]:
    """Set this Python up to serve `page` with `prepared`, a pickled `Prepared`, and give the function `begin`."""
    RecordedFits.prepared, VIEWS["data"] = pickle.loads(prepared), RecordedFits
    WORDS["notice"]["disc_radius"] = say("site.disc_radius", most=limits.SITE_POINTS)
    TYPESET.update(RecordedFits.prepared.passages)
    workers.one_thread = thread = OneThread(page.has_news, page.out_of_memory)
    signal.signal(signal.SIGINT, lambda *_frame: thread.poll())
    return partial(begin, page)


def begin(page: Page, query: str, history: str) -> Callable[[str], None]:
    """The function that takes the messages of `page`.

    The state is that of the link `query` after `history`, a JSON list of the `Change` messages that the page has
    answered itself.
    """
    state = SiteState(RecordedFits.prepared.tours, link.split(query))
    for change in json.loads(history):
        if change["step"] is not None:
            state.follow_playhead(change["step"])
        state.change(change["changes"])
    client = 0
    conversation = Conversation(
        state, lambda message: page.send(messages.encode(message, client)), files_over_http=False
    )
    state.param.watch(lambda *_events: conversation.follow(), "settings", onlychanged=False)

    def receive(text: str) -> None:
        nonlocal client
        client, message = messages.decode(text)
        conversation.receive(message)

    return receive
