"""Test whether samples follow a model's law."""

from .check import check_samples
from .result import Check, Outcome

__all__ = ["Check", "Outcome", "check_samples"]
