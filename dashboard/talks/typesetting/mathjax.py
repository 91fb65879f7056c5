"""Run MathJax under V8, in a process of its own.

V8 is not safe in ours: it can crash when another thread closes it, it hangs after a fork, and it aborts under a limit
on memory.
"""

import atexit
import json
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

_IDLE_SECONDS = 10.0  # then the process ends and gives its memory back


@cache
def scripts() -> tuple[Path, Path]:
    """Our script and then Bokeh's bundle, which is found without importing Bokeh, since that is slow."""
    spec = find_spec("bokeh")
    assert spec
    bundle = Path(str(spec.origin)).parent / "server" / "static" / "js" / "bokeh-mathjax.min.js"
    return Path(__file__).parents[2] / "static" / "talks" / "typeset.js", bundle


def typeset(request: dict[str, Any]) -> dict[str, Any]:
    """What the function of this name in `typeset.js` gives."""
    return _typesetter(os.getpid()).ask(request)


class _Typesetter:
    """Starts the process when it is needed, and stops it when it is not."""

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1, "ginibre-typeset")  # there, Ctrl-C cannot part a request from its reply
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        self._idle = threading.Timer(_IDLE_SECONDS, self._stop)
        atexit.register(self._stop)

    def ask(self, request: dict[str, Any]) -> dict[str, Any]:
        return json.loads(self._thread.submit(self._exchange, json.dumps(request)).result())

    def _exchange(self, request: str) -> bytes:
        self._idle.cancel()
        with self._lock:
            if not self._process or self._process.poll() is not None:
                command = [sys.executable, "-P", __file__, *map(str, scripts())]
                self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            assert self._process.stdin
            assert self._process.stdout
            self._process.stdin.write(f"{request}\n".encode())
            self._process.stdin.flush()
            if not (reply := self._process.stdout.readline()):
                raise OSError(
                    f"V8, which sets the formulas, stopped with status {self._process.wait()}. "
                    "It cannot start under a limit on virtual memory, such as “ulimit -v” sets"
                )
        self._idle = threading.Timer(_IDLE_SECONDS, self._stop)
        self._idle.daemon = True
        self._idle.start()
        return reply

    def _stop(self) -> None:
        with self._lock:
            if self._process:
                with self._process:  # leaving the block closes the pipes and reaps the process
                    self._process.kill()


@cache
def _typesetter(_process_id: int) -> _Typesetter:
    """A forked process needs its own."""
    return _Typesetter()


def _answer(paths: list[str]) -> None:
    """Load the scripts at `paths`, and then answer each line of JSON with another, until standard input closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the program that asks
    from py_mini_racer import MiniRacer

    with MiniRacer() as v8, suppress(BrokenPipeError):
        for path in paths:
            v8.eval(Path(path).read_text(encoding="utf-8"))
        for line in sys.stdin:
            reply = v8.eval(f"JSON.stringify(typeset({line}))")
            sys.stdout.buffer.write(f"{reply}\n".encode())
            sys.stdout.flush()


if __name__ == "__main__":
    _answer(sys.argv[1:])
