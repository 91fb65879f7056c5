import numpy as np
import pandas as pd
import pytest

from ginibre_core import Rectangle, read_points, simulate

SQUARE = Rectangle(0, 1, 0, 1)


def frames(patterns, label):
    parts = [{label: number, "x": z.real, "y": z.imag} for number, z in enumerate(patterns, 1)]
    return pd.concat(map(pd.DataFrame, parts))


def uniform(rng, n=40):
    return rng.random((n, 2)) @ [1, 1j]


@pytest.mark.parametrize("label", ["ImageNumber", "Frame", "POSITION_T", "time (s)", "Metadata_Slice"])
def test_pooled_patterns_are_known_by_their_label_until_one_is_chosen(label):
    rng = np.random.default_rng(0)
    table = frames([uniform(rng) for _ in range(25)], label)
    reading = read_points(table)
    assert reading.pooled == (label, "1")
    assert f"“{label}” has 25 values" in reading.notes[-1]
    one = read_points(table, where=reading.pooled)
    assert (len(one.points), one.pooled) == (40, None)


def test_repelling_patterns_are_known_under_any_label_and_random_marks_are_not():
    rng = np.random.default_rng(0)
    table = frames([simulate(SQUARE, 100, 1, rng) for _ in range(3)], "Bild")
    marks = {f"mark {k}": rng.integers(2 + k, size=len(table)) for k in range(30)}
    assert read_points(table.assign(**marks)).pooled == ("Bild", "1")
    assert read_points(table.assign(**marks).drop(columns="Bild")).pooled is None


def test_one_odd_label_is_no_second_pattern():
    rng = np.random.default_rng(0)
    assert read_points(frames([uniform(rng), uniform(rng, 1)], "image")).pooled is None


def test_images_side_by_side_are_one_pattern():
    rng = np.random.default_rng(0)
    assert read_points(frames([uniform(rng) + k for k in range(4)], "image")).pooled is None


@pytest.mark.parametrize(
    ("text", "columns", "ignored"),
    [
        ("x,y,z\n1,2,3\n4,5,6", None, "“z”"),
        ("x,y,z\n1,2,3\n4,5,6", ("x", "z"), "“y”"),
        ("Pos X (µm),Pos Y (µm),Force Z,Pos Z (µm)\n1,2,3,4\n4,5,6,7", None, "“Pos Z (µm)”"),
        ("xcoord,ycoord,zcoord\n1,2,3\n4,5,6", None, "“zcoord”"),
        ("g\nPOINT Z (1 2 3)\nPOINT Z (4 5 6)", None, "z in “g”"),
        ("g\nPOINT M (1 2 3)\nPOINT M (4 5 6)", None, None),
        ("x,y,z\n1,2,0\n4,5,0", None, None),
        ("x,y,z score\n1,2,3\n4,5,6", None, None),
    ],
)
def test_a_third_coordinate_is_named_if_it_varies(text, columns, ignored):
    notes = read_points(text.encode(), columns=columns).notes[1:]
    assert [note.partition(". ")[0] for note in notes] == [f"Ignored the third coordinate, {ignored}"] * bool(ignored)


@pytest.mark.parametrize(
    ("corner", "size", "header", "doubt"),
    [
        (10 + 60j, 0.1, "X,Y", True),
        (-125 + 25j, 30, "a,b", True),
        (-34 + 151j, 0.1, "X,Y", True),
        (10 + 60j, 0.1, "x (m),y (m)", False),
        (0, 50, "X,Y", False),
        (-8 - 8j, 16, "X,Y", False),
        (5000 + 60j, 10, "X,Y", False),
    ],
)
def test_what_may_be_degrees_is_doubted_until_the_user_says(corner, size, header, doubt):
    points = corner + size * uniform(np.random.default_rng(0))
    data = "\n".join([header, *(f"{z.real},{z.imag}" for z in points)]).encode()
    reading = read_points(data)
    assert (reading.may_be_degrees, "may be degrees" in reading.notes[-1]) == (doubt, doubt)
    assert np.array_equal(reading.points, points)
    assert read_points(data + b"\n0,0").may_be_degrees == doubt
    assert not read_points(data, degrees=False).may_be_degrees
