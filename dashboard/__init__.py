"""The Ginibre Explorer: the page, its exports and the `ginibre` command.

For a notebook or a Panel app, `explorer()` is the whole page, `StepPlayer` is its heatmap and transport alone, and
`step_plot(step)` gives one step as a HoloViews object.
"""

from importlib import import_module
from typing import Any

__all__ = ["StepPlayer", "explorer", "step_plot"]

_MODULES = {"StepPlayer": "step_player", "explorer": "explorer", "step_plot": "step_plot"}


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `ginibre sample` never imports the plotting stack.
    if name in _MODULES:
        return getattr(import_module(f".hosts.components.{_MODULES[name]}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
