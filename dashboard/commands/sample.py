"""Print one sample as CSV, in the order placed."""

import argparse
import math
import sys
from pathlib import Path

from ginibre_core import Model, limits, sample
from ginibre_core.models import Process
from ginibre_core.sampling.modes import mean_count
from ginibre_core.sampling.sampler import METHODS, default_method

from .. import export
from ..export.points import csv_text
from .options import add_model_options, chosen_settings, report_seed
from .progress import progress_bar

EXAMPLE = "ginibre sample --model disc --radius 5 --seed 1"

_SWEEP_WINS_CLEARLY = 4000  # points


def add_options(parser: argparse.ArgumentParser) -> None:
    """Declare the command's options on `parser`."""
    add_model_options(parser)
    parser.add_argument(
        "--method",
        choices=METHODS,
        help=f"default: sequential up to {limits.MAX_DENSE_POINTS:,} points, and beyond that sweep, which goes ring by "
        "ring and is faster for large samples; matrix takes eigenvalues (truncated models only)",
    )
    parser.add_argument("-o", "--output", type=Path, help="write a .csv file instead")


def run(options: argparse.Namespace) -> None:
    """Print or save the sample that `options` ask for."""
    settings = chosen_settings(options)
    if options.output:
        export.check_destination(options.output, [".csv"])
    model = settings.build()
    if options.method not in (None, "sequential") and not isinstance(model, Model):
        raise ValueError(f"--method {options.method} needs Ginibre's modes; leave it out for --model {settings.model}")
    _advise(options, model)
    with progress_bar("points") as progress:
        text = csv_text(sample(model, settings.seed, options.method, progress=progress))
    if options.output:
        with export.replacing(options.output) as draft:
            draft.write_text(text, encoding="utf-8")
    else:
        sys.stdout.write(text)
    report_seed(options, settings)


def _advise(options: argparse.Namespace, model: Process) -> None:
    if options.radius is not None and isinstance(model, Model) and math.isinf(model.rim):
        print(
            "ginibre: this model fills the plane, so --radius is ignored; "
            "--model truncated-disc keeps the points within a radius",
            file=sys.stderr,
        )
    if options.method is None and default_method(model) != "sweep" and mean_count(model) >= _SWEEP_WINS_CLEARLY:
        print(
            "ginibre: --method sweep is much faster at this size; it is exact too, but gives other points for a seed",
            file=sys.stderr,
        )
