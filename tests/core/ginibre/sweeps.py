"""Sweeps with other rings, and a wrong one."""

from unittest.mock import patch

import numpy as np

from ginibre_core.ginibre import sweep
from ginibre_core.ginibre.band import Band


def rings_of_width(width):
    return patch.object(sweep, "_width", lambda radius: width)


def broken_conditioning():
    """Each ring is conditioned on turned points, which leaves the law of the radii as it was."""
    cross = Band.cross
    return patch.object(Band, "cross", lambda band, points, outer: cross(band, points * np.exp(2j), outer))
