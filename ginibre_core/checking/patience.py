"""Stop a student's loop that never ends."""

import _thread
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def patience(seconds: float) -> Iterator[Callable[[], None]]:
    """Raise a TimeoutError in the main thread once `seconds` pass with no call of the function that this yields.

    It interrupts as Ctrl-C does, which costs the loop nothing and, unlike an alarm, works on Windows too.
    """
    beat, late, ended = threading.Event(), threading.Event(), threading.Event()

    def watch() -> None:
        while not ended.wait(seconds):
            if not beat.is_set():
                late.set()
                return _thread.interrupt_main()
            beat.clear()

    watcher = threading.Thread(target=watch, daemon=True)
    try:
        try:
            if threading.current_thread() is threading.main_thread():
                watcher.start()
            yield beat.set
        finally:
            ended.set()
    except KeyboardInterrupt:
        if late.is_set():
            raise TimeoutError from None
        raise
