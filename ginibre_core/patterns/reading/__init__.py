"""Read a point pattern from a file, as people and programs write them."""

from .columns import AmbiguousColumns
from .reader import Reading, read_points

__all__ = ["AmbiguousColumns", "Reading", "read_points"]
