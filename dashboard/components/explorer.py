"""The explorer: a thin Panel component that carries messages between the browser, the state and the views."""

import json
from collections.abc import Mapping, Sequence
from functools import cache, partial
from typing import Any

import param
from bokeh.models import ImportedStyleSheet
from panel.custom import JSComponent
from panel.models.esm import ESMEvent

from ..state import fields, link
from ..state.settings import DECLARED
from ..state.store import State
from ..state.tour import Scene
from ..views import VIEWS, Downloads, View
from ..views.base import Message
from . import assets, blueprint, wire


@cache
def page_blueprint(scenes: tuple[Scene, ...]) -> str:
    """All that the page needs and that never changes."""
    return wire.dumps(blueprint.page(scenes))


class Explorer(JSComponent):
    """The whole dashboard for one viewer."""

    blueprint = param.String()
    served = param.Boolean(False, doc="Whether it is the whole page, and so owns the address and the keyboard.")

    _esm = assets.script("explorer.js")
    _stylesheets = [assets.styles("base", "stage", "shell", "controls", "closer", "gallery")]  # noqa: RUF012

    def __init__(self, scenes: Sequence[Scene], pairs: link.Pairs, *, served: bool = False) -> None:
        super().__init__(blueprint=page_blueprint(tuple(scenes)), served=served, sizing_mode="stretch_width", margin=0)
        self._state = State(scenes, pairs, note_missing=served)
        self._views = {view.name: view(self._state, self._post) for view in VIEWS}
        self._downloads = Downloads(self._state, self._post)
        self._parts: list[View | Downloads] = [*self._views.values(), self._downloads]
        self._ticket = 0
        self._browser_step: int | None = None
        self._outbox: list[str] = []
        self._connected = False
        self._state.param.watch(self._follow, "settings", onlychanged=False)

    @property
    def link(self) -> str:
        """The query string that restores what is shown."""
        return f"?{link.to_query(self._state.settings)}"

    def update(self, **changes: object) -> None:
        """Change settings by their names in a link, as in `update(n=30, step=10)`."""
        for name, value in changes.items():
            fields.read(name, value)
        self._state.change(changes)

    def close(self) -> None:
        """Cancel all work for this viewer."""
        self._connected = False
        for part in self._parts:
            part.stop()

    def get_root(self, *arguments: Any, **keywords: Any) -> Any:
        """Drop Panel's own stylesheets: the page uses none, and a notebook would fetch them from a CDN."""
        root = super().get_root(*arguments, **keywords)
        root.stylesheets = [sheet for sheet in root.stylesheets if not isinstance(sheet, ImportedStyleSheet)]
        return root

    def _handle_msg(self, data: str) -> None:
        message: Message = json.loads(data)
        if "step" in message and "to" not in message:
            self._browser_step = fields.read("step", message["step"])
            self._state.follow_playhead(self._browser_step)
        match message.get("to") or message["kind"]:
            case "hello":
                self.close()
                self._connected, self._ticket, self._browser_step = True, 0, None
                self._follow()
            case "bye":
                self.close()
            case "change":
                self._ticket = message["ticket"]
                self._state.change(message["changes"])
            case "downloads":
                self._downloads.receive(message)
            case name if name in self._views:
                self._views[name].receive(message)

    def _follow(self, *_events: object) -> None:
        if not self._connected:
            return
        for part in self._parts:
            part.follow()
        settings = self._state.settings
        view = self._views[settings.view]
        self._post(
            {
                "kind": "settings",
                "ticket": self._ticket,
                "edition": view.edition,
                # A seed can have more digits than a JavaScript number.
                "settings": {name: getattr(settings, name) for name in DECLARED}
                | {"seed": str(settings.seed), "placed": _positions(settings.given)},
                "stepping": settings.stepping,
                "query": link.to_pairs(settings),
                "disabled": view.disabled(settings),
                "notices": self._state.notices,
                "jump": None if settings.step == self._browser_step else settings.step,
            }
        )
        self._browser_step = settings.step

    def _post(self, message: Message) -> None:
        text = wire.dumps(message)
        served = next(
            (model for model, _ in self._models.values() if model.document and model.document.session_context), None
        )
        if served is None:
            self._send_msg(text)
            return
        # Only a callback of the document holds the lock that sending needs. The outbox keeps the order.
        self._outbox.append(text)
        if len(self._outbox) == 1:
            served.document.add_next_tick_callback(partial(self._flush, served))

    def _flush(self, model: Any) -> None:
        """Send through Bokeh, since Panel's own route logs a traceback when a tab closes mid-message."""
        waiting, self._outbox = self._outbox, []
        for text in waiting:
            model.document.callbacks.send_event(ESMEvent(model=model, data=text))


def _positions(given: Mapping[int, complex]) -> list[Any]:
    return [[position, z.real, z.imag] for position, z in given.items()]
