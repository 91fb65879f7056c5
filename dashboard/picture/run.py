"""One run of the sampler, ready to be shown."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import cast

import numpy as np

from ginibre_core import Circle, Model, Rectangle, Ring, Step, Window, theory
from ginibre_core.arrays import Complexes, Flags, Integers, Reals
from ginibre_core.ginibre.models import chances_of
from ginibre_core.processes.base import InWindow
from ginibre_core.sampling.gram import mode_values
from ginibre_core.sampling.sampler import Progress
from ginibre_core.sampling.step import without_gram_schmidt
from ginibre_core.special.logarithms import log_poisson

from ..state import geometry, limits
from ..state.geometry import Box, Zoom
from ..state.settings import Settings
from . import captions, frames, look
from .outlines import lines_of
from .sampling import Swept, steps_of

_RING_REACH = 2.4  # past the rim, in the natural coordinate
_NOISE = 0.5 / frames.LEVELS  # of the largest size; a negative value that is smaller shows as 0
_MOST_STRETCH = 200  # past this a frame's levels would show as bands
_CELLS = 40  # along a side of the grid that looks for peaks
_MARGIN = 0.1  # of the starting mass
_BELL = 3.5  # within its margin, a Gaussian's peak is √10 times its median


@dataclass(frozen=True)
class Plane:
    """The square that a sample is drawn in."""

    box: Box
    outline: Window | None
    """The support, if its edge is in view."""
    circle: float | None
    """The radius of a reference circle about 0."""
    marker: float
    stretch: float = 0
    """As in `look.shade`."""

    @classmethod
    def centred(cls, half: float, marker: float, *, rim: float | None = None, circle: float | None = None) -> "Plane":
        """The square that reaches `half` to each side of 0, with a disc of radius `rim` as the support."""
        return cls(Box.square(half), Circle(0, 0, rim) if rim else None, circle, marker)

    @classmethod
    def around(cls, settings: Settings, points: Complexes) -> "Plane":
        if isinstance(process := settings.build(), InWindow):
            window = process.window
            box = Box.square(0.52 * max(window.box.width, window.box.height), window.centre)
            return cls(
                box,
                window,
                None,
                look.marker_size(settings.size * np.pi * box.half**2 / window.area),
                _stretch(process, window.box),
            )
        model = settings.build_ginibre()
        spread = geometry.spread(model)
        radius = settings.radius if geometry.circle_in_view(model, settings.radius) else None
        farthest = np.abs(np.concatenate([points.real, points.imag])).max(initial=0)
        extent = 1.04 * max(spread, radius or 0, min(farthest, 3 * spread))
        marker = look.marker_size(settings.size * (extent / spread) ** 2)
        rim, circle = (radius, None) if geometry.has_rim(model) else (None, radius)
        return cls.centred(extent, marker, rim=rim, circle=circle)

    def axes(self, part: Sequence[float] | None = None) -> tuple[Reals, Reals]:
        """The x and y of the pixels' centres, for a heatmap of the box `part` or else of the whole square."""
        return _centres(*(part or self.box)[:2]), _centres(*(part or self.box)[2:])

    def places(self, part: Sequence[float] | None = None) -> Complexes:
        """The same centres as a complex grid."""
        x, y = self.axes(part)
        return x + 1j * y[:, None]

    def inside(self, part: Sequence[float] | None = None) -> Flags:
        """Which of those pixels show, since they lie within the outline."""
        return self.outline.contains(self.places(part)) if self.outline else np.ones((frames.SIDE,) * 2, bool)


