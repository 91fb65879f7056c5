import gzip
import json
import re
from pathlib import Path

import numpy as np
import pyproj
import pytest

from ginibre_core import Circle, Polygon, Rectangle, UnclearInput, read_points
from ginibre_core.reading import read_window

OUTER, HOLE = [(0, 0), (9, 0), (9, 8), (0, 6)], [(1, 1), (3, 1), (2, 4)]
RINGS = [[*ring, ring[0]] for ring in (OUTER, HOLE)]
WKT = "POLYGON ((0 0, 9 0, 9 8, 0 6, 0 0), (1 1, 3 1, 2 4, 1 1))"
DEGREES = np.random.default_rng(0).uniform((9, 59), (11, 61), (500, 2))


def rows(ring, extra=""):
    return "".join(f"{x},{y}{extra}\n" for x, y in ring)


def geojson(kind, coordinates):
    feature = {"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}}
    return json.dumps({"type": "FeatureCollection", "features": [feature]})


MASTS = read_points(f"lon,lat\n{rows(DEGREES)}".encode())
TREES = read_points(b"x,y\n1,2\n3,4")


@pytest.mark.parametrize(
    ("text", "window"),
    [
        ("-1,1,0,2.5", Rectangle(-1, 1, 0, 2.5)),
        ("(-1; 1; 0; 2,5)", Rectangle(-1, 1, 0, 2.5)),
        ("[ -1 1 0 25e-1 ]", Rectangle(-1, 1, 0, 2.5)),
        ("circle:-1,0,2.5", Circle(-1, 0, 2.5)),
        (" Circle: (-1, 0, 2.5)", Circle(-1, 0, 2.5)),
        (None, None),
    ],
)
def test_a_typed_window(text, window):
    assert read_window(text, TREES, locate=Path) == (window, ())


OUTLINES = {
    "WKT": WKT,
    "WKT in a table": f'WKT,name\n"MULTI{WKT.replace("((", "(((")})",plot (a)\n',
    "WKT with heights": re.sub(r"(\d \d)", "\\1 5\n", WKT).replace("N (", "N Z ("),
    "GeoJSON": geojson("Polygon", RINGS),
    "GeoJSON of one part": geojson("MultiPolygon", [RINGS]),
    "closed rings": rows(RINGS[0]) + rows(RINGS[1]),
    "a blank line": f"x,y\n{rows(OUTER)}\n{rows(HOLE)}",
    "a row of NaN": f"{rows(OUTER)}NaN,NaN\n{rows(HOLE)}",
    "a round shape by its vertices": f"x,y,name\n{rows(RINGS[0] + RINGS[1], ',ellipse')}",
    "a column, hole first": f"x,y,id\n{rows(HOLE, ',2')}{rows(OUTER, ',1')}",
}


@pytest.mark.parametrize("text", OUTLINES.values(), ids=OUTLINES)
def test_an_outline_with_a_hole(text):
    assert read_window(text.encode(), TREES).window == Polygon(OUTER, [HOLE])


def test_text_opens_a_file_only_through_locate(tmp_path):
    (path := tmp_path / "2020 plot.csv.gz").write_bytes(gzip.compress(f"Plot\n{rows(OUTER)}".encode()))
    expected = Polygon(OUTER), ("In 2020 plot.csv.gz: Left out 1 line above the table: line 1.",)
    assert read_window(path) == read_window(path.name, locate=tmp_path.joinpath) == expected
    with pytest.raises(ValueError, match="give four numbers"):
        read_window(str(path))


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("", "four numbers"),
        ("0,1,1,0", "Y0 < Y1"),
        ("circle:0,0,-1", "R > 0"),
        ("circle:0,0", "circle:X,Y,R"),
        ("degrees:0,1,0,1", "these were taken as lengths"),
        ("km:0,1,0,1", "these were taken as lengths"),
        (f"{WKT}\n{WKT}".encode(), "the outline: this holds 2 whole polygons"),
        (WKT[:-9].encode(), "0 whole polygons"),
        (WKT.replace("9 8", "9 a").encode(), "two numbers, not “9 a”"),
        (geojson("MultiPolygon", [RINGS, RINGS]).encode(), "2 whole polygons"),
        (geojson("Point", [1, 2]).encode(), "0 whole polygons"),
        (geojson("Polygon", [[1, 2]]).encode(), "two numbers"),
        (b"0,0\n1,1\n1,0\n0,1", "cross"),
        (b"0,0\n1,0\n1,\n1,1\n0,1", "line 3 is not a vertex"),
        (b"0,0\n1,0\n1,1\n\n5,5\n6,5\n6,6", "second outline starts at line 5"),
        (b"0,0,5\n1,0,7\n1,1,2", "label two of them x and y"),
        (b"x,y\n0,0\n1,0\n#DIV/0!,2\n1,1\n0,1", "line 4 is not a vertex"),
        (f"x,y,shape-type\n{rows(OUTER, ',ellipse')}".encode(), "an ellipse.*circle:X,Y,R"),
        (f"axis-0,axis-1,index,shape-type\n{rows(OUTER, ',0,ellipse')}".encode(), "an ellipse.*circle:X,Y,R"),
    ],
    ids=range(19),
)
def test_a_wrong_window_is_refused(source, message):
    with pytest.raises(ValueError, match=message):
        read_window(source, TREES)


