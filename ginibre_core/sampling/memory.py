"""How much memory a sample needs, and what to say when there is not that much."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..ginibre.models import Model, Process
from .coins import mean_count


def bytes_needed(model: Process, method: str) -> float:
    """About the peak for `model` by `method`. The terms in n are measured; those in n² are complex matrices."""
    n = mean_count(model)
    if method == "matrix":
        return 32 * model.mode_count**2  # LAPACK works on a copy
    if method == "sweep" and isinstance(model, Model):
        return 12_000 * n * model.thinning + 30 * model.mode_count
    return 16 * n**2 + 15_000 * n


@contextmanager
def explained_shortage(model: Process, method: str) -> Iterator[None]:
    """Turn a MemoryError into one that says how much is needed and what to lower."""
    try:
        yield
    except MemoryError as error:
        needed, by_sweep = bytes_needed(model, method), bytes_needed(model, "sweep")
        advice = f"lower {'the radius' if model.stationary else 'N'}"
        if by_sweep < needed / 2:
            advice += f", or use the sweep method, which needs about {_amount(by_sweep)}"
        raise MemoryError(
            f"out of memory: the {method} method needs about {_amount(needed)} "
            f"for these {mean_count(model):,} points; {advice}"
        ) from error


def _amount(size: float) -> str:
    return f"{size / 1e9:.1f} GB" if size >= 1e9 else f"{max(size / 1e6, 1):.0f} MB"
