"""Put Panel's and Bokeh's scripts in a notebook once. They are inline, because the room may have no network."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any

import panel as pn
from panel.io.notebook import LOAD_MIME, load_notebook

from ...page import assets
from . import internals


class _Libraries:
    """The scripts, and the cell whose output holds them."""

    def __init__(self) -> None:
        self.ours = False
        """Whether they came from here, and not from a user's own call of an extension."""
        self.present = False
        self._cell: str | None = None

    def publish(self, shell: Any) -> None:
        if not self.ours:
            shell.events.register("pre_run_cell", self._note_loss)
            with unseen():
                pn.extension(inline=True)
        with unseen() as outputs:
            load_notebook(inline=True)
        for output in outputs:  # Panel gives each script twice, and every front end can run the plain one
            shell.display_pub.publish({kind: text for kind, text in output.data.items() if kind != LOAD_MIME})
        self.ours, self.present, self._cell = True, True, _request(shell).get("cellId")

    def _note_loss(self, _info: object) -> None:
        """Running a cell again clears its output, and so does deleting it."""
        request = _request(_shell())
        if self._cell and self._cell in [request.get("cellId"), *request.get("deletedCells", [])]:
            self.present = False


_libraries = _Libraries()


def include_libraries() -> None:
    """Do nothing outside a notebook, or where the scripts are already in."""
    if _in_marimo():
        pn.config.inline = True  # marimo itself sends them
    if not (shell := _shell()) or _libraries.present:
        return
    if _in_voila() and find_spec("jupyter_bokeh"):
        pn.config.comms = "ipywidgets"  # Voilà does not carry Panel's own
    if _libraries.ours:
        _libraries.publish(shell)
    elif not (internals.has_panel_extension() and pn.config.inline):
        # After a user's own HoloViews extension, Panel's adds only the little that it lacks.
        if internals.has_holoviews_extension():
            pn.extension(inline=True)
        else:
            _libraries.publish(shell)


@contextmanager
def unseen() -> Iterator[list[Any]]:
    """Collect what is displayed within this, and keep it out of the notebook."""
    outputs: list[Any] = []
    if not _shell():
        yield outputs
        return
    from IPython.utils.capture import capture_output

    with capture_output(stdout=False, stderr=False) as captured:
        yield outputs
    outputs += captured.outputs


def host() -> str:
    """What shows a component that no server does: "notebook", "marimo", "file", or a "voila" with no line to Python."""
    if _in_marimo():
        return "marimo"
    if not _shell():
        return "file"
    return "voila" if _in_voila() and pn.config.comms == "default" else "notebook"


def with_advice(bundle: Any) -> Any:
    """A component's output, with words that stay in sight for as long as no script draws it."""
    if isinstance(bundle, tuple) and "data-root-id" in bundle[0].get("text/html", ""):
        bundle[0]["text/html"] += assets.text("hosts/undrawn.html")
    return bundle


def _in_marimo() -> bool:
    return "marimo" in sys.modules and sys.modules["marimo"].running_in_notebook()


def _in_voila() -> bool:
    return "VOILA_PREHEAT" in os.environ  # the one variable that all its kernels have from the start


def _shell() -> Any:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    served = pn.state.curdoc and pn.state.curdoc.session_context
    return shell if hasattr(shell, "kernel") and not served else None


def _request(shell: Any) -> dict[str, Any]:
    return shell.get_parent().get("metadata", {})
