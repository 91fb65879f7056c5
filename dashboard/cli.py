"""The `ginibre` command."""

import argparse
import errno
import io
import os
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout, suppress
from typing import Any, NoReturn, TextIO

from ginibre_core import __version__

from .commands import export, fit, sample, scenes, serve

COMMANDS = {"serve": serve, "sample": sample, "export": export, "fit": fit, "scenes": scenes}


class _Parser(argparse.ArgumentParser):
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
            if error.errno == errno.EINVAL:
                raise BrokenPipeError from error
            raise


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a scene may hold letters that the console lacks
    options = _parser().parse_args(words)
    # As with Ctrl-C, so that a half-written export is removed.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with redirect_stdout(_Output(sys.stdout)):
            options.command(options)
            sys.stdout.flush()
    except KeyboardInterrupt:
        print("ginibre: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:  # as in `ginibre sample | head`
        with suppress(io.UnsupportedOperation), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), sys.stdout.fileno())
    except (ValueError, OSError, MemoryError) as error:
        print(f"ginibre: {str(error) or 'out of memory'}", file=sys.stderr)
        return 2 if isinstance(error, ValueError) else 1
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="ginibre",
        description="See how the Ginibre point process is sampled. With no command, serve the dashboard.",
        epilog="Each command has its own --help.",
    )
    parser.add_argument("--version", action="version", version=f"ginibre {__version__}")
    commands = parser.add_subparsers(required=True, metavar="command")
    for name, command in COMMANDS.items():
        about = command.__doc__
        sub = commands.add_parser(name, help=about, description=about, epilog=f"example: {command.EXAMPLE}")
        sub.set_defaults(command=command.run)
        command.add_options(sub)
    return parser
