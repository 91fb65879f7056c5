"""How large a sample each method can draw, and what to say when it is too large or memory runs out."""

from collections.abc import Iterator
from contextlib import contextmanager

from .. import limits
from ..process import Process
from .coins import mean_count


def check_size(model: Process, method: str, count: int) -> None:
    """Raise a ValueError if `method` cannot draw `count` points of `model`."""
    if count > (limit := _most_points(model, method)):
        other = _roomiest(model)
        advice = f"; the {other} method takes up to {most:,}" if count <= (most := _most_points(model, other)) else ""
        raise ValueError(f"the {method} method takes at most {limit:,} points, got {count:,}{advice}")


def bytes_needed(model: Process, method: str) -> float:
    """About the peak for `model` by `method`. The term in n is measured, and that in n² is a complex matrix."""
    n = mean_count(model)
    return 16 * n**2 + 15_000 * n if method == "sequential" else model.other_methods()[method].bytes_needed


@contextmanager
def explained_shortage(model: Process, method: str) -> Iterator[None]:
    """Turn a MemoryError into one that says how much is needed and what to lower."""
    try:
        yield
    except MemoryError as error:
        needed, other = bytes_needed(model, method), _roomiest(model)
        advice = f"lower {'the radius' if model.stationary else 'N'}"
        if (by_other := bytes_needed(model, other)) < needed / 2:
            advice += f", or use the {other} method, which needs about {_amount(by_other)}"
        raise MemoryError(
            f"out of memory: the {method} method needs about {_amount(needed)} "
            f"for these {mean_count(model):,} points; {advice}"
        ) from error


def _most_points(model: Process, method: str) -> int:
    return limits.MAX_DENSE_POINTS if method == "sequential" else model.other_methods()[method].most_points


def _roomiest(model: Process) -> str:
    return max(["sequential", *model.other_methods()], key=lambda method: _most_points(model, method))


def _amount(size: float) -> str:
    return f"{size / 1e9:.1f} GB" if size >= 1e9 else f"{max(size / 1e6, 1):.0f} MB"
