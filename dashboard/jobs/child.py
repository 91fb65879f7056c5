"""A worker process: reads pickled jobs from standard input and writes their progress and results."""

import os
import pickle
import signal
import sys
from contextlib import suppress

import psutil

# Windows has classes. Elsewhere "low" gets about a tenth of a contested core, and "lowest" a seventh of that.
_NICENESS = {
    "low": getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 10),
    "lowest": getattr(psutil, "IDLE_PRIORITY_CLASS", 19),
}


def main(priority: str) -> None:
    """Run jobs at `priority`, which is "low" or "lowest", until standard input closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which then stops its workers
    with suppress(psutil.Error):
        psutil.Process().nice(_NICENESS[priority])
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # a stray print must not corrupt the replies

    def reply(kind: str, value: object) -> None:
        replies.write(pickle.dumps((kind, value)))
        replies.flush()

    with suppress(EOFError, BrokenPipeError):
        while True:
            function, arguments = pickle.load(sys.stdin.buffer)
            try:
                reply("result", function(*arguments, progress=lambda *state: reply("progress", state)))
            except Exception as error:
                reply("error", error)


if __name__ == "__main__":
    main(sys.argv[1])
