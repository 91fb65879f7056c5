"""The commands' progress bar."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from tqdm import tqdm

from ginibre_core.process import Progress

_FIRST_LINE_SECONDS, _LINE_SECONDS = 10.0, 20.0


@contextmanager
def progress_bar(unit: str) -> Iterator[Progress]:
    """A function of `done` and `total`, counted in `unit`, that shows them on standard error.

    A terminal gets a bar once the work has taken a moment. A log gets a line now and then, and none for short work.
    """
    started, due = time.monotonic(), _FIRST_LINE_SECONDS
    lost: list[BaseException] = []

    def keep_interrupt(unraisable: Any) -> None:
        # Python drops a Ctrl-C that lands in a finaliser, and Matplotlib runs many.
        if isinstance(unraisable.exc_value, KeyboardInterrupt):
            lost.append(unraisable.exc_value)
        else:
            usual_hook(unraisable)

    def advance(done: int, total: int) -> None:
        nonlocal due
        if lost:
            raise lost[0]
        bar.total = total
        bar.update(done - bar.n)
        if bar.disable and (spent := time.monotonic() - started) >= due:
            due = spent + _LINE_SECONDS
            count = f"{done:,} of {total:,}" + ("" if unit == "done" else f" {unit}")
            print(f"ginibre: {count} done after {tqdm.format_interval(spent)}", file=sys.stderr, flush=True)

    usual_hook, sys.unraisablehook = sys.unraisablehook, keep_interrupt
    try:
        with tqdm(unit=f" {unit}", disable=None, leave=False, delay=0.3) as bar:
            yield advance
    finally:
        sys.unraisablehook = usual_hook
