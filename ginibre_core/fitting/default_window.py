"""The window that `fit` takes when it is given none, and whether the points fill it.

A shape is judged by the points that it would hold, at the pattern's intensity, outside their convex hull. The limits on
that number come from simulations of 10 to 10,000 uniform points. Repelling points fill a shape more closely still.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Complexes, as_points
from ..spaces.polygon import MAX_VERTICES, Polygon, as_table
from ..spaces.windows import Circle, Window, estimated_rectangle
from .outliers import strays

_LEAST_POINTS = 14  # fewer show no shape, and cannot spare the outermost
# The log-likelihood ratio by which one shape around the points must beat another, to rule it out.
_CIRCLE_OVER_BOX, _TURNED_OVER_BOX, _TURNED_OVER_CIRCLE = 1.0, 5.0, 10.0
_HULL_TRIM = 0.25  # mean spacings
_GAP_LEVEL = 0.005
_MOST_TRIANGULATED = 100_000


def estimated_window(points: ArrayLike) -> Window:
    """The window that `fit` uses when it is given none.

    A window that is too large lowers β, while one that is too small only costs a few points. So a circle or a polygon
    is drawn a little inside the outermost points, and leaves out about √n of them. It is always convex: for an L or a
    ring, give `fit` the true outline.

    Args:
        points: complex numbers, a real table of shape (n, 2) or a data frame.

    Returns:
        A `Rectangle` just wider than the points or a `Circle`, if they fill one, and otherwise a `Polygon`.

    Raises:
        ValueError: for fewer than 3 different points, or points on one line.
    """
    return window_and_reason(np.unique(as_points(points)))[0]


def window_and_reason(z: Complexes) -> tuple[Window, str]:
    """The default window of the different points `z`, and a sentence on why it is no rectangle, if it is none."""
    import shapely

    rectangle, n = estimated_rectangle(z), len(z)
    if n < _LEAST_POINTS or len(strays(z)):  # a smaller window would drop a stray point unseen
        return rectangle, ""
    centre, size = rectangle.centre, rectangle.circumradius
    w = (z - centre) / size
    hull = _hull(w)
    box, enclosing = hull.envelope.area, math.pi * shapely.minimum_bounding_radius(hull) ** 2
    turned, corners = hull.oriented_envelope.area, shapely.area(shapely.get_parts(hull.envelope - hull))
    most = (4.4 * math.log(n) - 4) * box / n  # as for 199 uniform patterns in 200
    if (
        corners.sum() <= most
        and corners.max(initial=0) <= 0.7 * most
        and n * math.log(box / enclosing) <= _CIRCLE_OVER_BOX
        and n * math.log(box / turned) <= _TURNED_OVER_BOX
    ):
        return rectangle, ""
    why = f"They leave {corners.sum() / box:.0%} of their bounding box empty at its corners"
    circle = _filled_circle(w, complex(*shapely.minimum_bounding_circle(hull).centroid.coords[0]))
    if circle and n * math.log(enclosing / turned) <= _TURNED_OVER_CIRCLE:
        middle = centre + size * circle.centre
        return Circle(middle.real, middle.imag, size * circle.radius), f"{why}, but fill a circle."
    if (outline := _trimmed_hull(w, hull)) is not None:
        return Polygon(centre + size * outline), f"{why}, and fill no circle, so it follows their convex hull."
    return rectangle, ""


def empty_place(z: Complexes, beta: float) -> complex | None:
    """The middle of a gap among the points `z` that is too large for a pattern of this `beta`, or None.

    A gap is what an empty disc covers of their convex hull. So the notch of an L is one, and the land around is not.
    """
    import shapely
    from scipy.spatial import Delaunay  # slow to import, and sampling does not need it

    centre, size = z.mean(), np.abs(z - z.mean()).max()
    w = (z - centre) / size
    hull = _hull(w)
    if not _LEAST_POINTS <= len(z) <= _MOST_TRIANGULATED or hull.area < 1e-6:
        return None
    # A place that should hold m points is empty with a chance of about e^{−rate·m}, and there are about n·m to try.
    rate = -math.log1p(-min(beta, 0.7)) / min(beta, 0.7) if beta else 1
    trials = math.log(len(z) / _GAP_LEVEL)
    least = (trials + math.log(trials)) / rate * hull.area / len(z)
    # The largest empty discs are those around the triangles of the Delaunay triangulation.
    first, *others = w[Delaunay(as_table(w)).simplices].T
    a, b = others - first
    with np.errstate(divide="ignore", invalid="ignore"):
        offsets = (np.abs(a) ** 2 * b - np.abs(b) ** 2 * a) / (2j * (a.conj() * b).imag)
    large = (np.abs(offsets) > math.sqrt(least / math.pi)) & (np.abs(offsets) < 100)
    discs = shapely.buffer(
        shapely.points(as_table(first[large] + offsets[large])), np.abs(offsets[large]), quad_segs=32
    )
    gaps = shapely.intersection(discs, hull)
    gap = max(gaps[shapely.area(gaps) > least], key=shapely.area, default=None)
    return None if gap is None else centre + size * complex(*gap.centroid.coords[0])


def _hull(w: Complexes) -> Any:
    import shapely

    return shapely.linestrings(as_table(w)).convex_hull


def _filled_circle(w: Complexes, centre: complex) -> Circle | None:
    """The circle that leaves out √n points, if the rest fill it. That is what the soft edge of eigenvalues takes."""
    reaches, kept = np.abs(w - centre), len(w) - round(math.sqrt(len(w)))
    circle = Circle(centre.real, centre.imag, np.sort(reaches)[kept - 1 : kept + 1].mean())
    empty = kept * (1 - _hull(w[circle.contains(w)]).area / circle.area)
    return circle if empty <= 3.38 * kept ** (1 / 3) - 1.5 + 1.7 * kept**0.2 else None  # the mean and two deviations


def _trimmed_hull(w: Complexes, hull: Any) -> Complexes | None:
    """The vertices of the hull less a margin. None if it is a sliver, or if the points crowd at its edge."""
    import shapely

    spacing = math.sqrt(hull.area / len(w))
    if hull.area / hull.length < spacing / 4:
        return None
    inner = hull.buffer(-min(_HULL_TRIM * spacing, hull.area / hull.length / 4)).simplify(spacing / 100)
    if shapely.contains_xy(inner, w.real, w.imag).mean() < 0.4 or shapely.get_num_coordinates(inner) > MAX_VERTICES:
        return None
    return shapely.get_coordinates(inner) @ np.array([1, 1j])
