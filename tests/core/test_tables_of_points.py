"""Every function that takes points, given a data frame or a real table of x and y."""

import numpy as np
import pandas as pd
import pytest

from ginibre_core import Circle, Conditioned, Disc, Polygon, Rectangle, Truncated, steps, theory
from ginibre_core.processes.waves import Waves

Z = np.array([0.3 + 0.4j, -1 + 0.2j, 0.5j])
TABLE = np.column_stack([Z.real, Z.imag])
FRAME = pd.DataFrame({"y": Z.imag, "x": Z.real})
MODEL = Conditioned(3, 2)
RUN = list(steps(MODEL, rng=0))
BROADCASTING = {
    "intensity": lambda z: theory.intensity(MODEL, z),
    "mode_density": lambda z: theory.mode_density(MODEL, 1, z),
    "kernel": lambda z: theory.kernel(MODEL, z, 1j),
    "kernel's w": lambda z: theory.kernel(MODEL, 1j, z),
    "correlation": lambda z: theory.correlation(MODEL, z),
    "log_correlation": lambda z: theory.log_correlation(MODEL, z),
    "log_janossy_density": lambda z: theory.log_janossy_density(Disc(2), z),
    "model": Disc(0.6).contains,
    "other modes": Waves(3).contains,
    "their intensity": lambda z: theory.intensity(Waves(3), z),
    "rectangle": Rectangle(0, 1, 0, 1).contains,
    "circle": Circle(0, 0, 0.6).contains,
    "polygon": Polygon([0, 1, 1j]).contains,
    "density": RUN[1].density,
    "removed": RUN[1].removed,
    "bound": RUN[1].bound,
    "first removed": RUN[0].removed,
    "last density": RUN[-1].density,
    "last bound": RUN[-1].bound,
}
each_function = pytest.mark.parametrize("function", BROADCASTING.values(), ids=BROADCASTING)
pytestmark = pytest.mark.filterwarnings("error")


@each_function
def test_a_frame_is_its_points(function):
    np.testing.assert_array_equal(function(FRAME), function(Z), strict=True)


@each_function
def test_a_real_table_is_x_and_y_and_so_is_a_stack_of_them(function):
    for table in (TABLE, TABLE.tolist(), TABLE.astype(object), np.asfortranarray(TABLE)):
        np.testing.assert_array_equal(function(table), function(Z), strict=True)
    np.testing.assert_array_equal(function([TABLE, 2 * TABLE]), function([Z, 2 * Z]), strict=True)


@each_function
def test_other_real_arrays_lie_on_the_real_axis(function):
    np.testing.assert_array_equal(function(TABLE.T), function(TABLE.T + 0j), strict=True)


@pytest.mark.parametrize("points", [TABLE, FRAME], ids=["table", "frame"])
def test_a_whole_pattern(points):
    assert theory.log_joint_density(MODEL, points) == theory.log_joint_density(MODEL, Z)
    assert list(steps(MODEL, rng=0, given=points))[-1].points.tolist() == Z.tolist()


def test_a_table_of_two_points_is_one_pattern():
    assert theory.log_joint_density(Truncated(2), TABLE[:2]) == theory.log_joint_density(Truncated(2), Z[:2])
