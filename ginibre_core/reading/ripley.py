"""Read the .dat files of Ripley's R package spatial, which state their window."""

import re

from ..spaces.windows import Rectangle
from . import numerals
from .delimited import read_text
from .errors import UnclearInput
from .table import Table

# The count, a title, then X0 X1 Y0 Y1 and a scale factor, above rows of x and y.
_HEADER = re.compile(
    r"[ \t]*+(\d{1,9})[ \t]*+\n.*+\n((?:[ \t]*+\S++){5})[ \t]*+\n(?=\s*+\S++[ \t]++\S++[ \t]*+$)", re.M
)


def read_ripley(text: str) -> Table | None:
    """The table of the points in `text`, with their window, or None if it is not in this format."""
    if not (header := _HEADER.match(text)):
        return None
    *sides, scale = map(numerals.real, header[2].split())
    try:
        window = Rectangle(*sides)
    except ValueError:
        return None
    table = read_text("\n" * 3 + text[header.end() :])
    table.window = window
    table.notes.insert(0, f"Lines 1 to 3 are the header of a Ripley .dat file, whose window is {window}.")
    if scale != 1:
        # It divides the points and the window alike, so they agree as written.
        table.notes.insert(1, f"Lengths are as written, not divided by its scale factor of {scale:g}. β is the same.")
    if int(header[1]) != len(table.rows):
        raise UnclearInput(
            f"line 1 promises {int(header[1]):,} points, but the rows below it are {len(table.rows):,}; "
            "if the file is whole, mend that line"
        )
    return table
