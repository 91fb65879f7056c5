"""The commands' progress bar."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from tqdm import tqdm

from ginibre_core.sampling.sampler import Progress


@contextmanager
def progress_bar(unit: str) -> Iterator[Progress]:
    """Shown on a terminal only, and only once the work has taken a moment."""
    lost: list[BaseException] = []

    def keep_interrupt(unraisable: Any) -> None:
        # Python drops a Ctrl-C that lands in a finaliser, and Matplotlib runs many.
        if isinstance(unraisable.exc_value, KeyboardInterrupt):
            lost.append(unraisable.exc_value)
        else:
            usual_hook(unraisable)

    def advance(done: int, total: int) -> None:
        if lost:
            raise lost[0]
        bar.total = total
        bar.update(done - bar.n)

    usual_hook, sys.unraisablehook = sys.unraisablehook, keep_interrupt
    try:
        with tqdm(unit=f" {unit}", disable=None, leave=False, delay=0.3) as bar:
            yield advance
    finally:
        sys.unraisablehook = usual_hook
