"""Read the places of KML and GPX, which map programs and GPS receivers write."""

import re
from collections.abc import Iterator
from xml.etree import ElementTree

from . import geography, limits
from .table import Row, Table
from .wording import left_out

_MOST_TAGS = 2_000_000
_PROLOG = r"(?:\s++|<\?.*?\?>|<!--.*?-->)*+"
_DECLARATION = re.compile(r"<\?xml\s[^<>]*+>")


def is_markup(text: str) -> bool:
    """Whether `text` starts as XML does."""
    return bool(re.match(rf"\s*+<(?:\?xml|!--)|{_PROLOG}<(?:!DOCTYPE )?(?:\w+:)?(?:kml|gpx)\b", text, re.S))


def read_markup(text: str) -> Table:
    """The table of the placemarks or waypoints in the XML `text`, with their names, or a ValueError."""
    limits.check(text.count("<"), _MOST_TAGS, "tags")
    if re.match(f"{_PROLOG}<!DOCTYPE", text, re.S):  # its entities can unpack without bound
        raise ValueError("this XML has a DOCTYPE, which KML and GPX do not; delete it, or save the points as CSV")
    try:
        root = ElementTree.fromstring(_DECLARATION.sub("", text, count=1))  # it is an error after a comment
    except ElementTree.ParseError as error:
        raise ValueError(f"this is not valid XML: {error}") from error
    features = [*root.iterfind(".//{*}Placemark"), *root.iterfind("{*}wpt")]
    rows, others = [], []
    for number, feature in enumerate(features, 1):
        found = [Row(number, [*place, feature.findtext("{*}name", "").strip()]) for place in _places(feature)]
        rows += found
        if not found:
            others.append(number)
    if not rows:
        raise ValueError("this is XML with no KML placemarks or GPX waypoints that are points; save the points as CSV")
    notes = left_out(others, "feature", "with no point")
    return Table(["longitude", "latitude", "name"], rows, "feature", notes, coordinates=(0, 1), system=geography.WGS84)


def _places(feature: ElementTree.Element) -> Iterator[list[str]]:
    if "lon" in feature.attrib:
        yield [feature.get(axis, "").strip() for axis in ("lon", "lat")]
    for point in feature.iterfind(".//{*}Point"):
        yield [word.strip() for word in f"{point.findtext('{*}coordinates', '')},".split(",")[:2]]
