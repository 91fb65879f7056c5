"""The `ginibre` command."""

import argparse
import errno
import io
import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout, suppress
from importlib import import_module
from typing import Any, NoReturn, TextIO

from .jobs.signals import ending_signals

COMMANDS = ("serve", "sample", "export", "site", "fit", "scenes")
"""Their modules in `commands/`, which load NumPy and so are imported only once its threads are settled."""


class _Once(argparse.Action):
    """Stores a value, where argparse would let a second one silently take its place."""

    _given = False

    def __call__(self, _parser: Any, options: argparse.Namespace, value: Any, _flag: str | None = None) -> None:
        if self._given:
            raise argparse.ArgumentError(self, "it takes one value, but was given twice; leave one out")
        self._given = True
        setattr(options, self.dest, value)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **details: Any) -> None:
        super().__init__(**details)
        self.register("action", None, _Once)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"ginibre: {message}\n")


class _Output:
    """Standard output, with one error for a closed pipe. Windows gives EINVAL, which means other things elsewhere."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with self._piped():
            return self._stream.write(text)

    def flush(self) -> None:
        with self._piped():
            self._stream.flush()

    @contextmanager
    def _piped(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            # What is still buffered would fail again as Python exits.
            with suppress(io.UnsupportedOperation), open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())
            if error.errno == errno.EINVAL:
                raise BrokenPipeError from error
            raise


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command in `arguments`, or else on the command line, and return its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    if words[0] in ("serve", "export", "site"):
        # threadpoolctl cannot limit Accelerate, which NumPy uses on macOS and which reads this as it loads.
        os.environ.setdefault("VECLIB_MAXIMUM_THREADS", "1")
    if words[0] == "serve":
        # With MKL and OpenMP, threadpoolctl's limit holds only in the thread that sets it.
        os.environ.update(MKL_NUM_THREADS="1", OMP_NUM_THREADS="1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        if isinstance(sys.stdout.buffer, io.RawIOBase):  # unbuffered, it ignores a write that a full disk cuts short
            sys.stdout = io.TextIOWrapper(open(sys.stdout.fileno(), "wb", closefd=False), line_buffering=True)  # noqa: SIM115
        # A terminal may lack a scene's letters. A file or a pipe is read back as UTF-8, whatever the code page.
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="backslashreplace")
    try:
        with _interruptible(), redirect_stdout(_Output(sys.stdout)):
            options = _parser().parse_args(words)
            options.command(options)
            sys.stdout.flush()
    except KeyboardInterrupt:
        print("ginibre: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:  # as in `ginibre sample | head`
        pass
    except (ValueError, OSError, MemoryError) as error:
        for line in (str(error) or "out of memory").split("\n"):
            print(f"ginibre: {line}", file=sys.stderr)
        return 2 if isinstance(error, ValueError) else 1
    return 0


@contextmanager
def _interruptible() -> Iterator[None]:
    """Ctrl-C or an ending signal leaves this as a KeyboardInterrupt, even if a library makes another error of it."""
    heard = False

    def interrupt(*_frame: object) -> NoReturn:
        nonlocal heard
        heard = True
        raise KeyboardInterrupt

    def repeat_if_lost(lost: Any) -> None:
        """Python drops what a finaliser raises, and its imports run many."""
        if lost.exc_type is KeyboardInterrupt:
            threading.Timer(0.01, signal.raise_signal, [signal.SIGINT]).start()
        else:
            usual(lost)

    usual, sys.unraisablehook = sys.unraisablehook, repeat_if_lost
    for ending in (signal.SIGINT, *ending_signals()):
        if signal.getsignal(ending) != signal.SIG_IGN:
            signal.signal(ending, interrupt)
    try:
        if sys.platform != "win32":  # scripts/project.py holds Ctrl-C back while Python starts
            signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])
        yield
    except Exception as error:
        if heard:
            raise KeyboardInterrupt from error
        raise
    finally:
        sys.unraisablehook = usual


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="ginibre",
        description="See how the Ginibre point process is sampled. With no command, serve the dashboard.",
        epilog="Each command has its own --help.",
    )
    parser.add_argument("--version", action="version", version=f"ginibre {import_module('ginibre_core').__version__}")
    commands = parser.add_subparsers(required=True, metavar="command")
    for name in COMMANDS:
        command = import_module(f".commands.{name}", __package__)
        about = command.__doc__
        sub = commands.add_parser(name, help=about, description=about, epilog=f"example: {command.EXAMPLE}")
        sub.set_defaults(command=command.run)
        command.add_options(sub)
    return parser
