"""Checks on the points that a caller places."""

from collections.abc import Mapping, Sized
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..process import Process

Given = ArrayLike | Mapping[int, Any]


def checked_given(given: Given | None, model: Process, count: int) -> dict[int, Any]:
    """The caller's points by their position in the order of placing, for a sample of `count` points."""
    if given is None:
        return {}
    if isinstance(given, Sized) and np.iterable(given) and len(given) > count:
        raise ValueError(f"given has {len(given):,} points, but this sample has room for at most {count:,}")
    values = model.space.as_points(list(given.values()) if isinstance(given, Mapping) else given, "given").tolist()
    positions = list(range(len(values)))
    if isinstance(given, Mapping):
        positions = [limits.whole_number("a position in given", key, 0, count - 1) for key in given]
    seen = set()
    for point in values:
        if not model.contains(point):
            raise ValueError(f"given point {point} lies outside the support, {model.space}")
        if point in seen:
            raise ValueError(f"given point {point} is repeated; the points must be distinct")
        seen.add(point)
    return dict(sorted(zip(positions, values, strict=True)))
