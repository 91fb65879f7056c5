"""The `ginibre` command."""

import argparse
import io
import os
import secrets
import signal
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NoReturn

from ginibre_core import __version__, limits, sample

from . import export
from .commands.progress import progress_bar
from .export.points import csv_text
from .state import fields, link, tour
from .state.settings import MODELS, Settings

_DEFAULTS = Settings()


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

    def command(action: Callable[[argparse.Namespace], None], example: str) -> argparse.ArgumentParser:
        name = action.__name__.strip("_")
        sub = commands.add_parser(name, help=action.__doc__, description=action.__doc__, epilog=f"example: {example}")
        sub.set_defaults(command=action)
        return sub

    serve = command(_serve, "ginibre serve --share")
    serve.add_argument(
        "--port", type=_typed(fields.whole("port", 0, 65535)), help="default: the first free one from 5006"
    )
    where = serve.add_mutually_exclusive_group()
    where.add_argument("--address", default="127.0.0.1", help="where to listen (default: this computer only)")
    where.add_argument(
        "--share", action="store_true", help="let the local network in, and print the address to hand out"
    )
    serve.add_argument(
        "--host", action="append", default=[], metavar="NAME", help="a further name that viewers may type"
    )
    serve.add_argument("--no-browser", action="store_true", help="do not open a browser")
    serve.add_argument("--scenes", type=Path, metavar="FOLDER", help="a folder of .txt scenes to use as the tour")

    points = command(_sample, "ginibre sample --model disc --radius 5 --seed 1")
    _add_model_options(points)
    points.add_argument(
        "--method",
        choices=["sequential", "matrix"],
        default="sequential",
        help="matrix takes eigenvalues (truncated models only)",
    )
    points.add_argument("-o", "--output", type=Path, help="write a .csv file instead")

    files = command(_export, "ginibre export --model conditioned --n 9 --radius 2 --seed 0 -o talk.html")
    _add_model_options(files)
    files.add_argument(
        "--link", metavar="URL", help="start from a link copied from the page; other options override it"
    )
    files.add_argument(
        "--step", "--steps", type=_typed(fields.steps), metavar="M[,M...]",
        help="points placed in a figure (default: all) or when .html opens; several steps make a strip",
    )  # fmt: skip
    files.add_argument("--scale", type=_setting("scale"), help="the colour scale: step (default) or fixed")
    files.add_argument("--fps", type=_typed(fields.real("fps", 0.1, 30)), help="steps a second in an animation")
    files.add_argument("-o", "--output", type=Path, required=True, help=f"the file: {' '.join(export.SUFFIXES)}")

    scenes = command(_scenes, "ginibre scenes my-tour")
    scenes.add_argument("path", type=Path, help="a folder of scenes, or one scene")
    return parser


def _add_model_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--model", type=_setting("model"), help=f"{', '.join(MODELS)} (default: {_DEFAULTS.model})")
    parser.add_argument(
        "--n",
        "--N",
        "-n",
        "-N",
        type=_setting("n"),
        help=f"the number of points, up to {limits.MAX_POINTS:,} (default: {_DEFAULTS.n})",
    )
    parser.add_argument(
        "--radius", type=_setting("radius"), help=f"the radius of the disc (default: {_DEFAULTS.radius:g})"
    )
    parser.add_argument(
        "--beta", type=_setting("beta"), help="for disc: the repulsion, from 1 (default) down towards 0"
    )
    parser.add_argument("--seed", type=_setting("seed"), help="default: a new one, which is reported")


def _typed(reader: fields.Reader) -> fields.Reader:
    def convert(text: str) -> Any:
        try:
            return reader(text.strip())
        except fields.FieldError as error:
            raise argparse.ArgumentTypeError(str(error)) from error

    return convert


def _setting(name: str) -> fields.Reader:
    return _typed(lambda text: fields.read(name, text, fields.COMMAND_READERS))


def _serve(options: argparse.Namespace) -> None:
    """Serve the dashboard and open a browser."""
    scenes = tour.load(options.scenes) if options.scenes else tour.built_in()
    from .serving.server import serve  # the plotting stack takes seconds to import

    address = "0.0.0.0" if options.share else options.address
    serve(scenes, address, options.port, hosts=options.host, browser=not options.no_browser)


def _sample(options: argparse.Namespace) -> None:
    """Print one sample as CSV, in the order placed."""
    settings = _settings(options)
    if options.output:
        export.check_destination(options.output, [".csv"])
    with progress_bar("points") as progress:
        text = csv_text(sample(settings.build(), settings.seed, options.method, progress=progress))
    if options.output:
        with export.replacing(options.output) as draft:
            draft.write_text(text, encoding="utf-8")
    else:
        sys.stdout.write(text)
    _report_seed(options, settings)


def _export(options: argparse.Namespace) -> None:
    """Write a self-contained player, a figure, a strip, an animation or the points."""
    export.check_destination(options.output)
    settings = _settings(options, options.link)
    suffix, steps = options.output.suffix.lower(), options.step
    if steps is None:
        steps = (settings.step,) if options.link and settings.stepping and suffix in export.WITH_STEP else ()
    request = export.Request(replace(settings, scale=options.scale or settings.scale), suffix, steps, options.fps)
    with progress_bar("steps") as progress:
        export.write(request, options.output, progress)
    if not options.link:
        _report_seed(options, settings)


def _scenes(options: argparse.Namespace) -> None:
    """Check the scenes of a tour and print them as they were read."""
    for scene in [tour.read(options.path)] if options.path.is_file() else tour.load(options.path):
        print(scene.title, f"?{link.to_query(scene.settings)}", scene.text, scene.question, scene.answer, "", sep="\n")


def _settings(options: argparse.Namespace, address: str | None = None) -> Settings:
    start = link.strictly(link.split(address)) if address else Settings(seed=secrets.randbelow(10**9))
    chosen = {name: getattr(options, name) for name in ("model", "n", "radius", "beta", "seed")}
    settings = replace(start, **{name: value for name, value in chosen.items() if value is not None})
    if options.beta not in (None, 1) and not settings.uses("beta"):
        raise ValueError(f"--beta {options.beta:g} applies to --model disc only, not to {settings.model}")
    settings.build()
    if options.n and not settings.uses("n"):
        print("ginibre: disc has no N, so --n is ignored", file=sys.stderr)
    return settings


def _report_seed(options: argparse.Namespace, settings: Settings) -> None:
    if options.seed is None:
        print(f"ginibre: repeat this with --seed {settings.seed}", file=sys.stderr)