def test_an_outline_in_pixels_for_points_in_micrometres_is_refused():
    cells = read_points(b"x (um),y (um)\n1,2\n3,4")
    with pytest.raises(UnclearInput, match="it is in px and the points are in um"):
        read_window(f"x (px),y (px)\n{rows(OUTER)}".encode(), cells)
    assert read_window(f"x (microns),y (microns)\n{rows(OUTER)}".encode(), cells).window == Polygon(OUTER)


BOX = [(9.5, 59.25), (10.75, 59.25), (10.75, 60.5), (9.5, 60.5)]


@pytest.mark.parametrize(
    ("source", "unit"),
    [
        ("degrees:9.5,10.75,59.25,60.5", None),
        ("9.5,10.75,59.25,60.5", "degrees"),
        (rows(BOX).encode(), "degrees"),
        (f"lat,lon\n{rows((y, x) for x, y in BOX)}".encode(), None),
        (geojson("Polygon", [BOX]).encode(), None),
    ],
    ids=range(5),
)
def test_a_box_in_degrees_has_its_points_and_its_area_on_the_sphere(source, unit):
    window, (note,) = read_window(source, MASTS, unit=unit)
    assert np.array_equal(window.contains(MASTS.points), ((BOX[0] < DEGREES) & (BOX[2] > DEGREES)).all(axis=1))
    zone = np.ptp(np.sin(np.radians([59.25, 60.5])))
    assert window.area == pytest.approx(6371.0072**2 * np.radians(1.25) * zone, rel=1e-6)
    assert "taken in degrees" in note


def test_an_outline_across_the_date_line():
    reading = read_points(b"lon,lat\n179.5,0\n-179.5,0\n178,0")
    window, _ = read_window(b"lon,lat\n179,-1\n-179,-1\n-179,1\n179,1", reading)
    assert window.contains(reading.points).tolist() == [True, True, False]


def test_a_circle_has_its_centre_in_degrees_and_its_radius_in_km():
    window, _ = read_window(f"degrees:circle:{DEGREES[7, 0]},{DEGREES[7, 1]},5", MASTS)
    assert (window.centre, window.radius) == (pytest.approx(MASTS.points[7]), 5)


def test_kilometres_are_the_default_unless_degrees_would_hold_more():
    assert read_window("-20,20,-30,30", MASTS).window == Rectangle(-20, 20, -30, 30)
    with pytest.raises(UnclearInput, match="in degrees would hold 500; write “degrees:9,11,59,61” or “km:9,11,59,61”"):
        read_window("9,11,59,61", MASTS)
    assert read_window("km:9,11,59,61", MASTS) == (Rectangle(9, 11, 59, 61), ())
    with pytest.raises(ValueError, match="latitude 95"):
        read_window("degrees:9,11,59,95", MASTS)


@pytest.mark.parametrize(("code", "message"), [(3857, "Pseudo-Mercator"), (99999, "unknown map system")])
def test_an_outline_in_another_map_system_is_not_taken_as_kilometres(code, message):
    named = json.loads(geojson("Polygon", RINGS)) | {"crs": {"properties": {"name": f"EPSG:{code}"}}}
    for text in (json.dumps(named), f"SRID={code};{WKT}"):
        with pytest.raises(ValueError, match=f"{message}.*degrees in no named map system"):
            read_window(text.encode(), MASTS)
        assert read_window(text.encode(), TREES) == (Polygon(OUTER, [HOLE]), ())


