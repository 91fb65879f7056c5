"""`rings`: the sweep, a ring at a time."""

from collections.abc import Generator
from typing import Any

from ..process import needs
from ..sampling.sampler import checked_generator
from .methods import start_sweep
from .models import Model
from .sweep import Ring


@needs(Model)
def rings(model: Model, rng: Any = None) -> Generator[Ring, None, None]:
    """The sweep's rings from the centre outward, lazily.

    Args:
        model: the process.
        rng: a seed, or anything else that `numpy.random.default_rng` takes.

    Returns:
        A generator of `Ring`s. Together they hold the points of `sample(model, rng, "sweep")`.

    Example:
        >>> from ginibre_core import Truncated, rings
        >>> [(ring.radius, ring.placed) for ring in rings(Truncated(100), rng=0)]
        [(3.0, 8), (6.0, 34), (9.0, 82), (inf, 100)]
    """
    return start_sweep(model, checked_generator(rng))[1]
