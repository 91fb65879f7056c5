"""Read the places of KML and GPX, which map programs and GPS receivers write."""

from collections.abc import Iterator
from xml.etree import ElementTree

from . import limits
from .table import Row, Table
from .wording import left_out

_MOST_TAGS = 2_000_000


def read_markup(text: str) -> Table:
    """The table of the placemarks or waypoints in the XML `text`, with their names, or a ValueError."""
    limits.check(text.count("<"), _MOST_TAGS, "tags")
    try:
        # Neither format has a DOCTYPE, and its entities can unpack without bound.
        root = ElementTree.Element("") if "<!DOCTYPE" in text else ElementTree.fromstring(text.lstrip())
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
    return Table(["longitude", "latitude", "name"], rows, "feature", notes, coordinates=(0, 1))


def _places(feature: ElementTree.Element) -> Iterator[list[str]]:
    if "lon" in feature.attrib:
        yield [feature.get(axis, "").strip() for axis in ("lon", "lat")]
    for point in [*feature.iterfind("{*}Point"), *feature.iterfind("{*}MultiGeometry/{*}Point")]:
        yield [word.strip() for word in f"{point.findtext('{*}coordinates', '')},".split(",")[:2]]
