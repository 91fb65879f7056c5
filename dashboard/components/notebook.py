"""Put Panel's and Bokeh's scripts in a notebook once. They are inline, because the room may have no network."""

import sys

import panel as pn

from . import internals

_carrier: list[str | None] = []
"""The cell whose output holds the scripts, and the run of it that put them there."""


def include_libraries() -> None:
    """Do nothing outside a notebook, or where the scripts are already in."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if not hasattr(shell, "kernel") or (pn.state.curdoc and pn.state.curdoc.session_context):
        return
    request = shell.get_parent()  # type: ignore[union-attr]
    cell, run = request.get("metadata", {}).get("cellId"), request.get("header", {}).get("msg_id")
    # Running a cell again clears its output, and the scripts with it.
    cleared = bool(cell) and _carrier[:1] == [cell] and _carrier[1] != run
    if cleared or not (internals.has_panel_extension() and pn.config.inline):
        pn.extension(inline=True)
        _carrier[:] = cell, run
