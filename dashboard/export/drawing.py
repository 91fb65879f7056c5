"""A step drawn with Matplotlib, in the look of the page."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from matplotlib.ticker import MaxNLocator

from ginibre_core.arrays import Complexes

from ..picture import captions, look
from ..picture.run import Plane, Run
from ..state.settings import Settings
from .request import SOFTWARE

WIDTH, HEIGHT, SIDE = 5.6, 5.0, 4.0  # of one panel and of its square, in inches
_LEFT, _BOTTOM = 0.6, 0.55
_POINTS = 72 * SIDE
# Matplotlib's marker, and its size relative to Bokeh's.
_SHAPES = {"circle": ("o", 1.0), "square": ("s", 1.0), "star": ("*", 1.1)}


class Sheet:
    """A figure with a fixed layout, so that nothing moves between the frames of an animation."""

    def __init__(self, run: Run, settings: Settings, panels: int) -> None:
        columns = panels if panels <= 4 else 3 if panels in (5, 6, 9) else 4
        rows = -(-panels // columns)
        self.figure = Figure(figsize=(WIDTH * columns, HEIGHT * rows), facecolor="white")
        self.panels = [
            Panel(self.figure, run, settings, WIDTH * (index % columns), HEIGHT * (rows - 1 - index // columns))
            for index in range(panels)
        ]
        conditional = ", conditional on the white points" if settings.placed else ""
        credit = f"{captions.title(settings)}{conditional}  ·  {SOFTWARE}"
        size = min(8, 8 * 88 * columns / len(credit))
        self.figure.text(0.5, 0.08 / (HEIGHT * rows), credit, ha="center", size=size, color="#555555")


class Panel:
    def __init__(self, figure: Figure, run: Run, settings: Settings, left: float, bottom: float) -> None:
        def axes(offset: float, width: float) -> Axes:
            across, up = figure.get_size_inches()
            return figure.add_axes(((left + offset) / across, (bottom + _BOTTOM) / up, width / across, SIDE / up))

        self.run, self.settings = run, settings
        self.axes = axes(_LEFT, SIDE)
        extent = run.plane.extent
        self.image = self.axes.imshow(
            np.zeros((1, 1)),
            cmap=look.COLOUR_MAP,
            origin="lower",
            extent=(-extent, extent, -extent, extent),
            interpolation="none",
        )
        draw_plane(self.axes, run.plane)
        self._outside = ~run.model.contains(run.plane.places)
        self.bar = figure.colorbar(self.image, cax=axes(_LEFT + SIDE + 0.08, 0.14))
        self.bar.ax.tick_params(labelsize=10)
        # At most five characters a tick, which is the room that the label leaves.
        self.bar.locator = MaxNLocator(7, steps=[1, 2, 5, 10])
        self.bar.ax.ticklabel_format(scilimits=(-3, 4), useMathText=True)
        self.bar.ax.yaxis.set_label_coords(4.7, 0.5)

    def show(self, placed: int) -> None:
        run, step = self.run, self.run.step(placed)
        i, fixed = step.remaining, self.settings.scale == "fixed"
        if self.settings.panel == "removed" and not run.whole:
            values, label = run.grid("removed", placed), f"taken away  $|e_{{{placed}}}^* v(z)|^2$"
        elif fixed:
            values, label = i * run.grid("density", placed), f"mass left  ${i}\\cdot p_{{{i}}}(z)$"
        else:
            values, label = run.grid("density", placed), f"density  $p_{{{i}}}(z)$"
        self.image.set_data(np.ma.masked_array(values, self._outside))
        self.image.set_clim(0, run.ceiling if fixed else values.max() or 1)
        self.bar.set_label(label, size=12)
        self.bar.ax.set_visible(bool(values.any()))
        self.axes.set_title(f"$i = {i}$:  {captions.status(step)}" if i else captions.status(step), size=14)
        for drawn in list(self.axes.collections):
            drawn.remove()
        draw_points(self.axes, run.plane, look.mark_groups(step, stress_newest=not run.whole))


def draw_plane(axes: Axes, plane: Plane) -> None:
    axes.set(xlim=(-plane.extent, plane.extent), ylim=(-plane.extent, plane.extent))
    axes.tick_params(labelsize=10, color=look.GREY)
    axes.ticklabel_format(scilimits=(-3, 4), useMathText=True)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(look.GREY)
    for radius, style, dashes in ((plane.rim, look.RIM, "-"), (plane.circle, look.REFERENCE_CIRCLE, "--")):
        if radius:
            axes.add_patch(
                Circle((0, 0), radius, fill=False, ec=style["colour"], lw=style["width"] * _POINTS, ls=dashes)
            )


def draw_points(axes: Axes, plane: Plane, groups: dict[str, Complexes]) -> None:
    for name, chosen in groups.items():
        mark = look.MARKS[name]
        shape, factor = _SHAPES[mark["shape"]]
        axes.scatter(
            chosen.real,
            chosen.imag,
            s=(look.mark_size(name, plane.marker) * _POINTS * factor) ** 2,
            marker=shape,
            facecolors=mark["fill"],
            edgecolors=mark["edge"],
            linewidths=plane.marker * _POINTS * look.EDGE_SHARE,
            zorder=3,
            clip_on=False,
        )
