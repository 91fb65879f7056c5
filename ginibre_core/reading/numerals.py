"""Real and complex numbers as they are written in files."""

import math
import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from ..arrays import Complexes, Reals
from .errors import UnclearInput
from .wording import quoted

_LONGEST = 120
_MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "none", "missing", "-", "--", "?", "."}
_GAPS = " '’\u00a0\u202f\u2009"
_FULL_WIDTH = re.compile("[\uff01-\uff5e]")
_TIDY = str.maketrans({"−": "-", "–": "-", "d": "e", "D": "e", "°": None} | dict.fromkeys(_GAPS))


def _grammar(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{thousands}{_GAPS}]\d{{3}})+)"
    return re.compile(rf"'?[-+−–]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[ed][-+−]?\d+|°)?", re.A | re.I)


_WITH_POINT, _WITH_COMMA = _grammar(".", ","), _grammar(",", ".")
_SIZE = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[ef][-+]?\d+)?"
_PLAIN = re.compile(rf"[-+]?{_SIZE}", re.A | re.I)
_UNIT = r"\*?(?:im|i|j)"
_COMPLEX = re.compile(rf"\(?(?:([-+]?{_SIZE})(?=[-+]))?(\+-|[-+]?)({_SIZE})?{_UNIT}\)?", re.A | re.I)
_SPACED_SIGN = re.compile(rf"(?<=[\d.]) *([-+−]) *(?={_SIZE}{_UNIT}\b)", re.A | re.I)
_WKT_POINT = re.compile(
    r"(?:SRID=(?P<system>\d+);)?(?:MULTI)?POINT ?(?P<extra>Z?M?) *\(+ *(?P<x>[-+\d.e]+) +(?P<y>[-+\d.e]+)"
    r"(?: +(?P<third>[-+\w.]+))?(?: +[-+\w.]+)? *\)+",
    re.A | re.I,
)
_PART = r"\d{1,3}+(?:[.,]\d++)?"
_ANGLE = re.compile(
    rf"(?P<before>[-−NSEW])? ?(?P<degrees>{_PART}) ?[°º˚d: ] ?"
    rf"(?:(?P<minutes>{_PART}) ?['’′m:]? ?(?:(?P<seconds>{_PART}) ?(?:[\"”″s]|''|’’)? ?)?)?(?P<after>[NSEW])?",
    re.A,
)


def is_missing(cell: str) -> bool:
    """Whether `cell` is empty or a word such as NA."""
    return cell.lower() in _MISSING


def is_real(cell: str) -> bool:
    """Whether `cell` is a real number, with either decimal mark, or an angle."""
    cell = _standard(cell)
    return bool(_WITH_POINT.fullmatch(cell) or _WITH_COMMA.fullmatch(cell)) or _angle(cell) is not None


def is_complex(cell: str) -> bool:
    """Whether `cell` is a number with an imaginary part, or a WKT point."""
    return _complex_parts(cell) is not None


def is_number(cell: str) -> bool:
    """Whether `cell` is real or complex."""
    return is_real(cell) or is_complex(cell)


def is_garbled(cell: str) -> bool:
    """Whether `cell` has digits but is no number, as “ca. 3” and “1.5 m” are not."""
    return any(map(str.isdigit, cell)) and not is_number(cell) and not cell.startswith("#")  # as #DIV/0! is missing


def wkt_point(cell: str) -> re.Match[str] | None:
    """The parts of a cell such as `POINT (1 2)`, or None. Such a cell counts as the complex number 1+2i."""
    match = _WKT_POINT.fullmatch(" ".join(cell[:_LONGEST].split()))
    return match if match and _PLAIN.fullmatch(match["x"]) and _PLAIN.fullmatch(match["y"]) else None


def hemisphere(cell: str) -> str:
    """The letter N, S, E or W of a `cell` that is an angle, or ""."""
    return "".join(letter for letter in cell if letter in "NSEW") if _angle(cell) is not None else ""


def closed_up(text: str) -> str:
    """`text` with `1 + 2i` as `1+2i`, so that splitting at spaces keeps it whole."""
    return _SPACED_SIGN.sub(r"\1", text)


def real(cell: str) -> float:
    """The number in a `cell` read alone, where a lone comma or point marks the decimals. NaN if there is none."""
    cell = _standard(cell)
    return _real(cell, decimal_comma="." not in cell)


