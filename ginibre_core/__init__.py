"""Exact sampling of the Ginibre point process, after Decreusefond, Flint and Vergne (arXiv:1310.0800).

Start with a model, such as `Conditioned(n=9, radius=2)`. `sample` draws its points, and `steps` yields each state on
the way. For points of your own, `read_points` reads a file and `fit` estimates how strongly they repel.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from . import estimate, theory
from .ginibre.models import Conditioned, Disc, Model, Truncated, TruncatedDisc
from .ginibre.rings import rings
from .ginibre.sweep import Ring
from .sampling.sampler import sample, steps
from .sampling.step import Step
from .spaces.windows import Circle, Rectangle, Window

# These load on first use, since sampling needs none of them, and a browser lacks their libraries.
_LATE = {
    "processes.modes.process": ("Modes",),
    "checking": ("Check", "check_samples"),
    "fitting.default_window": ("estimated_window",),
    "fitting.fit": ("Fit", "fit"),
    "spaces.polygon": ("Polygon",),
    "reading": ("AmbiguousColumns", "PooledPatterns", "Reading", "UnclearInput", "read_points", "read_window"),
    "fitting.simulation": ("simulate",),
}

if TYPE_CHECKING:
    from .checking import Check, check_samples
    from .fitting.default_window import estimated_window
    from .fitting.fit import Fit, fit
    from .fitting.simulation import simulate
    from .processes.modes.process import Modes
    from .reading import AmbiguousColumns, PooledPatterns, Reading, UnclearInput, read_points, read_window
    from .spaces.polygon import Polygon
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
    "Model",
    "Modes",
    "Polygon",
    "PooledPatterns",
    "Reading",
    "Rectangle",
    "Ring",
    "Step",
    "Truncated",
    "TruncatedDisc",
    "UnclearInput",
    "Window",
    "check_samples",
    "estimate",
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
