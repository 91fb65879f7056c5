"""Estimate the repulsion β of the points in a file, and test the fit."""

import argparse
import csv
import re
import secrets
import sys

from ginibre_core import AmbiguousColumns, Reading, Rectangle, fit, limits, read_points
from ginibre_core.patterns.fitting import MAX_SIMULATIONS
from ginibre_core.patterns.reading import numerals
from ginibre_core.patterns.reading.limits import MAX_BYTES
from ginibre_core.patterns.reading.wording import quoted

from ..text.report import json_report, text_report
from .options import setting
from .progress import progress_bar

EXAMPLE = "ginibre fit trees.csv --window 0,96,0,100 --where species=pine"


def add_options(parser: argparse.ArgumentParser) -> None:
    # Before Python 3.14, argparse takes -1,1,-1,0 for an option, and has no public way to say that it is a value.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    parser.add_argument("file", metavar="FILE", help="a table of text, an .xlsx workbook or GeoJSON; - reads a pipe")
    parser.add_argument(
        "--window",
        type=_window,
        metavar="X0,X1,Y0,Y1",
        help="the rectangle in which points were looked for; for longitude and latitude, in km on the projected map "
        "(default: estimated from the points)",
    )
    parser.add_argument(
        "--columns", type=_columns, metavar="A,B", help="the columns of x and y, by label or by number from 1"
    )
    parser.add_argument("--where", type=_where, metavar="COLUMN=VALUE", help="keep only the rows with this value")
    parser.add_argument(
        "--simulations",
        type=_simulations,
        default=199,
        metavar="M",
        help=f"patterns drawn for each test, up to {MAX_SIMULATIONS:,}; 0 gives the estimate alone (default: 199)",
    )
    parser.add_argument("--seed", type=setting("seed"), metavar="S", help="default: a new one, which is reported")
    parser.add_argument("--json", action="store_true", help="print the report as JSON")


def run(options: argparse.Namespace) -> None:
    reading = _read(options)
    seed = secrets.randbelow(10**9) if options.seed is None else options.seed
    try:
        with progress_bar("terms") as progress:
            result = fit(reading.points, options.window, options.simulations, seed, progress=progress)
    except ValueError as error:
        # The cause may lie in the reading: the wrong columns, or a window in degrees for points in kilometres.
        raise ValueError(f"{error}. {' '.join(reading.notes)}") from error
    sys.stdout.write((json_report if options.json else text_report)(reading, result))
    if options.seed is None and options.simulations:
        print(f"ginibre: repeat this with --seed {seed}", file=sys.stderr)


def _read(options: argparse.Namespace) -> Reading:
    source = sys.stdin.buffer.read(MAX_BYTES + 1) if options.file == "-" else options.file
    try:
        return read_points(source, columns=options.columns, where=options.where)
    except AmbiguousColumns as error:
        raise ValueError(f"{error}; name your choice with --columns, by label or by number from 1") from error
    except OSError as error:
        raise ValueError(f"{options.file!r} cannot be read: {error.strerror}") from error


def _window(text: str) -> Rectangle:
    words = text.strip("()[] ").split(";" if ";" in text else "," if "," in text else None)
    try:
        x0, x1, y0, y1 = (numerals.real(word.strip()) for word in words)
        return Rectangle(x0, x1, y0, y1)
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"give four numbers X0,X1,Y0,Y1 with X0 < X1 and Y0 < Y1, such as 0,96,0,100, not {quoted(text)}"
        ) from None


def _columns(text: str) -> list[str]:
    words = next(csv.reader([" ".join(text.split())], skipinitialspace=True), [])
    if len(words) not in (1, 2) or not all(words):
        raise argparse.ArgumentTypeError(f"give two columns such as x,y or 2,3, or one complex one, not {quoted(text)}")
    return words


def _where(text: str) -> tuple[str, str]:
    column, equals, value = text.replace("==", "=", 1).partition("=")
    if not (column.strip() and equals):
        raise argparse.ArgumentTypeError(f"give COLUMN=VALUE, such as species=pine, not {quoted(text)}")
    return column, value


def _simulations(text: str) -> int:
    try:
        return limits.whole_number("simulations", float(text), 0, MAX_SIMULATIONS)
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"give a whole number from 0 to {MAX_SIMULATIONS:,}, not {quoted(text)}"
        ) from None
