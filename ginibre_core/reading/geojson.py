"""Read the points or polygons of GeoJSON (RFC 7946), or the points of a plain JSON list of pairs or records."""

import json
import re
from collections.abc import Iterator
from typing import Any

from . import geography, limits
from .layout import find_table
from .table import Row, Table
from .wording import left_out

_START = re.compile(r'((?:\s*+(?://|#|```).*+){0,100}+[\s\x1e]*+)(?:(?:\[\s*+)?\{\s*+["}]|\[\s*+\[)')
_GAP = re.compile(r"[\s\x1e]*")
_CONTAINERS_PER_ROW = 10


def read_json(text: str) -> Table | None:
    """The table of the points in `text`, or None if it is not JSON after all. Raises ValueError if it has none."""
    if (items := _items(text)) is None:
        return None
    if all(isinstance(item, list) for item in items):
        return find_table([Row(n, [_cell(value) for value in item]) for n, item in enumerate(items, 1)], "item")
    if _is_geojson(items):
        return _geojson(items)
    if len(items) == 1 and isinstance(items[0], dict):
        items = _records(items[0]) or items
    return _with_properties([], [(Row(n, []), item) for n, item in enumerate(items, 1)], "item")


def read_polygons(text: str) -> tuple[list[list[list[list[str]]]], str] | None:
    """The polygons in `text` and their map system, which may be "", or None if it is not GeoJSON.

    A polygon is a list of rings, a ring a list of positions, and a position a list of cells.
    """
    if (items := _items(text)) is None or not _is_geojson(items):
        return None
    polygons = [polygon for feature in _features(items) for polygon in _coordinates(feature, "polygon")]
    cells = [[[list(map(_cell, _as_list(at))) for at in _as_list(ring)] for ring in rings] for rings in polygons]
    return cells, _system(items)


def _items(text: str) -> list[Any] | None:
    if not (start := _START.match(text)):
        return None
    # The lines before it stay, empty, so that an error names the right one.
    text = "\n" * start[1].count("\n") + text[start.end(1) :].rstrip().removesuffix("```")
    limits.check(text.count('"Point"'), limits.MAX_ROWS, "rows")
    limits.check((text.count("[") + text.count("{")) // _CONTAINERS_PER_ROW, limits.MAX_ROWS, "rows")
    limits.check(text.count(","), limits.MAX_CELLS, "cells")
    try:
        documents = list(_documents(text))
    except json.JSONDecodeError as error:
        if '"' not in text[:1000]:
            return None  # an array as NumPy prints it
        raise ValueError(f"line {error.lineno}, column {error.colno} is not valid JSON: {error.msg}") from error
    except RecursionError as error:
        raise ValueError("the JSON is nested too deeply to be a list of points") from error
    return documents[0] if isinstance(documents[0], list) else documents


def _documents(text: str) -> Iterator[Any]:
    """There are several if each feature has a line of its own."""
    decoder, position = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str), 0
    while (gap := _GAP.match(text, position)) and gap.end() < len(text):
        document, position = decoder.raw_decode(text, gap.end())
        yield document


def _records(document: dict[str, Any]) -> list[Any]:
    """One record a point, from an object that has one list a column."""
    lists = {key: value for key, value in document.items() if isinstance(value, list)}
    height = max(map(len, lists.values()), default=0)
    limits.check(height, limits.MAX_ROWS, "rows")
    full = {key: value for key, value in lists.items() if len(value) == height}
    return [{key: value[index] for key, value in full.items()} for index in range(height)]


def _is_geojson(items: list[Any]) -> bool:
    keys = {"features", "geometry", "geometries", "coordinates"}
    return any(isinstance(item, dict) and item.keys() & keys for item in items)


def _features(items: list[Any]) -> list[Any]:
    return [feature for item in items for feature in _list(item, "features") or [item]]


def _system(items: list[Any]) -> str:
    properties = _member(_member(items[0], "crs"), "properties")
    return _cell(_member(properties, "name") or _member(properties, "code"))


def _geojson(items: list[Any]) -> Table:
    found, others = [], []
    for number, feature in enumerate(_features(items), 1):
        positions = [[_cell(x), _cell(y)] for x, y, *_ in (at for at in _coordinates(feature, "point") if len(at) > 1)]
        found += [(Row(number, position), _member(feature, "properties")) for position in positions]
        if not positions:
            others.append(number)
    if not found:
        raise ValueError("the GeoJSON has no Point or MultiPoint; export points, such as the centres of its shapes")
    system = _system(items)
    flat = system and not geography.is_in_degrees(system)
    table = _with_properties(["x", "y"] if flat else ["longitude", "latitude"], found, "feature")
    table.coordinates, table.system = (0, 1), system or geography.WGS84
    table.notes += left_out(others, "feature", "with no point")
    return table


def _coordinates(feature: Any, kind: str) -> Iterator[list[Any]]:
    """Those of each point or each polygon in a feature."""
    waiting = [_member(feature, "geometry") or feature]
    while waiting:
        geometry = waiting.pop()
        waiting += _list(geometry, "geometries")[::-1]
        coordinates, found = _list(geometry, "coordinates"), _cell(_member(geometry, "type")).lower()
        yield from map(_as_list, {kind: [coordinates], f"multi{kind}": coordinates}.get(found, []))


def _with_properties(header: list[str], found: list[tuple[Row, Any]], place: str) -> Table:
    limits.check(len(found), limits.MAX_ROWS, "rows")
    # The points of a MultiPoint share one dictionary, which is looked through once.
    distinct = {id(properties): properties for _, properties in found if isinstance(properties, dict)}
    keys = list(dict.fromkeys(key for properties in distinct.values() for key in properties))
    limits.check(len(keys) * len(found), limits.MAX_CELLS, "cells")
    rows = [Row(n, cells + [_cell(_member(properties, key)) for key in keys]) for (n, cells), properties in found]
    return Table(header + [f"{key} (property)" if key in header else key for key in keys], rows, place)


def _member(value: Any, key: str) -> Any:
    return value.get(key) if isinstance(value, dict) else None


def _list(value: Any, key: str) -> list[Any]:
    return _as_list(_member(value, key))


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def _cell(value: Any) -> str:
    return value.strip() if isinstance(value, str) else json.dumps(value) if isinstance(value, bool) else ""
