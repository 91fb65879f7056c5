"""The cards of any view as one tidy CSV: a row for each plotted value."""

import csv
import math
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TextIO

from ginibre_core.process import Progress

from ..picture import look
from ..protocol.cards import Card, Chart, Picture
from .request import Request

COLUMNS = ("card", "title", "series", "label", "x_label", "y_label", "x", "y")
ENCODING = "utf-8-sig"  # without the byte-order mark, Excel garbles letters such as π

Row = tuple[str, str, str, str, Any, Any]  # the columns from `series` on


def write(request: Request, path: Path, progress: Progress) -> None:
    """Save the cards of `request` at `path`."""
    with path.open("w", encoding=ENCODING, newline="") as file:
        write_cards(request.cards, file, progress)


def write_cards(cards: dict[int, Card], file: TextIO, progress: Progress) -> None:
    """Write the header to `file`, then the rows of `cards`, each under its number."""
    file.write(",".join(COLUMNS) + "\n")
    writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    for done, (number, card) in enumerate(cards.items()):
        progress(done, len(cards))
        for *words, x, y in _rows(card):
            if math.isfinite(x) and math.isfinite(y):  # not a gap in a curve
                writer.writerow([number, *map(inert, [card.title, *words]), float(x), float(y)])


def inert(text: str) -> str:
    """Text that a spreadsheet will not take for a formula."""
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    return f"'{text}" if unicodedata.normalize("NFKC", text).lstrip().startswith(("=", "+", "-", "@")) else text


def _rows(card: Card) -> Iterator[Row]:
    if isinstance(card, Picture):
        for mark, x, y in zip(card.marks, card.x, card.y, strict=True):
            yield mark, "", "x", "y", x, y
    elif isinstance(card, Chart):
        for role, series in card.series.items():
            pairs = list(zip(series.x, series.y, strict=True))
            parts = {role: pairs}
            if look.SERIES.get(role, {}).get("kind") == "band":  # an outline: out along the bottom, back along the top
                half = len(pairs) // 2
                parts = {f"{role}_low": pairs[:half], f"{role}_high": pairs[half:][::-1]}
            for name, part in parts.items():
                for x, y in part:
                    yield name, series.label, card.x.label, card.y.label, x, y
