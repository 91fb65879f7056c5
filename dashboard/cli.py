"""The `ginibre` command."""

import argparse
import io
import os
import signal
import sys
from collections.abc import Sequence
from typing import NoReturn

from ginibre_core import __version__

from .commands import export, sample, scenes, serve

COMMANDS = {"serve": serve, "sample": sample, "export": export, "scenes": scenes}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"ginibre: {message}\n")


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
        options.command(options)
        sys.stdout.flush()
    except KeyboardInterrupt:
        print("ginibre: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:  # as in `ginibre sample | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (ValueError, OSError, MemoryError) as error:
        print(f"ginibre: {error or 'out of memory'}", file=sys.stderr)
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
