import json

import numpy as np
import pytest

from ginibre_core import read_points


def table(longitude, latitude, header="lon,lat"):
    return "\n".join([header, *(f"{a},{b}" for a, b in zip(longitude, latitude, strict=True))]).encode()


def feature(kind, coordinates, **properties):
    return {"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}, "properties": properties}


@pytest.mark.parametrize("centre", [(-0.1, 50.8), (151, -34), (180, 10), (0, 89.7)])
def test_distances_are_those_of_the_haversine_formula(centre):
    longitude, latitude = (centre + np.random.default_rng(0).uniform(-0.3, 0.3, (20, 2))).T
    reading = read_points(table((longitude + 180) % 360 - 180, latitude))
    a, b = np.radians([longitude, latitude])
    haversine = np.sin((b - b[:, None]) / 2) ** 2 + np.cos(b) * np.cos(b[:, None]) * np.sin((a - a[:, None]) / 2) ** 2
    assert reading.unit == "km"
    assert np.abs(reading.points - reading.points[:, None]) == pytest.approx(
        2 * 6371 * np.arcsin(np.sqrt(haversine)), rel=1e-4
    )


@pytest.mark.parametrize("header", ["Lat,Lng", "decimalLatitude,decimalLongitude", "site_lat (°),site_long (°)"])
@pytest.mark.parametrize("columns", [None, (1, 2)])
def test_east_is_x_whichever_column_comes_first(header, columns):
    west, east = read_points(table([0, 0], [10, 11], header), columns=columns).points
    assert east - west == pytest.approx(111.195, abs=1e-3)


def test_a_large_region_is_noted_and_the_whole_globe_refused():
    assert "changes distances by up to 4%" in read_points(table([-30, 30], [0, 0])).notes[-1]
    with pytest.raises(ValueError, match="too far for a flat map"):
        read_points(table([0, 1, 170], [0, 0, 0]))
    with pytest.raises(ValueError, match=r"line 3 has longitude 5 and latitude 95"):
        read_points(table([0, 5], [0, 95]))


@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        ("X,Y\n10,60\n11,61", True),
        ("lat,lon\n60,10\n61,11", True),
        ("POINT (10 60)\nPOINT (11 61)", True),
        ("SRID=4326;POINT (10 60)\nSRID=4326;POINT (11 61)", None),
    ],
)
def test_other_ways_to_say_that_they_are_degrees(text, degrees):
    reading = read_points(text.encode(), degrees=degrees)
    assert np.array_equal(reading.points, read_points(table([10, 11], [60, 61])).points)
    assert read_points(text.encode(), degrees=False).points.tolist() == [10 + 60j, 11 + 61j]


@pytest.mark.parametrize(
    "text",
    [
        """lon,lat,a,b\n0°7'30"W,50°45'00"N,1,2\n1°0'0"E,51°30'36.0"N,3,4""",
        """50°45'N 0°7.5'W\n51°30.6'N 1°0'E""",
        "lat;lon\nN 50° 45′ 0″;W 0° 7′ 30″\nN 51° 30′ 36,0″;E 1° 0′ 0″",
        "50 45 00 N,0 07 30 W\n51:30:36N,1d0m0sE",
        "lon\tlat\n-0°7'30''\t50°45'\n1°\t51.51°",
        "a,b\n50.75° N,0.125° W\n51.51° N,1° E",
    ],
    ids=range(6),
)
def test_degrees_minutes_and_seconds(text):
    assert read_points(text.encode()).points == pytest.approx(read_points(table([-0.125, 1], [50.75, 51.51])).points)


def test_times_and_forces_are_no_angles():
    assert read_points(b"t,f,a,b\n12:30:05,12 N,1,2\n12:31:00,3 N,3,4").available == ("a", "b")


FEATURES = [
    feature("Point", [1, 50, 12.5], net="a", x=7, y=8),
    feature("LineString", [[0, 0], [1, 1]], net="a"),
    feature("MultiPoint", [[1.1, 50], [1, 50.1]], net="b"),
    {"type": "Feature", "geometry": None, "properties": None},
]
COLLECTION = {"type": "FeatureCollection", "features": FEATURES}


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(COLLECTION),
        json.dumps(FEATURES),
        "\n".join(map(json.dumps, FEATURES)),
        f"```json\n// masts\n{json.dumps(COLLECTION)}\n```\n",
    ],
    ids=["collection", "list", "one a line", "pasted"],
)
def test_geojson_gives_what_a_table_of_degrees_gives(text):
    reading = read_points(text.encode())
    assert np.array_equal(reading.points, read_points(table([1, 1.1, 1], [50, 50, 50.1])).points)
    assert "Left out 2 features with no point: features 2 and 4." in reading.notes
    assert len(read_points(text.encode(), where=("net", "b")).points) == 2


def in_system(name):
    return json.dumps(COLLECTION | {"crs": {"type": "name", "properties": {"name": name}}}).encode()


@pytest.mark.parametrize(
    ("code", "unit"), [(4326, "km"), (4490, "km"), (6668, "km"), (6318, "km"), (4647, ""), (4087, ""), (27700, "")]
)
def test_the_map_system_says_whether_to_project(code, unit):
    names = ["EPSG:", "urn:ogc:def:crs:EPSG::", "urn:ogc:def:crs:EPSG:6.6:", "http://www.opengis.net/def/crs/EPSG/0/"]
    wkt = f"SRID={code};POINT (1 50)\nSRID={code};POINT (2 51)".encode()
    for data in [wkt, *(in_system(f"{name}{code}") for name in names)]:
        reading = read_points(data)
        assert (reading.unit, reading.points[0] == 1 + 50j) == (unit, not unit)


def test_crs84_is_in_degrees():
    assert read_points(in_system("urn:ogc:def:crs:OGC:1.3:CRS84")).unit == "km"


@pytest.mark.parametrize("data", [in_system("EPSG:99999"), in_system("+proj=longlat"), b"SRID=99999;POINT (1 50)"])
def test_an_unknown_map_system_is_asked_about(data):
    with pytest.raises(ValueError, match=r"(?s)map system .* say whether they are degrees or lengths.*degrees="):
        read_points(data)
    assert [read_points(data, degrees=degrees).unit for degrees in (True, False)] == ["km", ""]


def test_points_in_two_map_systems_are_refused():
    with pytest.raises(ValueError, match=r"some points are in “ED50.* and some in “WGS 84"):
        read_points(b"SRID=23032;POINT (500000 6600000)\nSRID=32632;POINT (500000 6600100)")


def test_numbers_off_the_globe_settle_an_unknown_map_system():
    reading = read_points(b"SRID=99999;POINT (1000 5000)")
    assert reading.notes[-1] == "The file's map system is “99999”, so its coordinates were taken as lengths."


@pytest.mark.parametrize(
    "text", ["[[1, 2], [3, 4]]", '[{"y": 2, "x": 1}, {"x": 3, "y": 4}]', '{"x": [1, 3], "y": [2, 4]}']
)
def test_plain_json(text):
    assert read_points(text.encode()).points.tolist() == [1 + 2j, 3 + 4j]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (json.dumps(FEATURES[1]), "no Point"),
        (json.dumps(COLLECTION)[:-9], "line 1, column .* not valid JSON"),
        ("[" * 100_000, "nested too deeply"),
        ("{}", "no points"),
    ],
    ids=range(4),
)
def test_json_without_points_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        read_points(text.encode())
