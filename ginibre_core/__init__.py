"""Exact sampling of the Ginibre point process, after Decreusefond, Flint and Vergne (arXiv:1310.0800).

Start with a model, such as `Conditioned(n=9, radius=2)`. `sample` draws its points, and `steps` yields each state on
the way. For points of your own, `read_points` reads a file and `fit` estimates how strongly they repel.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from . import estimate, theory
from .models import Conditioned, Disc, Model, Truncated, TruncatedDisc
from .sampling.modes import ModeChoice
from .sampling.sampler import rings, sample, steps
from .sampling.step import Proposals, Step
from .sampling.sweep import Ring
from .windows.shapes import Circle, Rectangle, Window, estimated_rectangle

# These load on first use, since sampling needs none of them, and a browser lacks their libraries.
_LATE = {
    "any_modes.modes": ("Modes",),
    "checking": ("Check", "check_samples"),
    "patterns.default_window": ("estimated_window",),
    "patterns.fitting": ("Fit", "fit"),
    "windows.polygon": ("Polygon",),
    "patterns.reading": (
        "AmbiguousColumns",
        "PooledPatterns",
        "Reading",
        "UnclearInput",
        "WindowReading",
        "read_points",
        "read_window",
    ),
    "patterns.simulation": ("simulate",),
}

if TYPE_CHECKING:
    from .any_modes.modes import Modes
    from .checking import Check, check_samples
    from .patterns.default_window import estimated_window
    from .patterns.fitting import Fit, fit
    from .patterns.reading import (
        AmbiguousColumns,
        PooledPatterns,
        Reading,
        UnclearInput,
        WindowReading,
        read_points,
        read_window,
    )
    from .patterns.simulation import simulate
    from .windows.polygon import Polygon
else:

    def __getattr__(name: str) -> object:
        for module, names in _LATE.items():
            if name in names:
                return getattr(import_module(f".{module}", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__version__ = "0.3.0"

__all__ = [
    "AmbiguousColumns",
    "Check",
    "Circle",
    "Conditioned",
    "Disc",
    "Fit",
    "ModeChoice",
    "Model",
    "Modes",
    "Polygon",
    "PooledPatterns",
    "Proposals",
    "Reading",
    "Rectangle",
    "Ring",
    "Step",
    "Truncated",
    "TruncatedDisc",
    "UnclearInput",
    "Window",
    "WindowReading",
    "check_samples",
    "estimate",
    "estimated_rectangle",
    "estimated_window",
    "fit",
    "read_points",
    "read_window",
    "rings",
    "sample",
    "simulate",
    "steps",
    "theory",
]
