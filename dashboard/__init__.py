"""The Ginibre Explorer: the page, its exports and the `ginibre` command.

In a notebook, `explorer()` shows the whole page and `step_plot(step)` gives one step as a HoloViews object.
"""

from importlib import import_module
from typing import Any

__all__ = ["explorer", "step_plot"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `ginibre sample` never imports the plotting stack.
    if name in __all__:
        return getattr(import_module(".components.notebook", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
