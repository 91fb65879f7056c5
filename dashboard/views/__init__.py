"""The views. Each reads the state and sends content to the browser; none reads another."""

from .base import View
from .check import CheckView
from .compare import CompareView
from .data import DataView
from .matrix import MatrixView
from .paper import PaperView
from .poisson import PoissonView
from .sampler import SamplerView

VIEWS: tuple[type[View], ...] = (SamplerView, MatrixView, PoissonView, CheckView, CompareView, PaperView, DataView)
BY_NAME = {view.name: view for view in VIEWS}

__all__ = ["BY_NAME", "VIEWS", "CheckView", "View"]
