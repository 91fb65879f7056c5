import pickle

import numpy as np
import pandas as pd
import pytest

from ginibre_core import AmbiguousColumns, read_points
from ginibre_core.reading import limits

TREES = b"a,b,c,kind\n5,2,1,oak\n3,4,1.0,Elm\n7,6,0,oak\n"


def test_a_path_bytes_and_a_frame_give_the_same(tmp_path):
    frame = pd.DataFrame({"kind": ["a", "b"], "x [µm]": [0.1, 3], "y [µm]": [2, 4]})
    path = tmp_path / "cells.csv"
    frame.to_csv(path)
    for source in (path, str(path), path.read_bytes(), frame):
        reading = read_points(source)
        assert (reading.points.tolist(), reading.unit) == ([0.1 + 2j, 3 + 4j], "µm")
    assert read_points(path).name == "cells.csv"


def test_a_reading_stays_read_only_through_pickle():
    reading = pickle.loads(pickle.dumps(read_points(TREES, columns=("a", "b"))))
    assert (reading.columns, reading.available) == (("a", "b"), ("a", "b", "c"))
    reading.kinds.clear()
    assert reading.kinds == {"kind": ("Elm", "oak")}
    with pytest.raises(ValueError, match="read-only"):
        reading.points[0] = 0


@pytest.mark.parametrize(
    ("data", "choices"),
    [
        (TREES, ("a", "b", "c")),
        (b"5 2 1\n3 4 0\n", ("column 1", "column 2", "column 3")),
        (b"x,y,lon,lat\n1,2,3,4\n", ("x", "y", "lon", "lat")),
        (b"x1,y1,x2,y2\n1,2,3,4\n", ("x1", "y1", "x2", "y2")),
        (b"x,y\n1,5,2,5\n3,0,4,25\n", ("column 1", "column 2", "column 3", "column 4")),
        (b"x,y\n7,5,2\n3,0,4\n", ("column 1", "column 2", "column 3")),
        (b"x,y,x\n1,2,3\n", ("x (column 1)", "y", "x (column 3)")),
        (b"z,w\n1+2i,3+4i\n5+6i,7+8i\n", ("z", "w")),
    ],
    ids=range(8),
)
def test_ambiguous_columns_are_listed_and_can_be_chosen(data, choices):
    with pytest.raises(AmbiguousColumns) as caught:
        read_points(data, name="mine.csv")
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.choices == choices
    assert str(error).startswith(f"mine.csv: the columns of numbers are “{choices[0]}”")
    answer = choices[:1] if choices[0] == "z" else choices[:2]
    assert read_points(data, columns=answer).columns == answer


@pytest.mark.parametrize("columns", [("b", "a"), ("B", " a"), (2, 1), ["2", "a"], np.array([2, 1])])
def test_columns_by_label_or_number(columns):
    assert read_points(TREES, columns=columns).points.tolist() == [2 + 5j, 4 + 3j, 6 + 7j]


@pytest.mark.parametrize(
    ("where", "points"),
    [(("kind", "oak"), [5 + 2j, 7 + 6j]), ((4, "elm"), [3 + 4j]), (("c", 1), [5 + 2j, 3 + 4j])],
)
def test_one_kind_of_point(where, points):
    assert read_points(TREES, columns=("a", "b"), where=where).points.tolist() == points


@pytest.mark.parametrize(
    ("where", "rows", "words"),
    [
        ({"kind": "oak", "c": 1}, (2,), "1 row of 3 where “kind” is “oak” and “c” is “1”."),
        ({"kind": ["oak", "elm"], 3: "1"}, (2, 3), "2 rows of 3 where “kind” is “oak” or “elm” and “c” is “1”."),
    ],
)
def test_filters_add_up(where, rows, words):
    reading = read_points(TREES, where=where)
    assert (reading.rows, reading.notes[1]) == (rows, f"Kept the {words}")


def test_a_column_of_many_groups_is_offered_and_one_of_measurements_is_not():
    rows = [f"{k},{k * k},{k // 4},{k % 150}" for k in range(200)]
    reading = read_points("\n".join(["x,y,stand,area", *rows]).encode(), where={})
    assert reading.kinds == {"stand": tuple(map(str, range(50)))}
    assert reading.labels == ("x", "y", "stand", "area")


def test_the_column_that_selects_is_not_a_coordinate():
    assert read_points(TREES, where=("c", 0)).points.tolist() == [7 + 6j]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": ("a", "z")}, "no column “z”.*from 1 to 4.*“kind”"),
        ({"columns": (0, 1)}, "no column “0”"),
        ({"columns": ("a", "a")}, "two different columns"),
        ({"columns": ("a", "kind")}, "line 2 has “oak”"),
        ({"columns": (1, 2, 3)}, "must be a pair"),
        ({"columns": (1, 2), "where": ("kind", "ash")}, "no row has “ash”.*“Elm” and “oak”"),
        ({"where": "kind=oak"}, r"\(column, value\) pair"),
        ({"where": [("kind", "oak"), ("c", 1)]}, "must be a dictionary"),
        ({"where": {"kind": []}}, "must be a dictionary"),
        ({"where": {"kind": "Elm", "c": 0}}, "no row where “kind” is “Elm” has “0”.*there are “1.0”"),
    ],
    ids=range(10),
)
def test_a_wrong_choice_names_the_right_ones(options, message):
    with pytest.raises(ValueError, match=message):
        read_points(TREES, **options)


def test_a_files_words_carry_no_control_characters():
    data = "x \x1b[2J,y \x1b[2J,k\u202e\n1,2,\x07a\n3,4,\x07a\n5,6,b\n".encode()
    reading = read_points(data, name="\x1b]0;a", columns=(1, 2), where=("k?", "?a"))
    assert (len(reading.points), reading.kinds) == (2, {"k?": ("?a", "b")})
    assert all(text.isprintable() for text in (reading.name, *reading.columns, *reading.notes))


def test_what_was_assumed_is_noted():
    notes = read_points("x (µm);y (µm)\n1;2\n".encode("cp1252")).notes
    assert "Windows-1252 was assumed" in notes[1]


@pytest.mark.slow
def test_a_hundred_thousand_points():
    points = read_points("".join(f"{k},0.5\n" for k in range(100_000)).encode()).points
    assert np.array_equal(points, np.arange(100_000) + 0.5j)


@pytest.mark.parametrize(
    ("piece", "count", "message"),
    [
        (b" ", limits.MAX_BYTES + 1, "50,000,000 bytes"),
        (b"1,2\n", 2 * limits.MAX_ROWS, "200,000 rows"),
        (b"\n", 2 * limits.LAST_LINE, "lines"),
        (b"1,", limits.MAX_COLUMNS + 1, "1,000 columns"),
        pytest.param(b"1," * 500 + b"\n", 10_001, "5,000,000 cells", marks=pytest.mark.slow),
        (b"\x89PNG", 1, "a picture"),
        (b"\x01\x02\x00\x00\x03", 9, "not a text file"),
    ],
    ids=range(7),
)
def test_a_file_too_large_or_of_another_kind_is_refused(piece, count, message):
    with pytest.raises(ValueError, match=message):
        read_points(piece * count)
