"""Project longitude and latitude onto a plane."""

import re

import numpy as np

from ...arrays import Complexes, Flags
from . import epsg
from .wording import quoted

EARTH_RADIUS = 6371.0072  # km, of the sphere with the Earth's area
_NOTICEABLE_STRETCH = 0.01
_EPSG_CODE = re.compile(r"(?:^|EPSG[:/ ]++(?:[\d.]+[:/])?)(\d{1,9})\b", re.I)  # a version may come before the code


class UnclearDegrees(ValueError):
    """The file leaves open whether its numbers are degrees or lengths, so `read_points` needs `degrees`."""


def is_in_degrees(system: str) -> bool | None:
    """Whether the map `system`, by its name or EPSG code, is in degrees or flat; None if it is not known as either."""
    code = int(match[1]) if (match := _EPSG_CODE.search(system)) else None
    if code in epsg.DEGREES or re.search(r"CRS:?(84|83|27)", system, re.I):
        return True
    return False if code in epsg.FLAT else None


def unknown(system: str) -> str:
    """A clause on a map `system` that `is_in_degrees` does not know."""
    return f"the map system {quoted(system)} is not known to be in degrees or flat"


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
    longitude, latitude = np.radians(degrees.real), np.radians(degrees.imag)
    turned = np.cos(latitude) * np.exp(1j * (longitude - np.radians(origin.real)))
    tilted = (turned.real + 1j * np.sin(latitude)) * np.exp(-1j * np.radians(origin.imag))
    height = tilted.real
    if height.min() <= 0:
        far = degrees[height.argmin()]
        raise ValueError(
            f"the place at longitude {far.real:g}, latitude {far.imag:g} is over 10,000 km from the centre of the "
            "points, too far for a flat map; keep one region"
        )
    return EARTH_RADIUS * np.sqrt(2 / (1 + height)) * (turned.imag + 1j * tilted.imag)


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
