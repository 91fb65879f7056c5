"""How a process lies on the page. `layout_of` chooses, and nothing else asks which kind it has."""

import math
from typing import NamedTuple, cast

import numpy as np

from ginibre_core import Circle, Model, Rectangle, Step, Window, theory
from ginibre_core.arrays import Complexes, Reals
from ginibre_core.process import Process, chances_of, meets
from ginibre_core.processes.base import ExplicitProcess

from . import limits
from .geometry import Box, spread

_RING_REACH = 2.4  # past the rim, in the natural coordinate
_MOST_STRETCH = 200  # past this a frame's levels would show as bands
_CELLS = 40  # along a side of the grid that looks for peaks
_MARGIN = 0.1  # of the starting mass
_BELL = 3.5  # within its margin, a Gaussian's peak is √10 times its median


class Square(NamedTuple):
    """The fields of a `Plane`, with how many points would fill it in the place of their marker's size."""

    box: Box
    outline: Window | None
    circle: float | None
    crowd: float
    stretch: float = 0


class InWindow:
    """Any modes, in a window. Nothing is known of them, so all is measured."""

    scale, ring_reach, usual_radius = 1.0, 0.0, None
    circle_in_view = has_few_modes = True

    def __init__(self, model: ExplicitProcess) -> None:
        self.model, self.window = model, cast(Window, model.space)

    @property
    def natural_area(self) -> float:
        """About what the picture covers, in squared radii of a hole."""
        return 4 * self.model.nominal_count

    def square(self, points: Complexes) -> Square:
        """What to show of the plane for these `points`."""
        window = self.window
        box = Box.square(0.52 * max(window.box.width, window.box.height), window.centre)
        crowd = self.model.nominal_count * np.pi * box.half**2 / window.area
        return Square(box, window, None, crowd, _stretch(self.model, window.box))

    def section(self, box: Box) -> tuple[str, Reals]:
        """The chart that shows the modes' masses, and the x to draw them at."""
        return "masses", np.linspace(self.window.x0, self.window.x1, 181)

    def peak(self, first: Step, box: Box) -> float:
        """The largest density at the `first` step. It is often on the edge, where no pixel's centre is."""
        window = self.window
        x, y = np.linspace(window.x0, window.x1, 121), np.linspace(window.y0, window.y1, 121)
        return max(first.density_grid(x, y).max(), first.density(np.concatenate(window.outlines())).max())

    def top_for(self, masses: Reals, ceiling: float) -> float:
        """What to measure `masses` against. Most of the starting mass may be far below its `ceiling`."""
        return float(masses.max(initial=0)) or 1.0

    def hole_radius(self, first: Step, z: complex) -> float:
        """About how far a point at `z` keeps the others away."""
        return (math.pi * first.remaining * float(first.density(z)) or 1) ** -0.5

    def bound_total(self, first: Step, step: Step, places: Complexes) -> float:
        """The integral of the paper's bound. A grid of `places` would miss a narrow peak, which proposals find."""
        z = np.concatenate([self.model.draw(step.modes, 4000, np.random.default_rng(seed)) for seed in range(2)])
        return float(np.mean(step.bound(z) / first.density(z)))


class AboutCentre:
    """Ginibre's modes, which are rings about 0. With no rim, the page's `radius` only draws a circle."""

    def __init__(self, model: Model, radius: float) -> None:
        self.model, self.radius, self.scale, self.spread = model, radius, model.scale, spread(model)
        self.natural_area = (self.spread * model.scale) ** 2
        self.ring_reach = _RING_REACH / model.scale
        # The rim, or else the radius at which the points thin out.
        self.usual_radius = model.rim if model.space.is_bounded else math.sqrt(model.mode_count) / model.scale
        self.circle_in_view = radius <= 3 * self.spread  # a larger one would shrink the points to a speck
        self.has_few_modes = (round(model.cut, 9) if model.stationary else model.mode_count) <= limits.STEP_MODES

    def square(self, points: Complexes) -> Square:
        radius = self.radius if self.circle_in_view else None
        farthest = np.abs(np.concatenate([points.real, points.imag])).max(initial=0)
        half = 1.04 * max(self.spread, radius or 0, min(farthest, 3 * self.spread))
        outline, circle = (Circle(0, 0, radius), None) if radius and self.model.space.is_bounded else (None, radius)
        return Square(Box.square(half), outline, circle, self.model.nominal_count * (half / self.spread) ** 2)

    def section(self, box: Box) -> tuple[str, Reals]:
        return "rings", np.linspace(0, min(self.model.rim, box.right), 90)

    def peak(self, first: Step, box: Box) -> float:
        return first.density(np.linspace(0, box.right, 600)).max()

    def top_for(self, masses: Reals, ceiling: float) -> float:
        return ceiling

    def hole_radius(self, first: Step, z: complex) -> float:
        return 1 / self.scale

    def bound_total(self, first: Step, step: Step, places: Complexes) -> float:
        return float(step.bound(places).sum() / (step.density(places).sum() or 1))


Layout = InWindow | AboutCentre


def layout_of(model: Process, radius: float) -> Layout:
    """The layout for `model`, where the page's slider stands at `radius`."""
    return AboutCentre(model, radius) if meets(model, Model) else InWindow(cast(ExplicitProcess, model))


def _stretch(model: Process, box: Rectangle) -> float:
    """Where the starting mass has tall peaks, even colours would leave all the rest dark, holes and all.

    The margin does not count as the rest: it is the dimmest part of `box`, where hardly a point lands.
    """
    shares = np.linspace(0, 1, _CELLS + 1)
    z = box.from_square(shares, shares[:, None])
    z = z[model.contains(z)]
    masses = theory.intensity(model, z)
    order = np.argsort(masses)
    lit = order[np.cumsum(masses[order]) * box.area / _CELLS**2 > _MARGIN * chances_of(model).sum()]
    if not len(lit):
        return 0
    x, y, across, up = z[lit].real, z[lit].imag, box.width / _CELLS, box.height / _CELLS
    closer = Rectangle(x.min() - across, x.max() + across, y.min() - up, y.max() + up)
    if closer.area < box.area / 4:  # too few cells to tell a peak from a flat top
        return _stretch(model, closer)
    contrast = masses.max() / max(np.median(masses), 1e-300)
    has_peaks = contrast > 5 and masses.max() > _BELL * np.median(masses[lit])
    return float(round(min(4 * contrast, _MOST_STRETCH))) if has_peaks else 0
