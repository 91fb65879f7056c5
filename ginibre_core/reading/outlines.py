"""Read the outline of a window, and its holes, from a file."""

import os
import re
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import Complexes
from . import columns, geography, numerals, validation
from .formats import opened, table_of_text
from .geojson import read_polygons
from .table import NoPoints, Table, cells_at
from .wording import listed, quoted

_WKT_START = re.compile(r"(?:SRID=(\d+);)?(?:MULTI)?POLYGON[ ZM]*+\s*+\(", re.I)
_WKT_POLYGON = re.compile(r"\(\s*+(\([^()]*+\)(?:\s*+,\s*+\([^()]*+\))*+)\s*+\)")
_WKT_RING = re.compile(r"\(([^()]*+)\)")
_ROUND = re.compile("ellipse|oval|circle", re.I)
_LEAST_VERTICES = 3
_ONE_PIECE = "a window is one outline with any holes inside it"


class Outline(NamedTuple):
    """A polygon in a file's own coordinates."""

    rings: list[Complexes]
    """The outer edge, and then each hole."""
    in_degrees: bool
    """Whether the file says that they are longitude and latitude."""
    notes: list[str]
    system: str = ""
    """The map system that the file names, if any."""
    is_geojson: bool = False
    unit: str = ""
    """The unit of length that its columns name, if any."""


def read_outline(source: os.PathLike[str] | bytes) -> Outline:
    """The one polygon in a file of GeoJSON, WKT or rows of vertices, given by its path or bytes; or a ValueError."""
    found = opened(source)
    if isinstance(found, Table):
        return _from_table(found)
    text, notes = found
    if geojson := read_polygons(text):
        polygons, system = geojson
    elif wkt := _WKT_START.search(text):
        rings = map(_WKT_RING.findall, _WKT_POLYGON.findall(text))
        polygons = [[[vertex.split() for vertex in ring.split(",")] for ring in polygon] for polygon in rings]
        system = (wkt[1] or "").lstrip("0")
    elif "<Polygon" in text:
        raise ValueError("this outline is in KML; export it as GeoJSON or WKT")
    else:
        return _from_table(table_of_text(text, notes))
    if len(polygons) != 1 or not (polygons[0] and all(polygons[0])):
        count = sum(bool(rings) and all(rings) for rings in polygons)
        raise ValueError(f"this holds {count:,} whole polygons, but {_ONE_PIECE}; save one polygon alone")
    outline = [np.array(list(map(_vertex, ring)), complex) for ring in polygons[0]]
    return Outline(outline, bool(geography.is_in_degrees(system) if system else geojson), [], system, bool(geojson))


def _vertex(cells: list[str]) -> complex:
    vertex = complex(*map(numerals.real, cells[:2]))
    if not 2 <= len(cells) <= 4 or not np.isfinite(vertex):
        raise ValueError(f"a vertex must be two numbers, not {quoted(' '.join(cells))}")
    return vertex


def _from_table(table: Table) -> Outline:
    # napari saves an ellipse as the four corners of its box.
    if 0 < sum(any(map(_ROUND.fullmatch, row.cells)) for row in table.rows) <= 4:
        raise ValueError(
            "this holds an ellipse or a circle, and not the vertices of its edge; "
            "give the window as circle:X,Y,R, or trace it as a polygon"
        )
    try:
        taken, in_degrees = columns.oriented(table, columns.evident(table, columns.usable(table), []))
    except columns.AmbiguousColumns as error:
        raise ValueError(f"the columns of numbers are {listed(error.choices)}; label two of them x and y") from None
    vertices = columns.points_in(table, table.rows, taken)
    is_vertex = np.isfinite(vertices)
    for index in np.flatnonzero(~is_vertex):
        row = table.rows[index]
        # A row with neither coordinate parts two rings, as in MATLAB. One vertex less would be another shape.
        if not all(numerals.is_missing(cells_at([row], position)[0]) for position in taken):
            raise ValueError(f"{table.place} {row.number} is not a vertex: {quoted(' '.join(row.cells))}")
    if not is_vertex.any():
        raise NoPoints
    rows, vertices = [row for row, kept in zip(table.rows, is_vertex, strict=True) if kept], vertices[is_vertex]
    # Where the file neither closes its rings nor leaves a gap between them, a column may number them.
    marks: list[list[int] | list[str]] = [
        [row.number - index for index, row in enumerate(rows)],
        *(cells_at(rows, position) for position in range(len(table.labels)) if position not in taken),
    ]
    cuts = _closings(vertices) or max(map(_changes, marks), key=len)
    rings = sorted(np.split(vertices, cuts), key=lambda ring: np.ptp(ring.real) + np.ptp(ring.imag), reverse=True)
    if not all(_bounds(np.append(rings[0], ring)) == _bounds(rings[0]) for ring in rings):
        raise ValueError(f"a second outline starts at {table.place} {rows[cuts[0]].number}, but {_ONE_PIECE}")
    unit = validation.common_unit([table.labels[position] for position in taken])
    return Outline(rings, in_degrees, table.notes, columns.map_system(table, taken), unit=unit)


def _closings(vertices: Complexes) -> list[int]:
    """Where a new ring starts because the last has come back to its first vertex."""
    cuts, places = [0], vertices.tolist()
    for index, (last, vertex) in enumerate(pairwise(places), 1):
        if last == places[cuts[-1]] != vertex and index - cuts[-1] > _LEAST_VERTICES:
            cuts.append(index)
    return cuts[1:]


def _changes(marks: list[int] | list[str]) -> list[int]:
    """Where the marks change, if every run of them is long enough to be a ring."""
    cuts = [index for index in range(1, len(marks)) if marks[index] != marks[index - 1]]
    return cuts if np.diff([0, *cuts, len(marks)]).min() >= _LEAST_VERTICES else []


def _bounds(ring: Complexes) -> tuple[float, ...]:
    return ring.real.min(), ring.real.max(), ring.imag.min(), ring.imag.max()
