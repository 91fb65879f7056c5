import dataclasses
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ginibre_core import Circle, Rectangle
from ginibre_core.spaces.windows import estimated_rectangle

WINDOWS = [Rectangle(-1, 3, 10, 12), Circle(5, -2, 1.5)]


@pytest.mark.parametrize("window", WINDOWS)
def test_areas_match_a_count_of_grid_points(window):
    axis = np.arange(-3, 3, 0.005) + 0.0025
    z, cell = window.centre + axis + 1j * axis[:, None], 0.005**2
    inside = window.contains(z)
    assert window.area == pytest.approx(inside.sum() * cell, rel=2e-3)
    assert window.inner_area(0.4) == pytest.approx((window.depth(z) >= 0.4).sum() * cell, rel=2e-3)
    shift = -0.7 + 0.4j
    assert window.overlap(np.array(shift)) == pytest.approx(
        (inside & window.contains(z + shift)).sum() * cell, rel=2e-3
    )


@given(st.sampled_from(WINDOWS), st.floats(0.001, 0.999), st.floats(0.001, 0.999))
def test_the_map_from_the_square_can_be_undone(window, u, v):
    z = window.from_square(np.array(u), np.array(v))
    assert window.contains(z)
    assert window.to_square(z) == pytest.approx((u, v))


def test_the_edge_is_inside_and_a_table_is_read_as_x_and_y():
    assert Rectangle(0, 1, 0, 2).contains([0, 1 + 2j, 1.001, np.nan]).tolist() == [True, True, False, False]
    assert Rectangle(0, 1, 0, 2).contains(np.array([[0.5, 1.5], [1.5, 0.5]])).tolist() == [True, False]
    far = Circle(5e5, 6e6, 3)
    assert far.contains(far.centre + 3 * np.exp(1j * np.arange(100))).all()


@pytest.mark.parametrize("window", WINDOWS)
def test_windows_are_values(window):
    assert {pickle.loads(pickle.dumps(window))} == {window}
    with pytest.raises(dataclasses.FrozenInstanceError):
        setattr(window, dataclasses.fields(window)[0].name, 0)


def test_numpy_integers_do_not_overflow():
    assert Rectangle(*np.int32([0, 50_000, 0, 50_000])).area == 2.5e9


def test_a_far_window_is_named_with_enough_digits():
    assert "x from 500001.5 to 500003 " in str(Rectangle(500_001.5, 500_003, 0, 1))


def test_the_estimated_rectangle_has_the_right_mean_sides():
    rng = np.random.default_rng(0)
    found = [estimated_rectangle(rng.random((9, 2)) * [3, 1]) for _ in range(1000)]
    assert np.mean([(one.width / 3, one.height) for one in found], axis=0) == pytest.approx([1, 1], abs=0.015)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Rectangle(1, 0, 0, 1), "x0 < x1"),
        (lambda: Rectangle(0, 1, 2, 2), "y0 < y1"),
        (lambda: Rectangle(0, np.inf, 0, 1), "x1 must be a real number"),
        (lambda: Circle("0", 0, 1), "x must be a real number"),
        (lambda: Circle(0, 0, 0), "radius must be a positive"),
        (lambda: estimated_rectangle([0, 1j, 1j]), "3 different ones, got 2"),
        (lambda: estimated_rectangle(6e6 + np.arange(9) * (0.1 + 0.3j)), "one line"),
    ],
)
def test_bad_windows(call, message):
    with pytest.raises(ValueError, match=message):
        call()
