"""Exact sampling of the Ginibre point process, after Decreusefond, Flint and Vergne (arXiv:1310.0800)."""

from . import estimate, theory
from .models import Conditioned, Disc, Model, Truncated, TruncatedDisc
from .patterns.fitting import Fit, fit
from .patterns.polygon import Polygon
from .patterns.reading import AmbiguousColumns, Reading, read_points
from .patterns.simulation import simulate
from .patterns.windows import Circle, Rectangle, estimated_rectangle
from .sampling.modes import ModeChoice
from .sampling.sampler import rings, sample, steps
from .sampling.step import Proposals, Step
from .sampling.sweep import Ring

__version__ = "0.3.0"

__all__ = [
    "AmbiguousColumns",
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
    "estimate",
    "estimated_rectangle",
    "fit",
    "read_points",
    "rings",
    "sample",
    "simulate",
    "steps",
    "theory",
]
