"""One run of the sampler, ready to be shown."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import cast

import numpy as np

from ginibre_core import Circle, Ring, Step, Window
from ginibre_core.arrays import Complexes, Flags, Integers, Reals
from ginibre_core.basis import Basis
from ginibre_core.process import Progress
from ginibre_core.sampling.step import without_gram_schmidt
from ginibre_core.special.logarithms import log_poisson

from ..state import limits
from ..state.geometry import Box, Vertices, Zoom, vertices
from ..state.settings import Settings
from . import captions, frames, look
from .sampling import Swept, steps_of

_NOISE = 0.5 / frames.LEVELS  # of the largest size; a negative value that is smaller shows as 0


@dataclass(frozen=True)
class Plane:
    """The part of the plane that points are drawn in. It is a square, unless it `is_map`."""

    box: Box
    outline: Window | None
    """The support, if its edge is in view."""
    circle: float | None
    """The radius of a reference circle about 0."""
    marker: float
    """A point's diameter, as a share of the longer side."""
    stretch: float = 0
    """As in `look.shade`."""
    edge: Sequence[Vertices] = ()
    """That of the support, anticlockwise, and then its holes, clockwise. A circle is drawn as such, and needs none."""
    is_map: bool = False
    """Whether it holds measured points. Then any rectangle will do, and it does not zoom."""

    @classmethod
    def centred(cls, half: float, marker: float, *, rim: float | None = None, circle: float | None = None) -> "Plane":
        """The square that reaches `half` to each side of 0, with a disc of radius `rim` as the support."""
        return cls(Box.square(half), Circle(0, 0, rim) if rim else None, circle, marker)

    @classmethod
    def around(cls, settings: Settings, points: Complexes) -> "Plane":
        box, outline, circle, crowd, stretch = settings.layout.square(points)
        lines = outline.outlines() if outline and not isinstance(outline, Circle) else []
        return cls(box, outline, circle, look.marker_size(crowd), stretch, [vertices(line[:-1]) for line in lines])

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
        self.model, self.layout = settings.build(), settings.layout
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
            axis = self.layout.scale * _centres(*self.ring_box[:2])
            return np.exp(log_poisson(index, axis**2 + axis[:, None] ** 2)) * self.layout.scale**2 / np.pi
        x, y = self.plane.axes(box)
        if layer == "mode":
            return self.masses(np.array([index]), self.plane.places(box))[0]
        return layer_of(self.step(index), layer, x, y)

    def masses(self, modes: Integers, z: Complexes) -> Reals:
        """|ψ_k(z)|², with the shape of `z` for each k of `modes`."""
        return self.model.formulas().mode_densities(modes, z)

    def top_for(self, masses: Reals) -> float:
        """What to measure `masses` against: `ceiling`, unless most of the starting mass may be far below that."""
        return self.layout.top_for(masses, self.ceiling)

    @property
    def ring_box(self) -> Box:
        """A square that holds the ring of any mode with a chance worth showing."""
        return Box.square(self.plane.box.half + self.layout.ring_reach)

    @property
    def wide_plane(self) -> Plane | None:
        """The square of the panel Coin flips, if the coins' rings reach beyond the rim."""
        if not (self.layout.ring_reach and self.model.random_count):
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
    def basis(self) -> Basis:
        """The kept modes."""
        return self.model.basis(self.last.modes)

    @cached_property
    def ceiling(self) -> float:
        """The top of the fixed colour scale: i·p_i is largest before the first point."""
        if self.whole or not self.count:
            return 1.0
        return float(self.count * self.layout.peak(self.steps[0], self.plane.box))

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
