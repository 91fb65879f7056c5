"""Read a point pattern and its window from files, as people and programs write them."""

from .columns import AmbiguousColumns
from .errors import PooledPatterns, UnclearInput
from .reader import Reading, read_points
from .window import WindowReading, read_window

__all__ = [
    "AmbiguousColumns",
    "PooledPatterns",
    "Reading",
    "UnclearInput",
    "WindowReading",
    "read_points",
    "read_window",
]
