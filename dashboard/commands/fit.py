"""Estimate the repulsion β of the points in a file, and test the fit."""

import argparse
import csv
import re
import secrets
import sys
from dataclasses import replace
from pathlib import Path

from ginibre_core import AmbiguousColumns, PooledPatterns, Reading, fit, limits, read_points
from ginibre_core.fitting.fit import MAX_SIMULATIONS
from ginibre_core.reading import WindowReading, read_window
from ginibre_core.reading.errors import ThirdCoordinate, UnclearDegrees
from ginibre_core.reading.limits import MAX_BYTES
from ginibre_core.reading.window import check_form
from ginibre_core.reading.wording import quoted

from ..your_points.report import json_report, text_report
from .options import setting, shell_word
from .progress import progress_bar

EXAMPLE = "ginibre fit trees.csv --window 0,96,0,100 --where species=pine"

_SAY_DEGREES = "Add --degrees if the points are longitude and latitude, in that order, or --no-degrees if they are not."


def add_options(parser: argparse.ArgumentParser) -> None:
    """Declare the command's options on `parser`."""
    # Before Python 3.14, argparse takes -1,1,-1,0 for an option, and has no public way to say that it is a value.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    parser.add_argument(
        "file", metavar="FILE", help="a table of text, .xlsx, GeoJSON, KML, GPX, .npy, .npz or .mat; - reads a pipe"
    )
    parser.add_argument(
        "--window",
        type=_window_text,
        metavar="WINDOW",
        help="where points were looked for: X0,X1,Y0,Y1, circle:X,Y,R or an outline file (.csv, .geojson, .wkt). For "
        "longitude and latitude it is in km on the projected map, unless it starts with degrees: or its file says "
        "degrees (default: a Ripley .dat file's own, or else estimated from the points)",
    )
    parser.add_argument(
        "--columns", type=_columns, metavar="A,B", help="the columns of x and y, by label or by number from 1"
    )
    parser.add_argument(
        "--where",
        type=_where,
        action="append",
        default=[],
        metavar="COLUMN=VALUE",
        help="keep only the rows with this value; repeat it to filter by more columns, or to keep more values of one",
    )
    parser.add_argument(
        "--degrees",
        action=argparse.BooleanOptionalAction,
        help="whether the columns are longitude and latitude, in that order (default: the file decides)",
    )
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
    """Fit the file that the parsed `options` name, and print the report. Raises ValueError to refuse them."""
    reading = _read(options)
    window, about = _window(options.window, reading)
    reading = replace(reading, notes=(*reading.notes, *about))
    seed = secrets.randbelow(10**9) if options.seed is None else options.seed
    try:
        with progress_bar("terms") as progress:
            result = fit(reading.points, window, options.simulations, seed, progress=progress)
    except ValueError as error:
        # The cause may lie in the reading: the wrong columns, or a window in degrees for points in kilometres.
        raise ValueError(f"{error}. {' '.join(reading.notes)}") from error
    sys.stdout.write((json_report if options.json else text_report)(reading, result))
    if options.seed is None and options.simulations:
        print(f"ginibre: repeat this with --seed {seed}", file=sys.stderr)


def _read(options: argparse.Namespace) -> Reading:
    source = sys.stdin.buffer.read(MAX_BYTES + 1) if options.file == "-" else options.file
    where: dict[str, list[str]] = {}
    for column, value in options.where:
        where.setdefault(column, []).append(value)
    try:
        return read_points(source, columns=options.columns, where=where, degrees=options.degrees)
    except AmbiguousColumns as error:
        raise ValueError(f"{error}; name your choice with --columns, by label or by number from 1") from error
    except PooledPatterns as error:
        first = shell_word(f"{error.column}={error.choices[0]}")
        raise ValueError(f"{error}; add --where {first} or the like, once for each that you want") from error
    except ThirdCoordinate as error:
        raise ValueError(f"{error}, with --columns") from error
    except UnclearDegrees as error:
        raise ValueError(f"{error}. {_SAY_DEGREES}") from error
    except OSError as error:
        raise ValueError(f"{options.file!r} cannot be read: {error.strerror}") from error


def _window(text: str | None, reading: Reading) -> WindowReading:
    try:
        return read_window(text, reading, locate=Path)
    except OSError as error:
        raise ValueError(
            f"--window {text!r} is not four numbers X0,X1,Y0,Y1 or circle:X,Y,R, "
            f"and cannot be read as an outline file: {error.strerror}"
        ) from error
    except ValueError as error:
        raise ValueError(f"{error}. {_SAY_DEGREES}" if reading.may_be_degrees else str(error)) from error


def _window_text(text: str) -> str:
    try:
        check_form(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return text


def _columns(text: str) -> list[str]:
    words = next(csv.reader([" ".join(text.split())], skipinitialspace=True), [])
    if len(words) not in (1, 2) or not all(words):
        raise argparse.ArgumentTypeError(f"give two columns such as x,y or 2,3, or one complex one, not {quoted(text)}")
    return words


def _where(text: str) -> tuple[str, str]:
    column, equals, value = text.replace("==", "=", 1).partition("=")
    if not (column.strip() and equals):
        raise argparse.ArgumentTypeError(f"give COLUMN=VALUE, such as species=pine, not {quoted(text)}")
    return column.strip(), value


def _simulations(text: str) -> int:
    try:
        return limits.whole_number("simulations", float(text), 0, MAX_SIMULATIONS)
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"give a whole number from 0 to {MAX_SIMULATIONS:,}, not {quoted(text)}"
        ) from None