def in_system(code, places):
    return read_points("\n".join(f"SRID={code};POINT ({z.real} {z.imag})" for z in places).encode())


def outline_in(code, corners):
    return f"SRID={code};POLYGON (({', '.join(f'{z.real} {z.imag}' for z in corners)}))".encode()


SQUARE = np.array([0, 1, 1 + 1j, 1j])
LATTICE = (np.arange(0.05, 1, 0.1) + 1j * np.arange(0.05, 1, 0.1)[:, None]).ravel()
OSLO = 500_000 + 6_600_000j


def test_an_outline_is_moved_to_the_datum_of_its_points():
    # In southern Norway, ED50's UTM coordinates are about 81 m east and 206 m north of WGS 84's.
    reading = in_system(23032, OSLO + 1000 * LATTICE)
    window, (note,) = read_window(outline_in(32632, OSLO + 1000 * SQUARE - 81 - 206j), reading)
    assert window.centre == pytest.approx(OSLO + 500 + 500j, abs=5)
    assert window.area == pytest.approx(1e6, rel=1e-4)
    assert re.search("transformed from “WGS 84 / UTM.* to “ED50", note)


def mercator(degrees):
    return 6378137 * (np.radians(degrees.real) + 1j * np.arcsinh(np.tan(np.radians(degrees.imag))))


def test_a_flat_outline_for_points_in_degrees_and_the_other_way_round():
    places, corners = 10 + 60j + LATTICE, 10 + 60j + SQUARE / 2
    inside = (places.real < 10.5) & (places.imag < 60.5)
    plain = geojson("Polygon", [[[z.real, z.imag] for z in corners]]).encode()
    for reading, outline in [
        (in_system(4326, places), outline_in(3857, mercator(corners))),
        (in_system(3857, mercator(places)), outline_in(4326, corners)),
        (in_system(3857, mercator(places)), plain),
    ]:
        assert np.array_equal(read_window(outline, reading).window.contains(reading.points), inside)
    assert read_window(plain, reading).window.area == pytest.approx(Polygon(mercator(corners)).area)


@pytest.mark.parametrize(
    ("code", "size", "message"),
    [(32632, 10, "“WGS 84 / UTM.*“ED50.*no known transformation"), (99999, 1000, "unknown map system “99999”.*“ED50")],
    ids=["points a metre apart", "unknown"],
)
def test_an_outline_that_cannot_be_placed_closely_enough_is_refused(code, size, message):
    with pytest.raises(UnclearInput, match=message):
        read_window(outline_in(code, OSLO + size * SQUARE), in_system(23032, OSLO + size * LATTICE))


def test_an_outline_in_degrees_is_refused_for_lengths_that_it_does_not_hold():
    with pytest.raises(UnclearInput, match=r"“WGS 84.* and the points are lengths in no named map system"):
        read_window(geojson("Polygon", [BOX]).encode(), TREES)


def test_no_grid_is_fetched_whatever_pyproj_was_told(monkeypatch):
    allowed, make = [True], pyproj.Transformer.from_crs

    def watched(*arguments, **options):
        assert not allowed[-1]
        return make(*arguments, **options)

    monkeypatch.setattr(pyproj.Transformer, "from_crs", watched)
    monkeypatch.setattr(pyproj.network, "is_network_enabled", lambda: allowed[-1])
    monkeypatch.setattr(pyproj.network, "set_network_enabled", allowed.append)
    read_window(outline_in(32632, OSLO + 1000 * SQUARE), in_system(23032, OSLO + 1000 * LATTICE))
    assert allowed == [True, False, True]


def test_a_ripley_file_gives_its_window_in_the_units_of_its_points():
    data = b"3\nSAPLINGS\n0 96 0 100 10\n1 99\n50 2\n95 40\n"
    reading = read_points(data)
    assert (reading.points.tolist(), reading.rows) == ([1 + 99j, 50 + 2j, 95 + 40j], (4, 5, 6))
    assert "scale factor of 10" in reading.notes[2]
    assert read_window(None, reading) == (
        Rectangle(0, 96, 0, 100),
        ("No window was given, so the file's own was used.",),
    )
    assert read_window("0,50,0,50", reading) == (Rectangle(0, 50, 0, 50), ())
    assert read_points(data, columns=(2, 1)).window is None
    with pytest.raises(UnclearInput, match="promises 3 points"):
        read_points(data[:-6])