def reals(cells: Sequence[str], decimal_comma: bool) -> Reals:
    """The cells as numbers, NaN for the rest.

    Where they leave the meaning of a comma open, it marks decimals if `decimal_comma`, or else raises `UnclearInput`.
    """
    cells = [_standard(cell) for cell in cells]
    commas = [cell for cell in cells if "," in cell and (_WITH_POINT.fullmatch(cell) or _WITH_COMMA.fullmatch(cell))]
    if not commas:
        return np.array([_real(cell, decimal_comma=False) for cell in cells])
    surely_comma = not all(_WITH_POINT.fullmatch(cell) for cell in commas)
    surely_point = any(_WITH_POINT.fullmatch(cell) and not _WITH_COMMA.fullmatch(cell) for cell in cells)
    if surely_comma and surely_point:
        return np.array([real(cell) for cell in cells])
    if surely_comma or surely_point:
        return np.array([_real(cell, surely_comma) for cell in cells])
    # Every comma has three digits after it. Beside 567, 1,234 is a whole number; beside 0 and 5,678 it need not be.
    are_whole = any(re.fullmatch(r"-?[1-9]\d\d", cell) for cell in cells)
    if not (are_whole or decimal_comma) or any("." in cell and is_real(cell) for cell in cells):
        first = commas[0]
        raise UnclearInput(
            f"the comma in {quoted(first)} could mark decimals or thousands; "
            f"write that one number as {quoted(first + '0')} for decimals, or as {quoted(first + '.0')} for thousands"
        )
    return np.array([_real(cell, not are_whole) for cell in cells])


def complexes(cells: Sequence[str]) -> Complexes:
    """The cells as complex numbers, NaN for the rest."""
    return np.array([_complex(cell) for cell in cells], dtype=complex)


def _complex_parts(cell: str) -> tuple[str, str] | None:
    if len(cell) > _LONGEST or not cell.endswith(("i", "j", "m", "I", "J", ")")):
        return None
    if point := wkt_point(cell):
        return point["x"], point["y"]
    match = _COMPLEX.fullmatch(closed_up(cell).replace("−", "-"))
    if not match or not (match[1] or match[3]):
        return None
    return match[1] or "0", match[2][-1:] + (match[3] or "1")


def _complex(cell: str) -> complex:
    if parts := _complex_parts(cell):
        return complex(*(float(part.lower().replace(",", ".").replace("f", "e")) for part in parts))
    return real(cell)


def _real(cell: str, decimal_comma: bool) -> float:
    """`decimal_comma` settles only the cells that could be read either way."""
    for comma in (decimal_comma, not decimal_comma):
        if (_WITH_COMMA if comma else _WITH_POINT).fullmatch(cell):
            digits = cell.replace(".", "").replace(",", ".") if comma else cell.replace(",", "")
            return float(digits.translate(_TIDY))
    return math.nan if (angle := _angle(cell)) is None else angle


def _angle(cell: str) -> float | None:
    """Degrees, minutes and seconds, such as 50°49'12"N or 0 8 15 W, in decimal degrees."""
    if not (match := _ANGLE.fullmatch(cell)) or (match["before"] and match["after"]):
        return None
    side = match["before"] or match["after"] or ""
    words = [word.replace(",", ".") for word in match.group("degrees", "minutes", "seconds") if word]
    # With no degree sign, 12:30:05 is a time and 12 N a force.
    is_marked = not set("°º˚").isdisjoint(cell) or (side.isalpha() and len(words) > 1)
    if not is_marked or any("." in word for word in words[:-1]) or any(float(word) > 60 for word in words[1:]):
        return None
    size = sum(float(word) / 60**place for place, word in enumerate(words))
    return -size if side in ("-", "−", "S", "W") else size


def _standard(cell: str) -> str:
    """Full-width digits as plain ones, and a spreadsheet's negatives (1.5) and 1.5- as -1.5."""
    if len(cell) > _LONGEST:
        return ""
    if not cell.isascii() and _FULL_WIDTH.search(cell):
        cell = unicodedata.normalize("NFKC", cell)
    if cell.endswith("-"):
        return f"-{cell[:-1]}"
    return f"-{cell[1:-1]}" if cell.startswith("(") and cell.endswith(")") else cell
