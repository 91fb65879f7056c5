"""How large a point file may be."""

MAX_BYTES = 50_000_000
MAX_ROWS = 200_000
MAX_COLUMNS = 1_000
MAX_CELLS = 5_000_000
MAX_UNPACKED_BYTES = 100_000_000  # an .xlsx file is a zip archive, and can unpack to a thousand times its size
MAX_WORKBOOK_CELLS = 1_500_000  # each is far slower to read than a cell of text
MAX_KINDS = 1_000  # a column with more distinct values is not offered as a kind of point

SPARE_ROWS = 1_000  # room for titles and comments when rows are counted before they are parsed
LAST_LINE = 2**20  # a spreadsheet's height, blank rows included


class TooLarge(ValueError):
    """The file is past one of these limits."""


def check(count: int, most: int, what: str, spare: int = 0) -> None:
    """Raise `TooLarge`, naming `what` was counted, if `count` is over `most` by more than `spare`."""
    if count > most + spare:
        raise TooLarge(f"a point file may have at most {most:,} {what}, and this one has more; save a part of it")
