import math
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import shapely
import shapely.affinity

from ginibre_core import Circle, Polygon, Rectangle, fit, simulate
from ginibre_core.spaces.polygon import _raster, bounds_of
from ginibre_core.spaces.windows import Window

pytestmark = pytest.mark.filterwarnings("error")

SQUARE = [0, 4, 4 + 4j, 4j]
HOLE = [1 + 1j, 2 + 1j, 2 + 3j, 1 + 3j]
FRAME = Polygon(SQUARE, [HOLE])


def table(z):
    return np.column_stack([np.real(z), np.imag(z)])


@pytest.mark.parametrize(
    "form",
    [
        lambda z: [*z, z[0]],
        lambda z: [z[0], *z[:0:-1]],
        lambda z: np.repeat(z, 2),
        table,
        lambda z: table(z).astype(int).tolist(),
        lambda z: pd.DataFrame(table(z), columns=["x", "y"]),
    ],
)
def test_every_way_to_list_the_vertices_gives_the_same_polygon(form):
    assert Polygon(form(SQUARE), [form(HOLE)]) == FRAME


def test_a_polygon_is_a_value():
    assert {pickle.loads(pickle.dumps(FRAME)), eval(repr(FRAME))} == {FRAME}
    assert Polygon(shapely.Polygon(table(SQUARE), [table(HOLE)])) == FRAME
    assert str(FRAME) == "the polygon of 4 vertices and 1 hole with x from 0 to 4 and y from 0 to 4"


def test_every_window_has_its_bounding_box():
    for window in [Rectangle(1, 5, -3, 1), Circle(3, -1, 2), Polygon([1 - 3j, 5, 2 + 1j])]:
        assert (window.x0, window.x1, window.y0, window.y1) == (1, 5, -3, 1)


def test_the_edge_is_inside_and_a_hole_is_not():
    assert FRAME.area == pytest.approx(14)
    assert FRAME.contains([0, 1 + 2j, 1.5 + 2j, 3 + 2j, 4.001, np.nan]).tolist() == [1, 1, 0, 1, 0, 0]
    assert FRAME.contains(3 + 2j)
    assert FRAME.contains([]).shape == (0,)
    assert FRAME.depth(np.array([1.5 + 2j, 2.75 + 2j, -1])) == pytest.approx([-0.5, 0.75, -1])
    far = 5e5 + 6e6j
    assert Polygon(far + np.array([0, 3 + 1j, 7j])).contains(far + np.linspace(0, 3 + 1j, 99)).all()


@pytest.mark.parametrize("size", [1, 1e-140, 1e140])
def test_a_turned_rectangle_has_the_measures_of_a_rectangle(size):
    turn, box = size * np.exp(0.4j), Rectangle(0, 6, 0, 2)
    window, shifts = Polygon(turn * np.array([0, 6, 6 + 2j, 2j])), np.array([0, 0.01j, 1 - 0.5j, -0.2 + 1.9j])
    assert window.inradius / size == pytest.approx(1, rel=0.01)
    assert window.inner_area(np.array([0, 0.4]) * size) / size**2 == pytest.approx([12, box.inner_area(0.4)])
    assert window.overlap(turn * shifts) / size**2 == pytest.approx(box.overlap(shifts))


def test_the_overlap_matches_an_intersection():
    window = Polygon([0, 7 + 1j, 3 + 3j, 1 + 8j], [[1 + 1j, 2 + 1j, 1 + 3j]])
    shape = shapely.Polygon(table(window.vertices), [table(window.holes[0])])
    shifts = window.inradius * np.random.default_rng(0).uniform(-1.4, 1.4, (30, 2))
    exact = [(shape & shapely.affinity.translate(shape, *shift)).area for shift in shifts]
    assert window.overlap(shifts @ [1, 1j]) == pytest.approx(exact, abs=0.003 * window.area)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([],), "at least 3 different vertices, got 0"),
        (([0, 1, 0, 1],), "got 2"),
        (([0, 1 + 1j, 3 + 3j],), "encloses no area"),
        (([0, 2 + 2j, 2, 2j],), r"edges cross or overlap at \(1, 1\)"),
        (([0, 1, np.nan],), "finite"),
        (([0, 1e200, 1e200j],), "must lie within"),
        ((SQUARE, [np.add(HOLE, 9)]), "hole lies outside"),
        ((SQUARE, [np.add(HOLE, 2.5)]), "edges cross"),
        ((SQUARE, HOLE), r"holes=\[hole\]"),
        ((SQUARE, table(HOLE)), r"holes=\[hole\]"),
        ((np.exp(1j * np.arange(10_001)),), "may have 10,000 vertices.* 10,001"),
        ((SQUARE, [np.exp(1j * np.arange(9_997))]), "hole 1 brings it to 10,001"),
    ],
)
def test_bad_outlines(arguments, message):
    with pytest.raises(ValueError, match=message):
        Polygon(*arguments)


def test_the_most_vertices_are_taken():
    z = np.exp(2j * math.pi * np.arange(10_000) / 10_000)
    assert Polygon([*z, z[0]]).area == pytest.approx(math.pi)


def test_a_new_kind_of_window_is_sent_to_polygon():
    with pytest.raises(TypeError, match="give its outline to Polygon"):
        type("Ellipse", (Window,), {"__module__": "mine"})


@pytest.mark.slow
def test_shapely_is_not_imported_until_it_is_needed():
    code = (
        "from ginibre_core import *; import sys; fit([0, 1, 1j], Circle(0, 0, 2), 0); print('shapely' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


@pytest.mark.parametrize("vertices", [[0, 1, 1j], [0, 16, 16 + 1j, 3 + 1j, 3 + 16j, 16j], [0, 5 + 1j, 2 + 2j, 1 + 7j]])
def test_the_raster_is_that_of_shapely_even_where_cells_lie_on_the_edge(vertices):
    shape, middles = Polygon(vertices).unit_shape, (np.arange(8) + 0.5) / 8
    w = bounds_of(shape).from_square(middles[:, None], middles)
    assert np.array_equal(_raster(shape, 1, bounds_of(shape), 8), shapely.intersects_xy(shape, w.real, w.imag))


@pytest.mark.parametrize(("scale", "shift"), [(1, 0), (7, 500_000 + 6e6j), (2.0**-200, 0)])
def test_a_hole_may_touch_an_edge(scale, shift):
    outline, hole = np.array([[0, 6 + 2j, 9j], [3 + 1j, 1 + 3j, 2 + 4j]]) * scale + shift
    window = Polygon(outline, [hole])
    assert window.area == pytest.approx(25 * scale**2, rel=1e-9, abs=0)
    assert window.contains([*outline, *hole]).all()
    assert fit(simulate(window, 40 / window.area, 0, rng=0), window, 1, rng=0).n > 20
    with pytest.raises(ValueError, match="edges cross"):
        Polygon(outline, [hole - 1e-6j * scale])
