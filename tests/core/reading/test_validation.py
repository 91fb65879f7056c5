import pickle

import numpy as np
import pandas as pd
import pytest

from ginibre_core import AmbiguousColumns, PooledPatterns, Rectangle, UnclearInput, read_points, simulate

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
    with pytest.raises(PooledPatterns, match=r"^a\.csv: the column .* tells apart 25 patterns") as asked:
        read_points(table, name="a.csv")
    error = pickle.loads(pickle.dumps(asked.value))
    assert (error.column, error.choices, str(error)) == (label, tuple(map(str, range(1, 26))), str(asked.value))
    assert len(read_points(table, where=(label, 1)).points) == 40


def test_a_pooling_by_name_is_the_users_choice_and_another_is_still_asked_about():
    rng = np.random.default_rng(0)
    table = frames([uniform(rng) for _ in range(5)], "frame").assign(time=lambda rows: rows.frame / 10)
    assert len(read_points(table, where={"frame": [1, 3]}).points) == 80
    with pytest.raises(PooledPatterns, match="“image”"):
        read_points(table.assign(image=rng.integers(2, size=len(table))), where={"frame": [1, 3]})


def test_repelling_patterns_are_known_under_any_label_and_random_marks_are_not():
    rng = np.random.default_rng(0)
    table = frames([simulate(SQUARE, 100, 1, rng) for _ in range(3)], "Bild")
    marks = {f"mark {k}": rng.integers(2 + k, size=len(table)) for k in range(30)}
    with pytest.raises(PooledPatterns, match="“Bild”"):
        read_points(table.assign(**marks))
    assert len(read_points(table.assign(**marks).drop(columns="Bild")).points) == len(table)


def test_one_odd_label_is_no_second_pattern():
    rng = np.random.default_rng(0)
    assert len(read_points(frames([uniform(rng), uniform(rng, 1)], "image")).points) == 41


def test_images_side_by_side_are_one_pattern():
    rng = np.random.default_rng(0)
    assert len(read_points(frames([uniform(rng) + k for k in range(4)], "image")).points) == 160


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
    assert notes == (f"Ignored the third coordinate, {ignored}.",) * bool(ignored)


def test_a_volume_is_flattened_only_by_name_and_a_slope_or_a_thin_slice_is_flat():
    x, y, z = np.random.default_rng(0).random((3, 100))
    with pytest.raises(UnclearInput, match="fill a volume"):
        read_points(pd.DataFrame({"x": x, "y": y, "z": z}))
    with pytest.raises(UnclearInput, match="fill a volume"):
        read_points("\n".join(f"POINT Z ({a} {b} {c})" for a, b, c in zip(x, y, z, strict=True)).encode())
    for heights, columns in ((z, ("x", "y")), (0.3 * x, None), (0.03 * z, None)):
        reading = read_points(pd.DataFrame({"x": x, "y": y, "z": heights}), columns=columns)
        assert np.array_equal(reading.points, x + 1j * y)


def test_two_units_are_refused_and_two_spellings_are_not():
    with pytest.raises(UnclearInput, match="different units"):
        read_points(b"x (m),y (cm)\n1,2")
    assert read_points(b"x (m),y (metres)\n1,2").unit == "m"


@pytest.mark.parametrize(("row", "fault"), [("{}.5m,2", "no plain number"), ("{},5,2,5", "too many values")])
def test_many_rows_that_cannot_be_read_are_not_left_out(row, fault):
    good = [f"{k},{k * k}" for k in range(100)]
    assert len(read_points("\n".join(["x,y", *good, *map(row.format, range(5))]).encode()).points) == 100
    with pytest.raises(UnclearInput, match=f"20 lines of 120 .*{fault}.*line 102"):
        read_points("\n".join(["x,y", *good, *map(row.format, range(20))]).encode())


def test_lengths_with_their_unit_are_not_passed_over_for_other_columns():
    with pytest.raises(AmbiguousColumns, match="places are in “column 2”"):
        read_points(b"Tree 137\t80.38m\t5.34\t12.5\nTree 174\t8.41m\t90.93\t7.1")


@pytest.mark.parametrize(
    ("corner", "size", "header", "doubt"),
    [
        (-125 + 25j, 30, "a,b", True),
        (50 + 50j, 30, "X,Y", True),
        (-34 + 151j, 0.1, "X,Y", True),
        (10 + 60j, 0.1, "x (m),y (m)", False),
        (0, 50, "X,Y", False),
        (-8 - 8j, 16, "X,Y", False),
        (5000 + 60j, 10, "X,Y", False),
    ],
)
def test_what_may_be_degrees_is_known_as_such_until_the_user_says(corner, size, header, doubt):
    points = corner + size * uniform(np.random.default_rng(0))
    data = "\n".join([header, *(f"{z.real},{z.imag}" for z in points)]).encode()
    reading = read_points(data)
    assert reading.may_be_degrees == doubt
    assert np.array_equal(reading.points, points)
    assert read_points(data + b"\n0,0").may_be_degrees == doubt
    assert not read_points(data, degrees=False).may_be_degrees


@pytest.mark.parametrize("corner", [10 + 60j, 60 + 10j, 170 - 46j])
def test_what_may_be_degrees_far_from_the_equator_is_asked_about(corner):
    points = corner + 0.1 * uniform(np.random.default_rng(0))
    table = pd.DataFrame({"X": points.real, "Y": points.imag})
    with pytest.raises(UnclearInput, match="look like longitude and latitude"):
        read_points(table)
    assert [read_points(table, degrees=degrees).unit for degrees in (True, False)] == ["km", ""]


@pytest.mark.parametrize("label", ["T", "rep"])
def test_a_label_like_a_frames_is_asked_about_unless_its_groups_repel_each_other(label):
    def file(groups):
        rows = [f"{z.real},{z.imag},{value}" for value, points in enumerate(groups) for z in points]
        return "\n".join([f"x,y,{label}", *rows]).encode()

    plot = Rectangle(0, 100, 0, 100)
    one = np.random.default_rng(0).permutation(simulate(plot, 0.02, 1, rng=1))
    assert len(read_points(file(np.array_split(one, 6))).points) == len(one)
    with pytest.raises(PooledPatterns):
        read_points(file([simulate(plot, 0.004, 1, rng=seed) for seed in (0, 1)]))
