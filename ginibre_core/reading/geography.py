"""Map systems, and the projection of longitude and latitude onto a plane. pyproj is imported where it is used."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ..arrays import Complexes, Flags
from .errors import UnclearInput
from .wording import quoted

EARTH_RADIUS = 6371.0072  # km, of the sphere with the Earth's area
WGS84 = "OGC:CRS84"  # what GeoJSON, KML and GPX are in, by their standards
_NOTICEABLE_STRETCH = 0.01
# pyproj gets a code and never the file's own text, which it would match loosely or take for the name of a file.
_CODE = re.compile(r"(?:^|(EPSG|ESRI)[:/ ]++(?:[\d.]+[:/])?)(\d{1,9})\b|CRS:?(84|83|27)", re.I)


def is_in_degrees(system: str) -> bool | None:
    """Whether the map `system`, by its name or code, is in degrees or flat; None if it is not known as either."""
    if (crs := _crs(system)) is None:
        return None
    if crs.is_geographic and math.isclose(crs.axis_info[0].unit_conversion_factor, math.radians(1)):
        return True
    return False if crs.is_projected else None


def are_same(first: str, second: str) -> bool:
    """Whether two names stand for one map system, whichever axis each puts first."""
    one, other = _crs(first), _crs(second)
    return first == second if one is None or other is None else one.equals(other, ignore_axis_order=True)


def named(system: str) -> str:
    """The map `system` as a message names it."""
    if (crs := _crs(system)) is not None:
        return quoted(f"{crs.name}, {crs.srs}")
    return f"the unknown map system {quoted(system)}" if system else "no named map system"


def transformed(places: Complexes, source: str, target: str, tolerance: float) -> Complexes:
    """The `places` of the map system `source` in the system `target`, east first in both.

    Raises `UnclearInput` if no way is known that is right to within `tolerance`, which is in km if `target` is in
    degrees, and otherwise in its own unit.
    """
    from pyproj.exceptions import ProjError
    from pyproj.transformer import AreaOfInterest, Transformer

    problem = f"it is in {named(source)} and the points are in {named(target)}"
    advice = "export both in one map system"
    if is_in_degrees(source) is None or is_in_degrees(target) is None:
        raise UnclearInput(f"{problem}; {advice}")
    start, end = _crs(source), _crs(target)
    metres = tolerance * (1000 if end.is_geographic else end.axis_info[0].unit_conversion_factor)
    try:
        with _offline():
            # A shift between two datums holds only in the region that it was measured in.
            east, north = Transformer.from_crs(start, "EPSG:4326", always_xy=True).transform(
                places[0].real, places[0].imag, errcheck=True
            )
            east = (east + 180) % 360 - 180
            region = AreaOfInterest(east, north, east + 1e-6, north + 1e-6)  # PROJ 9.4 refuses a mere point
            way = Transformer.from_crs(
                start, end, always_xy=True, area_of_interest=region, accuracy=metres, allow_ballpark=False
            )
            x, y = way.transform(places.real, places.imag, errcheck=True)
    except ProjError:
        raise UnclearInput(
            f"{problem}, and no known transformation is right there to {metres:.2g} m, as these points need; {advice}"
        ) from None
    return x + 1j * y


def on_the_globe(degrees: Complexes) -> Flags:
    """Whether each of `degrees` can be a longitude + i·latitude."""
    return (degrees.real >= -180) & (degrees.real <= 360) & (np.abs(degrees.imag) <= 90)


def centre(degrees: Complexes) -> complex:
    """The middle of the places at `degrees`, to four decimals. Both are longitude + i·latitude."""
    longitude, latitude = np.radians(degrees.real), np.radians(degrees.imag)
    # Averaging directions in space is right across the date line and the poles too.
    equatorial = np.mean(np.cos(latitude) * np.exp(1j * longitude))
    east = round(float(np.degrees(np.angle(equatorial))), 4)
    north = round(float(np.degrees(np.arctan2(np.mean(np.sin(latitude)), abs(equatorial)))), 4)
    return complex(east, north)


def project(degrees: Complexes, origin: complex) -> Complexes:
    """The places at `degrees` as km east + i·km north of `origin`. Both are longitude + i·latitude.

    This is Lambert's azimuthal projection. It keeps areas, so an even intensity stays even. Raises ValueError for a
    place on the far half of the globe.
    """
    from pyproj import Proj

    lambert = Proj(proj="laea", lon_0=origin.real, lat_0=origin.imag, R=1000 * EARTH_RADIUS, units="km")
    x, y = lambert(degrees.real, degrees.imag)
    for far in degrees[np.hypot(x, y) >= math.sqrt(2) * EARTH_RADIUS][:1]:
        raise ValueError(
            f"the place at longitude {far.real:g}, latitude {far.imag:g} is over 10,000 km from the centre of the "
            "points, too far for a flat map; keep one region"
        )
    return np.atleast_1d(x + 1j * y)


def map_notes(projected: Complexes, origin: complex) -> list[str]:
    """Sentences on the map about `origin`, and on how much it distorts the `projected` points."""
    notes = [
        f"Projected longitude and latitude to kilometres east and north of longitude {origin.real + 0:.4f}, "
        f"latitude {origin.imag + 0:.4f}, on a map that keeps areas."
    ]
    stretch = (1 - (np.abs(projected).max() / (2 * EARTH_RADIUS)) ** 2) ** -0.5 - 1
    if stretch > _NOTICEABLE_STRETCH:
        notes.append(f"The region is so large that the map changes distances by up to {stretch:.0%}.")
    return notes


def _crs(system: str) -> Any:
    if not (match := _CODE.search(system)):
        return None
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    authority, code = ("OGC", f"CRS{match[3]}") if match[3] else ((match[1] or "EPSG").upper(), int(match[2]))
    try:
        return CRS.from_authority(authority, code)
    except CRSError:
        return None


@contextmanager
def _offline() -> Iterator[None]:
    """PROJ fetches its grids if PROJ_NETWORK says so, and the server that has them would learn where the points are."""
    from pyproj import network

    before = network.is_network_enabled()
    network.set_network_enabled(False)
    try:
        yield
    finally:
        network.set_network_enabled(before)
