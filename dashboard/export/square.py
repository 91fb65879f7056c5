"""A `Plane` with its points, and its colour bar, in the look of the page."""

import math

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import Circle, PathPatch
from matplotlib.path import Path
from matplotlib.ticker import FixedLocator

from ginibre_core import Rectangle, Window
from ginibre_core.arrays import Complexes, Flags, Reals

from ..picture import look
from ..picture.run import Plane
from ..state.geometry import Box, Zoom
from .canvas import TICK_SIZE, Canvas, power_of_ten, round_ticks, write_in_full

BAR_ROOM = 1.0  # inches to the right of a square with a heatmap
_FORMULA_SIDE = 2.4  # inches; a shorter bar is labelled in words alone
_VEILED = 0.35  # the opacity of a point outside a map's window, as on the page
_SLACK = 1e-3  # of a window's longer side; its `edge` strays from it by less

# Matplotlib's marker for each of Bokeh's, and its relative size.
_SHAPES = {
    "circle": ("o", 1.0),
    "square": ("s", 1.0),
    "star": ("*", 1.1),
    "inverted_triangle": ("v", 1.0),
    "diamond": ("d", 0.7),
    "plus": ("P", 1.0),
}


class Square:
    """A `plane` on `axes` about `side` inches long. Without `heat`, the support is a plain ground for the points."""

    def __init__(self, canvas: Canvas, axes: Axes, plane: Plane, side: float, zoom: Zoom | None, *, heat: bool) -> None:
        self._plane, self._points = plane, 72 * side * canvas.scale
        self._axes, self._side = axes, side
        self._heat, self._colours = heat, canvas.colours
        self._box = left, right, bottom, top = zoom.box(plane.box) if zoom and not plane.is_map else plane.box
        self._edge = [Path([*ring, ring[0]], closed=True) for ring in plane.edge] or _paths(plane.outline)
        if heat:
            colours = colormaps[look.COLOUR_MAP].with_extremes(under=look.NEGATIVE)
            self._image = axes.imshow(np.zeros((1, 1)), colours, origin="lower", extent=plane.box, interpolation="none")
            # Not Matplotlib's own colour bar, which holds a raster of the whole page for every page of a PDF.
            self._bar = canvas.styled(axes.inset_axes((1 + 0.08 / side, 0, 0.14 / side, 1)))
            shades = np.arange(256)[:, None]
            self._shades = self._bar.imshow(
                shades, look.COLOUR_MAP, origin="lower", aspect="auto", interpolation="none"
            )
            self._bar.set_xticks([])
            self._bar.spines[:].set_visible(True)
            self._bar.yaxis.tick_right()
            self._bar.yaxis.set_offset_position("left")  # clear of the title
            # Anchored by its first letter and its baseline, so that it stays put as its words change.
            start, size = (-0.8, canvas.formula_size(12)) if side >= _FORMULA_SIDE else (-0.35, TICK_SIZE)
            self._label = canvas.beside(axes, (1, 0.5), (0.91, start), "", size, parse_math=True)
            self._label.set(rotation=90, rotation_mode="anchor")
        elif self._edge or not plane.is_map:
            self._ground = axes.add_patch(_patch(self._edge or _paths(Rectangle(*plane.box))))
            self._ground.set(facecolor=canvas.colours.panel, linewidth=0, zorder=0)
        axes.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
        if plane.is_map:
            self._label_in_full()
        else:
            self._label_briefly(canvas)
        if self._edge:
            rim = axes.add_patch(_patch(self._edge))
            rim.set(fill=False, edgecolor=look.RIM["colour"], linewidth=look.RIM["width"] * self._points)
            if plane.is_map:
                rim.set(edgecolor=canvas.colours.muted, linewidth=canvas.scale, zorder=4)
        if plane.circle:
            colour, width = look.REFERENCE_CIRCLE["colour"] if heat else look.GREY, look.REFERENCE_CIRCLE["width"]
            width = max(width * self._points, canvas.scale)  # the dashes of a thinner line run together
            axes.add_patch(Circle((0, 0), plane.circle, fill=False, ec=colour, lw=width, ls="--"))

    def _label_briefly(self, canvas: Canvas) -> None:
        """Long numbers would not fit the margin, so their power of ten stands once, in the corner between the axes."""
        extent = max(map(abs, self._plane.box))
        power = 0 if 0.1 <= extent < 1000 else math.floor(math.log10(extent))
        for axis in (self._axes.xaxis, self._axes.yaxis):
            axis.set_major_locator(round_ticks(max(2.2 * self._side, 4)))
            axis.set_major_formatter(lambda value, _: f"{value / 10.0**power:.8g}".replace("-", "−"))
        if power:
            factor = f"$\\times\\!10^{{{power}}}$" if canvas.exponents else f"×{power_of_ten(power)}"
            canvas.beside(self._axes, (0, 0), (-0.58, -0.26), factor, TICK_SIZE, muted=True, parse_math=True)

    def _label_in_full(self) -> None:
        """Map coordinates differ only in their last digits."""
        across = self._side / max(self._box.shape, 1)
        for axis, length in ((self._axes.xaxis, across), (self._axes.yaxis, across * self._box.shape)):
            axis.set_major_locator(round_ticks(1.4 * length))
            write_in_full(axis)
            if length < 0.5:  # room for one number
                low, high = axis.get_view_interval()
                axis.set_ticks([tick for tick in axis.get_majorticklocs() if low <= tick <= high][-1:])

    @property
    def enlarged_part(self) -> Box | None:
        """The part of the plane's square that is in view, if that is less than all of it."""
        whole = self._plane.box
        part = Box(*np.clip(self._box[:2], *whole[:2]), *np.clip(self._box[2:], *whole[2:]))
        return part if part.left < part.right and part.bottom < part.top and part != whole else None

    def show_heat(self, values: Reals, top: float, label: str, box: Box | None = None) -> None:
        """Colour `values`, which cover `box` or else the whole square, from 0 to `top`, and `label` the bar.

        With a `top` of 0 the bar stays, and marks only 0.
        """
        if box:
            self._image.set_extent(box)
        if stretch := self._plane.stretch:
            values = np.sign(values) * look.shade(np.abs(values) / (top or 1), stretch) * top
            label = f"{label}, log scale" if top else label
        self._image.set_data(np.ma.masked_array(values, ~self._plane.inside(box)))
        self._image.set_clim(0, top or 1)
        self._shades.set_extent((0, 1, 0, top or 1))
        # At most five characters a tick, which is the room that the label leaves.
        self._bar.yaxis.set_major_locator(round_ticks(min(3 * self._side, 7)) if top else FixedLocator([0]))
        if ticks := look.log_ticks(top, stretch):
            labels = [f"{tick:.0e}" if tick < 1e-3 or tick >= 1e5 else f"{tick:g}" for tick, _ in ticks]
            self._bar.set_yticks([0, *(top * share for _, share in ticks)], ["0", *labels])
        self._label.set_text(label if self._side >= _FORMULA_SIDE else label.partition("$")[0])

    def show_covered(self, points: Complexes, reach: float) -> None:
        """Draw a disc of radius `reach` about each of `points`, and colour the part of the support that they leave."""
        for z in points:
            self._axes.add_patch(Circle((z.real, z.imag), reach, fc=self._colours.lit, lw=0, zorder=0))
        self._ground.set_facecolor(look.UNCOVERED)

    def show_points(self, groups: dict[str, Complexes]) -> None:
        """Show these points in place of any others. `groups` has the keys of `look.MARKS`."""
        for earlier in list(self._axes.collections):
            earlier.remove()
        left, right, bottom, top = self._box
        for name, chosen in groups.items():
            mark = look.MARKS[name]
            shape, factor = _SHAPES.get(mark["shape"], _SHAPES["circle"])
            # A mark may overhang the edge, but one beyond it would land on the labels.
            x, y = chosen.real, chosen.imag
            chosen = chosen[(left <= x) & (x <= right) & (bottom <= y) & (y <= top)]
            drawn = self._axes.scatter(
                chosen.real,
                chosen.imag,
                s=(look.mark_size(name, self._plane.marker) * self._points * factor) ** 2,
                marker=shape,
                facecolors=mark["fill"],
                # White edges part the marks from the colours. On a plain ground they would only shrink them.
                edgecolors=mark["edge"] if self._heat or mark["edge"] != "#ffffff" else mark["fill"],
                linewidths=self._plane.marker * self._points * look.EDGE_SHARE,
                zorder=3,
                clip_on=False,
            )
            if self._plane.is_map:
                fills = [to_rgba(mark["fill"], 1 if inside else _VEILED) for inside in self._holds(chosen)]
                drawn.set(facecolor=fills, linewidth=0, clip_on=True)

    def _holds(self, points: Complexes) -> Flags:
        """Which `points` are within the edge, or on it."""
        if not self._edge:
            return np.ones(len(points), bool)
        # A radius widens an anticlockwise path and narrows a clockwise one.
        table, slack = np.column_stack([points.real, points.imag]), _SLACK * max(self._edge[0].get_extents().size)
        outline, *holes = (path.contains_points(table, radius=slack) for path in self._edge)
        return outline & ~np.any(holes, axis=0)

    def remove(self) -> None:
        """Take the square and its bar off the figure."""
        self._axes.remove()


def _paths(window: Window | None) -> list[Path]:
    lines = window.outlines() if window else []
    return [Path(np.column_stack([line.real, line.imag]), closed=True) for line in lines]


def _patch(paths: list[Path]) -> PathPatch:
    return PathPatch(Path.make_compound_path(*paths))


def density_label(i: int) -> str:
    """The colour bar's label when `i` points are still to come."""
    return f"density  $p_{{{i}}}(z)$" if i else "no density left"
