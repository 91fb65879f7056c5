"""Every private name of Panel, Param and HoloViews that this package uses, each for want of a public way.

`tests/dashboard/components/test_internals.py` fails by name when an upgrade removes one. The browser's are in
`static/js/internals.js`. `_esm`, `_rename`, `_handle_msg` and `_send_msg` are Panel's documented hooks for components.
"""

from contextlib import AbstractContextManager
from operator import attrgetter
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from bokeh.util.paths import static_path
from panel.io.state import set_curdoc

# The object that holds each name, and the name.
PRIVATE_NAMES = {
    "esm_event": ("panel.models.esm", "ESMEvent"),
    "panel_loaded": ("panel:extension", "_loaded"),
    "holoviews_loaded": ("holoviews:extension", "_loaded"),
    "event_entry": ("panel.custom:JSComponent", "_process_bokeh_event"),
    "event_handler": ("panel.custom:JSComponent", "_process_event"),
    "syncing": ("param.parameterized", "_syncing"),
}


def _private(key: str) -> Any:
    holder, name = PRIVATE_NAMES[key]
    return attrgetter(name)(resolve_name(holder))


class NeverBusy:
    """Mix in to keep messages out of Panel's busy indicator, which costs more than all the rest of a small one."""

    def _process_bokeh_event(self: Any, doc: Any, event: Any) -> None:
        with set_curdoc(doc):
            self._process_event(event)


def send_through_bokeh(model: Any, text: str) -> None:
    """As `_send_msg` does, but Panel's own route logs a traceback when a tab closes mid-message."""
    model.document.callbacks.send_event(_private("esm_event")(model=model, data=text))


def models_of(component: Any) -> list[Any]:
    """The Bokeh models that show a Panel component. A template lists each under two roots."""
    return list(dict.fromkeys(model for model, _parent in component._models.values()))


def has_panel_extension() -> bool:
    return bool(_private("panel_loaded"))


def has_holoviews_extension() -> bool:
    return bool(_private("holoviews_loaded"))


def preserving_references(parameterized: Any, names: list[str]) -> AbstractContextManager[None]:
    """Within this, setting a parameter does not cut it off from the widget or expression that it follows."""
    return _private("syncing")(parameterized, names)


def browser_libraries() -> list[Path]:
    """The scripts that a Panel component needs, in order. Panel lists them only inside a page of its own."""
    bokeh, panel = static_path() / "js", Path(resolve_name("panel").__file__).parent / "dist"
    shims = next((panel / "bundled" / "reactiveesm").glob("*/dist/es-module-shims.min.js"))
    return [shims, *(bokeh / f"bokeh{part}.min.js" for part in ("", "-widgets", "-tables")), panel / "panel.min.js"]
