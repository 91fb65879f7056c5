"""The HoloViews plots, whose layers have named data sources that the browser fills."""

import json
import re
from collections.abc import Callable
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh  # registers the backend; hv.extension would also print to a notebook
import numpy as np
from bokeh.embed import json_item
from bokeh.models import BasicTickFormatter, FixedTicker, PanTool, WheelZoomTool
from bokeh.palettes import all_palettes

from . import look

_PALETTE = all_palettes[look.COLOUR_MAP.title()][256]
_BLANK = [(1.0, 1.0), (2.0, 2.0)]


def built() -> dict[str, Any]:
    """The empty plots as Bokeh's JSON, and the heatmap's palette."""
    plots = {"plane": _plane(), "chart": _chart(log=False), "logChart": _chart(log=True)}
    # Bokeh counts its ids from the same number in each process, and these outlive the process.
    return {"plots": json.loads(re.sub(r'"p(\d+)"', r'"ginibre-\1"', json.dumps(plots))), "palette": _PALETTE}


def _named(element: Any, name: str, columns: dict[str, str] | None = None, **style: Any) -> Any:
    """Name the element's renderer, and read the glyph's properties in `columns` from the source."""

    def hook(plot: Any, _element: Any) -> None:
        renderer = plot.handles["glyph_renderer"]
        renderer.update(name=name, selection_glyph=None, nonselection_glyph=None, muted_glyph=None)
        fields = columns or {}
        renderer.data_source.data = {column: [] for column in [*renderer.data_source.data, *fields.values()]}
        renderer.glyph.update(**{key: {"field": column} for key, column in fields.items()})

    return element.opts(hooks=[hook], backend="bokeh", **style)


def _item(layers: list[Any], finish: Callable[[Any], None], **options: Any) -> Any:
    layers = [layer.opts(default_tools=[], backend="bokeh") for layer in layers]
    overlay = hv.Overlay(layers).opts(toolbar=None, default_tools=[], show_legend=False, backend="bokeh", **options)
    figure = hv.render(overlay, backend="bokeh")
    figure.update(title=None, tools=[], background_fill_color=None, border_fill_color=None, outline_line_color=None)
    # HoloViews asks for WebGL, which is far slower on a laptop that has to emulate it.
    figure.update(output_backend="canvas", sizing_mode=None)
    figure.toolbar.update(active_drag="auto", active_scroll="auto")
    for axis in figure.axis:
        if isinstance(axis.formatter, BasicTickFormatter):
            axis.formatter.use_scientific = False  # "−1.000e−3" is longer than the plain number
    finish(figure)
    return json_item(figure)


def _plane() -> Any:
    def finish(figure: Any) -> None:
        zoom = WheelZoomTool(zoom_on_axis=False, maintain_focus=True)
        figure.add_tools(zoom, PanTool())
        figure.toolbar.active_scroll = zoom
        figure.select_one({"name": "labels"}).glyph.update(
            background_fill_color=look.MARKS["rejected"]["fill"], padding=3, border_radius=3
        )

    marks = {"marker": "shape", "size": "size", "fill_color": "fill", "line_color": "edge"}
    layers = [
        _named(hv.Area(_BLANK), "support", color=_PALETTE[0], line_alpha=0),
        _named(hv.Polygons([[(1, 1), (2, 2), (2, 1)]]), "covered", line_alpha=0),
        _named(hv.RGB(np.zeros((2, 2, 4))), "heat"),
        _named(hv.Curve(_BLANK), "rim", color=look.RIM["colour"]),
        _named(hv.Curve(_BLANK), "circle", color=look.REFERENCE_CIRCLE["colour"], line_dash="dashed"),
        _named(hv.Curve(_BLANK), "slice", color=look.SLICE_LINE, line_dash="dotted", line_width=2),
        _named(
            hv.Labels([(1, 1, "")], vdims="text"),
            "labels",
            {"x_offset": "shift", "y_offset": "lift"},
            text_color="white",
        ),
        _named(hv.Points(_BLANK), "marks", marks),  # last, so that no label hides a point
    ]
    return _item(layers, finish, xlabel="", ylabel="", frame_width=300, frame_height=300)


def _chart(*, log: bool) -> Any:
    layers = []
    for name, series in look.SERIES.items():
        colour = series["colour"]
        match series["kind"]:
            case "bars":
                element, style = hv.Rectangles([(1, 1, 2, 2)]), {"fill_alpha": series["alpha"], "line_alpha": 0}
            case "band":
                element, style = hv.Area(_BLANK), {"fill_alpha": series["alpha"], "line_alpha": 0}
            case "line":
                element, style = hv.Curve(_BLANK), {"line_dash": series["dash"], "line_width": series.get("width", 2.5)}
            case "dots":
                element, style = hv.Scatter(_BLANK), {"size": 6}
            case _:
                element, style = hv.Scatter(_BLANK), {"size": 13, "fill_alpha": 0, "line_width": 3}
        layers.append(_named(element, name, color=colour, **style))

    def finish(figure: Any) -> None:
        figure.sizing_mode = "stretch_both"
        if log:
            figure.yaxis.ticker = FixedTicker()  # Bokeh's own ticks collide on a short log axis
        else:
            figure.yaxis.ticker.desired_num_ticks = 4

    return _item(layers, finish, logy=log, ylim=(1, 2), show_grid=True)
