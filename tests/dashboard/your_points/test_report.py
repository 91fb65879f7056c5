import json

import numpy as np

from dashboard.your_points.report import json_report, text_report
from ginibre_core import Circle, Polygon, Rectangle, fit, read_points, simulate

PLOT = Rectangle(5000, 5100, 3000, 3100)
CLEAN = simulate(PLOT, 0.0065, 1, rng=0)
N = len(CLEAN)
TWICE = CLEAN[[3, 20, 41]] + [0.02, 0.3j, -0.1]


def reading(z):
    return read_points(("x,y\n" + "".join(f"{point.real},{point.imag}\n" for point in z)).encode())


def test_the_report_names_the_lines_of_the_file():
    read = reading([0, *CLEAN, *TWICE])
    result = fit(read.points, simulations=0)
    text, found = text_report(read, result), json.loads(json_report(read, result))["suspects"]
    assert f"lines 6 and {N + 3} at (" in text
    assert "line 2 at (0, 0)" in text
    assert "index" not in text
    assert (found["repeats"][0], found["strays"], found["beta"]) == ([6, N + 3], [2], result.suspects.beta)


def test_the_report_gives_any_window_back():
    corner = 5000 + 3000j
    polygon = Polygon(corner + np.array([0, 100, 100j]), [corner + np.array([9 + 9j, 20 + 9j, 9 + 20j])])
    read = reading(CLEAN)
    box, circle, outline = (
        json.loads(json_report(read, fit(CLEAN, window, 0)))["window"]
        for window in (PLOT, Circle(5050, 3050, 50), polygon)
    )
    assert Rectangle(**box) == PLOT
    assert circle == box | {"shape": "circle", "x": 5050, "y": 3050, "radius": 50}
    assert outline.items() >= (box | {"shape": "polygon"}).items()
    assert Polygon(outline["vertices"], outline["holes"]) == polygon
