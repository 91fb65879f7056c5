from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from ginibre_core.arrays import as_points

X, Y = [3.0, -1.0, 0.5], [4.0, 2.0, 0.0]
POINTS = [3 + 4j, -1 + 2j, 0.5]


@pytest.mark.parametrize(
    "value",
    [
        POINTS,
        np.array(POINTS, dtype=np.complex64),
        list(zip(X, Y, strict=True)),
        np.array([X, Y]).T,
        [[3, 4], [-1, 2], [Fraction(1, 2), 0]],
        pd.Series(POINTS),
        pd.DataFrame({"east": X, "north": Y}),
        pd.DataFrame({"id": [1, 2, 3], "Y": Y, "kind": list("abc"), "X": X}),
        pd.DataFrame({"x": X, "y": Y}).convert_dtypes(),
        pd.DataFrame({"id": [1, 2, 3], "z": POINTS}),
        np.rec.fromarrays([Y, X], names="y,x"),
        {"x": X, "y": Y},
    ],
    ids=range(12),
)
def test_every_form_gives_the_same_points(value):
    points = as_points(value)
    assert (points.dtype, points.tolist()) == (complex, POINTS)


def test_a_flat_real_list_lies_on_the_real_axis_and_a_row_is_one_point():
    assert as_points([3, 4]).tolist() == [3, 4]
    assert as_points([[3, 4]]).tolist() == [3 + 4j]
    assert as_points([]).shape == as_points(np.empty((0, 2))).shape == (0,)


def test_the_result_shares_no_memory_with_the_table():
    table = np.ones((3, 2))
    assert not np.shares_memory(as_points(table), table)


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (np.array([X, Y]), r"shape \(2, 3\).*transpose"),
        (np.ones((3, 2), complex), r"complex array of shape \(3, 2\)"),
        (1j, "single number"),
        ([[1, 2], [3]], "ragged"),
        (["1", "2"], "flat list of complex numbers"),
        ([True, False], "flat list of complex numbers"),
        (None, "got None"),
        ([[1, 2], [3, np.nan]], "finite.*position 1"),
        (np.ma.masked_less(X, 0), "masked"),
        (pd.DataFrame({"a": X, "b": Y, "c": Y}), "'a', 'b', 'c'; pass the two"),
        (pd.DataFrame({"lat": X, "lon": Y}), "read_points"),
    ],
    ids=range(11),
)
def test_anything_else_says_what_to_pass(value, message):
    with pytest.raises(ValueError, match=f"^mine .*{message}"):
        as_points(value, "mine")
