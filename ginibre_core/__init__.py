"""Exact sampling of the Ginibre point process, after Decreusefond, Flint and Vergne (arXiv:1310.0800)."""

from . import estimate, theory
from .models import Conditioned, Disc, Model, Truncated, TruncatedDisc
from .patterns.reading import AmbiguousColumns, Reading, read_points
from .sampling.modes import ModeChoice
from .sampling.sampler import rings, sample, steps
from .sampling.step import Proposals, Step
from .sampling.sweep import Ring

__version__ = "0.1.0"

__all__ = [
    "AmbiguousColumns",
    "Conditioned",
    "Disc",
    "ModeChoice",
    "Model",
    "Proposals",
    "Reading",
    "Ring",
    "Step",
    "Truncated",
    "TruncatedDisc",
    "estimate",
    "read_points",
    "rings",
    "sample",
    "steps",
    "theory",
]