class Run:
    """The steps for some settings. With `whole`, only the last one is kept."""

    def __init__(
        self,
        settings: Settings,
        *,
        whole: bool = False,
        progress: Progress | None = None,
        on_ring: Callable[[Ring], object] | None = None,
    ) -> None:
        self.settings = settings
        self.whole = whole
        self.model = settings.build()
        report = progress or (lambda _done, _total: None)
        kept: deque[Step] = deque(maxlen=1 if whole else None)
        if settings.method == "sweep":
            kept.append(cast(Step, Swept.of(settings, on_ring or (lambda ring: report(ring.placed, ring.total)))))
        else:
            for step in steps_of(settings):
                kept.append(step)
                if len(step.points) % 32 == 0 or not step.remaining:
                    report(len(step.points), len(step.modes))
        self.steps = list(kept)
        self.last = self.steps[-1]
        self.count = len(self.last.points)
        self.plane = Plane.around(settings, self.last.points)

    def step(self, placed: int) -> Step:
        return self.last if placed == self.count else self.steps[placed]

    def ending_in(self, step: Step) -> "Run":
        """A copy of the run that goes as far as `step`, which takes the place of its own with as many points."""
        twin = copy(self)
        twin.steps, twin.last = [*self.steps[: len(step.points)], step], step
        return twin

    def caption(self, placed: int) -> str:
        return captions.caption(self.settings, self.step(placed), whole=self.whole)

    def grid(self, layer: str, index: int, box: Sequence[float] | None = None) -> Reals:
        """The `layer_of` the step at which `index` points are placed, or the mass of mode `index`.

        It covers the whole square, or else the `box` with this left, right, bottom and top. The layer "ring" is a
        mode before it is cut at the rim, over the larger square that is `ring_box`.
        """
        if layer == "ring":
            axis = self.model.scale * _centres(*self.ring_box[:2])
            return np.exp(log_poisson(index, axis**2 + axis[:, None] ** 2)) * self.model.scale**2 / np.pi
        x, y = self.plane.axes(box)
        if layer == "mode":
            return self.masses(np.array([index]), self.plane.places(box))[0]
        return layer_of(self.step(index), layer, x, y)

    def masses(self, modes: Integers, z: Complexes) -> Reals:
        """|ψ_k(z)|², with the shape of `z` for each k of `modes`."""
        if isinstance(self.model, Model):
            return theory.mode_density(self.model, modes.reshape(-1, *[1] * z.ndim), z)
        return (np.abs(mode_values(self.model, modes, z.ravel())) ** 2).reshape(-1, *z.shape)

    def top_for(self, masses: Reals) -> float:
        """What to measure `masses` against: `ceiling`, unless most of the starting mass may be far below that."""
        return self.ceiling if isinstance(self.model, Model) else float(masses.max(initial=0)) or 1.0

    @property
    def ring_box(self) -> Box:
        """A square that holds the ring of any mode with a chance worth showing."""
        return Box.square(self.plane.box.half + _RING_REACH / self.model.scale)

    @property
    def wide_plane(self) -> Plane | None:
        """The square of the panel Coin flips, if the coins' rings reach beyond the rim."""
        if not (isinstance(self.model, Model) and self.model.random_count):
            return None
        return replace(
            self.plane, box=self.ring_box, marker=self.plane.marker * self.plane.box.half / self.ring_box.half
        )

    def zoom(self, settings: Settings) -> Zoom | None:
        """The zoom of `plane` that shows the region which the page does for `settings`."""
        if not (settings.zoom and settings.panel == "coins" and settings.stepping and self.wide_plane):
            return settings.zoom
        (times, x, y), wider = settings.zoom, self.ring_box.half / self.plane.box.half
        return Zoom(times / wider, x * wider, y * wider)

    @cached_property
    def ceiling(self) -> float:
        """The top of the fixed colour scale: i·p_i is largest before the first point."""
        if self.whole or not self.count:
            return 1.0
        if isinstance(self.model, InWindow):  # the peak is often on the edge, where no pixel's centre is
            box, first = self.model.window.box, self.steps[0]
            x, y = np.linspace(box.x0, box.x1, 121), np.linspace(box.y0, box.y1, 121)
            edge = np.concatenate(lines_of(self.model.window))
            return float(self.count * max(first.density_grid(x, y).max(), first.density(edge).max()))
        return float(self.count * self.steps[0].density(np.linspace(0, self.plane.box.right, 600)).max())

    @property
    def nbytes(self) -> int:
        """About what it holds once it has made a frame: the e_j, and tables that grow with the modes."""
        modes = int(self.last.modes[-1]) if self.count else 0
        return 16 * self.count**2 + 10**6 + 25_000 * modes


def layer_shown(settings: Settings) -> str:
    """What the page colours each step by, for the open panel."""
    symbol = settings.symbol if settings.panel == "symbols" else None
    if settings.wrong and symbol in ("e", "height"):
        return "wrong"
    return "removed" if settings.panel == "removed" or symbol == "e" else "density"


def colours_the_end(run: Run, settings: Settings) -> bool:
    """Whether the last step has colours. No density is left, but its point took some, and a wrong one remains."""
    return not run.whole and run.count >= {"removed": 1, "wrong": 2, "density": np.inf}[layer_shown(settings)]


def layer_of(step: Step, layer: str, x: Reals, y: Reals) -> Reals:
    """The density of `step`, its removed term or its density by the wrong algorithm, on the grid of `x` and `y`."""
    if layer == "wrong":
        values = without_gram_schmidt(step, x, y)
        return np.where(values > -_NOISE * np.abs(values).max(), np.maximum(values, 0), values)
    return step.removed_grid(x, y) if layer == "removed" else step.density_grid(x, y)


def _stretch(model: InWindow, box: Rectangle) -> float:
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


def _centres(low: float, high: float) -> Reals:
    return low + (high - low) * (np.arange(frames.SIDE) + 0.5) / frames.SIDE


def checked_run(settings: Settings, wanted: Iterable[int], progress: Progress | None = None) -> Run:
    """A run that has the `wanted` steps, or a ValueError that says which it has."""
    wanted = list(wanted)
    if wanted and not settings.within_step_limits:
        raise ValueError(
            f"steps are shown for at most {limits.STEP_POINTS} points and radius²/beta up to "
            f"{limits.STEP_MODES:,}, but {captions.title(settings)} is larger"
        )
    run = Run(settings, whole=not wanted, progress=progress)
    for placed in wanted:
        if placed > run.count:
            raise ValueError(f"step must be from 0 to {run.count} for this sample, not {placed}")
    return run


def check_step(settings: Settings) -> None:
    """Raise a ValueError if the Sampler cannot show the step that `settings` ask for."""
    if settings.shows_heatmap and settings.step > (count := _count_of(settings.sample)):
        raise ValueError(f"step must be from 0 to {count} for this sample, not {settings.step}")


@lru_cache(maxsize=2 * limits.SCENES)  # so that saving a talk does not check its links again
def _count_of(sample: Settings) -> int:
    """The coins settle it before any point is drawn, but a point that was placed by hand may not fit."""
    return Run(sample, whole=True).count if sample.is_edited else len(next(steps_of(sample)).modes)
