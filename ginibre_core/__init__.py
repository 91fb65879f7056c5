"""Exact sampling of the Ginibre point process, after Decreusefond, Flint and Vergne (arXiv:1310.0800)."""

from . import estimate, theory
from .checking import Check, check_samples
from .models import Conditioned, Disc, Model, Truncated, TruncatedDisc
from .patterns.default_window import estimated_window
from .patterns.fitting import Fit, fit
from .patterns.polygon import Polygon
from .patterns.reading import AmbiguousColumns, Reading, WindowReading, read_points, read_window
from .patterns.simulation import simulate
from .patterns.windows import Circle, Rectangle, estimated_rectangle
from .sampling.modes import ModeChoice
from .sampling.sampler import rings, sample, steps
from .sampling.step import Proposals, Step
from .sampling.sweep import Ring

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
    "Polygon",
    "Proposals",
    "Reading",
    "Rectangle",
    "Ring",
    "Step",
    "Truncated",
    "TruncatedDisc",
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
