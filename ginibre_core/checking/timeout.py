"""Stop a student's loop that never ends."""

import _thread
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType


@contextmanager
def time_limit(seconds: float) -> Iterator[Callable[[], None]]:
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

    def interrupt(number: int, frame: FrameType | None) -> None:
        """Stand in for the usual handler, which may not raise: a background job starts with Ctrl-C ignored."""
        if late.is_set() or usual == signal.SIG_DFL:
            raise KeyboardInterrupt
        if callable(usual):
            usual(number, frame)

    usual = signal.getsignal(signal.SIGINT)
    if usual is None or threading.current_thread() is not threading.main_thread():  # no handler can be swapped in
        yield beat.set
        return
    try:
        try:
            signal.signal(signal.SIGINT, interrupt)
            threading.Thread(target=watch, daemon=True).start()
            yield beat.set
        finally:
            ended.set()
            signal.signal(signal.SIGINT, usual)
    except KeyboardInterrupt:
        if late.is_set():
            raise TimeoutError from None
        raise
