"""Print one sample or many as CSV, in the order placed."""

import argparse
import sys
from pathlib import Path

from ginibre_core import limits, sample

from .. import export
from ..export.points import csv_of_many, csv_text
from ..state import readers
from .options import add_model_options, chosen_settings, report_seed, typed
from .progress import progress_bar

EXAMPLE = "ginibre sample --model disc --radius 5 --seed 1"


def add_options(parser: argparse.ArgumentParser) -> None:
    """Declare the command's options on `parser`."""
    add_model_options(parser)
    parser.add_argument(
        "--method",
        choices=("sequential", "sweep", "matrix"),
        help=f"default: sequential up to {limits.SEQUENTIAL_POINTS:,} points, and beyond that sweep, which goes ring "
        "by ring and is faster for large samples; matrix takes eigenvalues (truncated models only)",
    )
    parser.add_argument(
        "--samples", type=typed(readers.whole("samples", 1, limits.MAX_SAMPLES)), metavar="M",
        help="draw this many independent samples, numbered from 0 in a first column called sample",
    )  # fmt: skip
    parser.add_argument("-o", "--output", type=Path, help="write a .csv file instead")


def run(options: argparse.Namespace) -> None:
    """Print or save the sample that `options` ask for."""
    settings = chosen_settings(options)
    if options.output:
        export.check_destination(options.output, [".csv"])
    model = settings.build()
    if options.method not in (None, "sequential", *model.other_methods()):
        raise ValueError(f"--method {options.method} needs Ginibre's modes; leave it out for --model {settings.model}")
    if options.radius is not None and not model.space.is_bounded:
        raise ValueError("this model fills the plane; leave out --radius, or use --model truncated-disc")
    with progress_bar("samples" if options.samples else "points") as progress:
        drawn = sample(model, settings.seed, options.method, size=options.samples, progress=progress)
    parts = csv_of_many(drawn, model.space) if isinstance(drawn, list) else [csv_text(drawn, model.space)]
    if options.output:
        with export.replacing(options.output) as draft, draft.open("w", encoding="utf-8") as file:
            file.writelines(parts)
    else:
        for part in parts:
            sys.stdout.write(part)
    if isinstance(drawn, list) and (empty := sum(not len(points) for points in drawn)):
        print(f"ginibre: an empty sample has no row, and {empty:,} of the {len(drawn):,} came out so", file=sys.stderr)
    report_seed(options, settings)
