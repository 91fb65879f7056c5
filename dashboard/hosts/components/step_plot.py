"""One step as a HoloViews object."""

from typing import Any

import holoviews as hv
import numpy as np
from bokeh.palettes import all_palettes

from ginibre_core import Step

from ...picture import look
from ...picture.captions import status
from ...picture.run import Plane
from ...state.settings import Settings
from . import internals, notebook

_SIDE = 420  # pixels


def step_plot(step: Step) -> Any:
    """One step as a HoloViews overlay: the heatmap of p_i, the window's edge or the circle √N, and the points.

    Args:
        step: One of those that `ginibre_core.steps` yields.

    Returns:
        An `hv.Overlay` for Bokeh, which composes with other plots and needs no running Python once it is drawn.

    Example:
        >>> from dashboard import step_plot
        >>> from ginibre_core import Truncated, steps
        >>> run = list(steps(Truncated(9), rng=0))
        >>> len(step_plot(run[0]) + step_plot(run[4]))  # two plots side by side
        2
    """
    notebook.include_libraries()
    if not internals.has_holoviews_extension():
        with notebook.unseen():  # it would bring the same libraries again
            hv.extension("bokeh", inline=True, logo=False)
    plane = Plane.around(Settings.of(step.model), step.points)
    density = np.where(plane.inside(), step.density_grid(*plane.axes()), np.nan)
    layers = [
        hv.Image((*plane.axes(), density.astype(np.float32)), vdims="density").opts(
            cmap=_colours(plane.stretch),
            clim=(0, np.nanmax(density) or 1),
            colorbar=True,
            clabel=f"density pᵢ, i = {step.remaining}",
            tools=["hover"],
            # On the image and not on the overlay, which would lose them when it is composed with another plot.
            frame_width=_SIDE,
            frame_height=_SIDE,
            title=status(step),
        )
    ]
    if plane.outline:
        edge = hv.Path([(line.real, line.imag) for line in plane.outline.outlines()])
        layers.append(edge.opts(color=look.RIM["colour"], line_width=look.RIM["width"] * _SIDE))
    if plane.circle:
        circle, style = hv.Ellipse(0, 0, 2 * plane.circle, samples=361), look.REFERENCE_CIRCLE
        layers.append(circle.opts(color=style["colour"], line_width=style["width"] * _SIDE, line_dash="dashed"))
    for name, points in look.mark_groups(step, stress_newest=True).items():
        mark = look.MARKS[name]
        layers.append(
            hv.Points((points.real, points.imag)).opts(
                marker=mark["shape"],
                size=look.mark_size(name, plane.marker) * _SIDE,
                color=mark["fill"],
                line_color=mark["edge"],
            )
        )
    return hv.Overlay(layers)


def _colours(stretch: float) -> str | list[str]:
    """Bokeh's bar has even numbers, so here it is the colours that are spread unevenly."""
    if not stretch:
        return look.COLOUR_MAP
    palette = all_palettes[look.COLOUR_MAP.title()][256]
    return [palette[int(255 * shade)] for shade in look.shade(np.linspace(0, 1, 2048), stretch)]
