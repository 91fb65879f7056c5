"""The views. Each reads the state and sends content to the browser; none reads another."""

from .base import View
from .check import CheckView
from .compare import CompareView
from .downloads import Downloads
from .paper import PaperView
from .poisson import PoissonView
from .sampler import SamplerView

VIEWS: tuple[type[View], ...] = (SamplerView, PoissonView, CheckView, CompareView, PaperView)

__all__ = ["VIEWS", "Downloads", "View"]
