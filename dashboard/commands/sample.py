"""Print one sample as CSV, in the order placed."""

import argparse
import sys
from pathlib import Path

from ginibre_core import sample

from .. import export
from ..export.points import csv_text
from .options import add_model_options, chosen_settings, report_seed
from .progress import progress_bar

EXAMPLE = "ginibre sample --model disc --radius 5 --seed 1"


def add_options(parser: argparse.ArgumentParser) -> None:
    add_model_options(parser)
    parser.add_argument(
        "--method",
        choices=["sequential", "matrix"],
        default="sequential",
        help="matrix takes eigenvalues (truncated models only)",
    )
    parser.add_argument("-o", "--output", type=Path, help="write a .csv file instead")


def run(options: argparse.Namespace) -> None:
    settings = chosen_settings(options)
    if options.output:
        export.check_destination(options.output, [".csv"])
    with progress_bar("points") as progress:
        text = csv_text(sample(settings.build(), settings.seed, options.method, progress=progress))
    if options.output:
        with export.replacing(options.output) as draft:
            draft.write_text(text, encoding="utf-8")
    else:
        sys.stdout.write(text)
    report_seed(options, settings)
