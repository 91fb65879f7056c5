"""Every private name of Panel, Param and HoloViews that this package uses, each for want of a public way.

`tests/dashboard/hosts/components/test_internals.py` fails by name when an upgrade removes one. The browser's are in
`static/hosts/internals.js`. `_esm` and `_rename` are Panel's documented hooks for components.
"""

from contextlib import AbstractContextManager
from operator import attrgetter
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from bokeh.util.paths import static_path
from panel.io.notebook import push
from panel.models.esm import DataEvent, ESMEvent

# The object that holds each name, and the name.
PRIVATE_NAMES = {
    "panel_loaded": ("panel:extension", "_loaded"),
    "holoviews_loaded": ("holoviews:extension", "_loaded"),
    "model_maker": ("panel.custom:JSComponent", "_get_model"),
    "server_event": ("panel.custom:JSComponent", "_server_event"),
    "comm_event": ("panel.custom:JSComponent", "_comm_event"),
    "syncing": ("param.parameterized", "_syncing"),
}


def _private(key: str) -> Any:
    holder, name = PRIVATE_NAMES[key]
    return attrgetter(name)(resolve_name(holder))


class ModelHooks:
    """Mix in to hear of each Bokeh model that shows a component, and of which one a message came through.

    Panel's `on_msg` would not do: with `--num-threads` it is called from a pool, in no order. These hooks also pass by
    the busy indicator, which costs more than a small message.
    """

    def _get_model(self: Any, doc: Any, root: Any = None, parent: Any = None, comm: Any = None) -> Any:
        model = super()._get_model(doc, root, parent, comm)  # type: ignore[misc]
        self._model_made(model, doc, comm)
        return model

    def _server_event(self: Any, doc: Any, event: Any) -> None:
        if isinstance(event, DataEvent):
            self._message_came(event.model, event.data)

    _comm_event = _server_event


def send_to(model: Any, text: str, comm: Any = None) -> None:
    """Send `text` through one Bokeh model, and a notebook's `comm`. Panel's `_send_msg` reaches every viewer."""
    if "ginibre-marimo" in model.tags:
        # marimo passes on changes of properties and drops events. The first letter makes a repeat a change too.
        model.name = ("b" if str(model.name).startswith("a") else "a") + text
    else:
        model.document.callbacks.send_event(ESMEvent(model=model, data=text))
    if comm:
        push(model.document, comm)


def has_panel_extension() -> bool:
    """Whether `pn.extension` has been called."""
    return bool(_private("panel_loaded"))


def has_holoviews_extension() -> bool:
    """Whether `hv.extension` has been called."""
    return bool(_private("holoviews_loaded"))


def preserving_references(parameterized: Any, names: list[str]) -> AbstractContextManager[None]:
    """Within this, setting a parameter does not cut it off from the widget or expression that it follows."""
    return _private("syncing")(parameterized, names)


def browser_libraries() -> list[Path]:
    """The scripts that a Panel component needs, in order. Panel lists them only inside a page of its own."""
    bokeh, panel = static_path() / "js", Path(resolve_name("panel").__file__).parent / "dist"
    shims = next((panel / "bundled" / "reactiveesm").glob("*/dist/es-module-shims.min.js"))
    own = panel / "panel.min.js"
    # Bokeh's tables would be a tenth of a first visit, and only older Panels ask for them.
    parts = ["", "-widgets", *(["-tables"] if b"models/widgets/tables" in own.read_bytes() else [])]
    return [shims, *(bokeh / f"bokeh{part}.min.js" for part in parts), own]
