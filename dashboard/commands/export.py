"""Write a self-contained player, a figure, a strip, an animation or the points."""

import argparse
from dataclasses import replace
from pathlib import Path

from .. import export
from ..state import fields
from .options import add_model_options, chosen_settings, report_seed, setting, typed
from .progress import progress_bar

EXAMPLE = "ginibre export --model conditioned --n 9 --radius 2 --seed 0 -o talk.html"


def add_options(parser: argparse.ArgumentParser) -> None:
    add_model_options(parser)
    parser.add_argument(
        "--link", metavar="URL", help="start from a link copied from the page; other options override it"
    )
    parser.add_argument(
        "--step", "--steps", type=typed(fields.steps), metavar="M[,M...]",
        help="points placed in a figure (default: all) or when .html opens; several steps make a strip",
    )  # fmt: skip
    parser.add_argument("--scale", type=setting("scale"), help="the colour scale: step (default) or fixed")
    parser.add_argument("--fps", type=typed(fields.real("fps", 0.1, 30)), help="steps a second in an animation")
    parser.add_argument("-o", "--output", type=Path, required=True, help=f"the file: {' '.join(export.SUFFIXES)}")


def run(options: argparse.Namespace) -> None:
    export.check_destination(options.output)
    settings = chosen_settings(options, options.link)
    suffix, steps = options.output.suffix.lower(), options.step
    if steps is None:
        steps = (settings.step,) if options.link and settings.stepping and suffix in export.WITH_STEP else ()
    request = export.Request(replace(settings, scale=options.scale or settings.scale), suffix, steps, options.fps)
    with progress_bar("steps") as progress:
        export.write(request, options.output, progress)
    if not options.link:
        report_seed(options, settings)
