"""What the label of a column says about it."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import product

_LONGITUDE = {"lon", "long", "lng", "longitude", "longitud", "longitudine", "längengrad"}
_LATITUDE = {"lat", "latitude", "latitud", "latitudine", "breitengrad"}
_AXES = [
    ({"x"}, {"y"}),
    (_LONGITUDE, _LATITUDE),
    ({"east", "easting", "eastings"}, {"north", "northing", "northings"}),
    ({"re", "real"}, {"im", "imag", "imaginary"}),
]
_ROW_NUMBERS = {"", "id", "fid", "objectid", "index", "row", "no", "nr", "number", "unnamed 0"}
_PATTERNS = {
    *("image", "frame", "slice", "slide", "fov", "roi", "file", "filename", "plot", "pattern"),
    *("t", "time", "timestep", "timepoint", "step", "snapshot"),
    *("sample", "replicate", "run", "trial", "seed", "simulation", "realisation", "realization"),
    *("rep", "sim"),
}
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_SYMBOLS = {"μm": "µm", "um": "µm", "microns": "µm", "metres": "m", "meters": "m", "pixels": "px"}
_LENGTHS = {"nm", "µm", "mm", "cm", "m", "km", "ft", "px", *_SYMBOLS}


def pairs(labels: Sequence[str]) -> list[tuple[int, int]]:
    """The positions of each two `labels` that name x and y together. Bare names such as X, Y shut out XM, YM."""
    found: dict[tuple[int, str], tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for position, label in enumerate(labels):
        words = _words(label)
        for (family, axes), axis in product(enumerate(_AXES), (0, 1)):
            if not axes[axis].isdisjoint(words):
                found[family, " ".join(word for word in words if word not in axes[axis])][axis].append(position)
    bare = [pair for (_, rest), sides in found.items() if not rest for pair in product(*sides)]
    return bare or [(x, y) for sides in found.values() for x, y in product(*sides) if x != y]


def is_longitude(label: str) -> bool:
    """Whether `label` names a longitude."""
    return not _LONGITUDE.isdisjoint(_words(label))


def is_latitude(label: str) -> bool:
    """Whether `label` names a latitude."""
    return not _LATITUDE.isdisjoint(_words(label))


def is_row_number(label: str) -> bool:
    """Whether `label` is empty or names an index."""
    return " ".join(_words(label)) in _ROW_NUMBERS


def is_pattern_name(label: str) -> bool:
    """Whether `label` suggests that its column tells images, times or trials apart."""
    return not _PATTERNS.isdisjoint(_words(label))


def third_axis(labels: Sequence[str], first: int, second: int) -> int | None:
    """The position among `labels` of the axis that the columns `first` and `second` leave out, such as z; or None."""
    one, other = set(_words(labels[first])), set(_words(labels[second]))
    axis = {"x", "y", "z"} - (one ^ other)
    for wanted in ((one & other) | axis, {"z"}):
        for position, label in enumerate(labels):
            if position not in (first, second) and set(_words(label)) == wanted:
                return position
    return None


def unit(label: str) -> str:
    """The unit of length in a `label` such as `x (m)`, `x [µm]` or `x_km`, or ""."""
    words = re.findall(r"[^\W_]+", label)
    return words[-1] if len(words) > 1 and words[-1] in _LENGTHS else ""


def symbol(unit: str) -> str:
    """The one spelling of a `unit` of length that has several."""
    return _SYMBOLS.get(unit, unit)


def is_length(cell: str) -> bool:
    """Whether `cell` is a number with a unit of length, such as `1.5 m`."""
    match = re.fullmatch(r"[-+−]?[\d.,]++ ?(\w+)", cell)
    return match is not None and match[1] in _LENGTHS


def _words(label: str) -> list[str]:
    text = _BRACKETED.sub(" ", label.removesuffix(unit(label)))
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)", " ", text).lower()
    text = re.sub(r"\b([xyz])(?=(?:coord\w*|pos\w*|loc\w*|cent\w*|[mcs])\b)", r"\1 ", text)
    return re.findall(r"[^\W_]+", text)
