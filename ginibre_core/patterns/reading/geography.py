"""Project longitude and latitude onto a plane."""

import numpy as np

from ...arrays import Complexes, Flags

EARTH_RADIUS = 6371.0072  # km, of the sphere with the Earth's area
_NOTICEABLE_STRETCH = 0.01


def on_the_globe(degrees: Complexes) -> Flags:
    return (degrees.real >= -180) & (degrees.real <= 360) & (np.abs(degrees.imag) <= 90)


def project(degrees: Complexes) -> tuple[Complexes, list[str]]:
    """Longitude + i·latitude as km east + i·km north of the points' centre, and notes on it.

    This is Lambert's azimuthal projection. It keeps areas, so an even intensity stays even.
    """
    longitude, latitude = np.radians(degrees.real), np.radians(degrees.imag)
    # Averaging directions in space is right across the date line and the poles too.
    equatorial = np.mean(np.cos(latitude) * np.exp(1j * longitude))
    east = round(float(np.degrees(np.angle(equatorial))), 4)
    north = round(float(np.degrees(np.arctan2(np.mean(np.sin(latitude)), abs(equatorial)))), 4)
    turned = np.cos(latitude) * np.exp(1j * (longitude - np.radians(east)))
    tilted = (turned.real + 1j * np.sin(latitude)) * np.exp(-1j * np.radians(north))
    height = tilted.real
    if height.min() <= 0:
        far = degrees[height.argmin()]
        raise ValueError(
            f"the place at longitude {far.real:g}, latitude {far.imag:g} is over 10,000 km from the centre of the "
            "points, too far for a flat map; keep one region"
        )
    stretch = np.sqrt(2 / (1 + height))
    notes = [
        f"Projected longitude and latitude to kilometres east and north of longitude {east + 0:.4f}, "
        f"latitude {north + 0:.4f}, on a map that keeps areas."
    ]
    if stretch.max() - 1 > _NOTICEABLE_STRETCH:
        notes.append(f"The region is so large that the map changes distances by up to {stretch.max() - 1:.0%}.")
    return EARTH_RADIUS * stretch * (turned.imag + 1j * tilted.imag), notes
