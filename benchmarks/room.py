"""What the two suites with many viewers share."""

import resource
import sys
import threading
from contextlib import contextmanager

from .report import at_most

POINTS = 50


def query(seed):
    """The link of the sample that a viewer with this `seed` plays."""
    return f"model=conditioned&n={POINTS}&radius=1&seed={seed}&step=0"


async def play(viewer):
    """Ask for every frame after the first, as fast as they come."""
    for index in range(1, POINTS):
        assert (await viewer.frame(index, ahead=True))["peak"] > 0


def allow_many_sockets():
    """The viewers themselves hold seven each."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 4096), hard))


@contextmanager
def readings(gauge, seconds):
    """A list that gains a reading of `gauge` every so many seconds."""
    values, over = [gauge()], threading.Event()

    def watch():
        while not over.wait(seconds):
            values.append(gauge())

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield values
    finally:
        over.set()
        watcher.join()


def log_row(*servers):
    """The row that counts the tracebacks of `servers`. It prints their logs if there are any."""
    logs = "".join(server.output for server in servers)
    if errors := logs.count("Traceback"):
        print(logs, file=sys.stderr)
    return at_most("errors in the server's log", errors, 0)
