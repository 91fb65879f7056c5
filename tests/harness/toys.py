"""Models such as a user would write. Nothing in the package knows of them."""

import math
from dataclasses import dataclass

import numpy as np

from ginibre_core import Model, Modes, Polygon


@dataclass(frozen=True)
class Squeezed(Model):
    """A fixed count, pressed into a disc that is too small for it."""

    n: int
    radius: float

    rim = property(lambda self: self.radius)
    mode_count = property(lambda self: self.n)


@dataclass
class Thinned(Model):
    """Scaled and thinned, on the whole plane. It is mutable, and so cannot be hashed."""

    n: int
    random_count = True
    rim = math.inf
    scale = 2.0
    thinning = 0.5

    mode_count = property(lambda self: self.n)


class Annulus(Model):
    """Coins of its own, which never keep the inner modes."""

    random_count = True
    rim = 3.0
    mode_count = 8

    def keep_chances(self):
        return np.array([0, 0, 0, 1, 1, 0.5, 1, 0.25])


TOYS = [Squeezed(6, 1.5), Thinned(7), Annulus()]

TRIANGLE = Modes(lambda z: (z - 12 - 6j) ** np.arange(6)[:, None], Polygon([10 + 5j, 14 + 5j, 12 + 8j]))
