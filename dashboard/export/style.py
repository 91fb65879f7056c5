"""The colours and the size of a picture."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from ..state import readers

LEAST_PIXELS, MOST_PIXELS = 200, 8_000
LEAST_INCHES, MOST_INCHES = 1, 25
LEAST_POINTS = 7  # of any text, at a size with a unit; journals ask for this

_PER_INCH = {"in": 1.0, "cm": 2.54, "mm": 25.4}
_LENGTH = r"(\d{1,9}(?:[.,]\d{1,9})?) ?(px|in|cm|mm)?"


class Colours(NamedTuple):
    """Named as in `static/page/base.css`."""

    back: str
    panel: str
    text: str
    muted: str
    line: str
    lit: str


LIGHT = Colours("#ffffff", "#f3f5f8", "#171b22", "#4d5664", "#c3cad4", "#dce9fc")
DARK = Colours("#14171c", "#1f242c", "#eef1f5", "#b1bac7", "#475060", "#22385a")


@dataclass(frozen=True)
class Size:
    """The `width` and the `height` that a picture must have."""

    width: float
    height: float
    in_pixels: bool
    """Otherwise in inches."""

    @classmethod
    def read(cls, text: str) -> "Size":
        """A size such as `1920x1080`, `12x8cm` or `6x4in`."""
        match = re.fullmatch(f"{_LENGTH} ?[x×] ?{_LENGTH}", " ".join(text.lower().split()), re.ASCII)
        if match and match[2] in (None, match[4]):
            sides = [float(match[group].replace(",", ".")) for group in (1, 3)]
            if match[4] in _PER_INCH:
                sides = [side / _PER_INCH[match[4]] for side in sides]
                if all(LEAST_INCHES <= side <= MOST_INCHES for side in sides):
                    return cls(sides[0], sides[1], in_pixels=False)
            elif all(LEAST_PIXELS <= side <= MOST_PIXELS and side.is_integer() for side in sides):
                return cls(sides[0], sides[1], in_pixels=True)
        raise readers.FieldError(
            f"size must be pixels, as in 1920x1080 ({LEAST_PIXELS} to {MOST_PIXELS:,} a side), or have a unit, as in "
            f"12x8cm, 120x80mm or 6x4in ({LEAST_INCHES} to {MOST_INCHES} inches a side), not {readers.shown(text)}"
        )

    def inches(self, dpi: float) -> tuple[float, float]:
        """The width and the height in inches, if an inch has `dpi` pixels."""
        return (self.width / dpi, self.height / dpi) if self.in_pixels else (self.width, self.height)
