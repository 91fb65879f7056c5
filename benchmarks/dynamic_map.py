"""The page's baseline: a plain DynamicMap over precomputed frames, with a slider at / and a Player at /player."""

import holoviews as hv
import numpy as np
import panel as pn

from dashboard.hosts.server.ports import listen
from ginibre_core import Conditioned, steps

hv.extension("bokeh")
hv.renderer("bokeh").webgl = False  # the faster of the two without a graphics card
axis = np.linspace(-1, 1, 400)
frames = [
    hv.Image((axis, axis, step.density_grid(axis, axis))).opts(
        cmap="viridis", colorbar=True, frame_width=500, frame_height=500
    )
    * hv.Points((step.points.real, step.points.imag)).opts(color="red")
    for step in steps(Conditioned(100, 1.0), 0)
]


def driven_by(widget):
    return pn.Column(widget, hv.DynamicMap(pn.bind(lambda step: frames[step], widget)))


pages = {
    "/": lambda: driven_by(pn.widgets.IntSlider(start=0, end=100, value=20)),
    "/player": lambda: driven_by(pn.widgets.Player(start=0, end=99, interval=16, loop_policy="loop")),
}
with listen("127.0.0.1", 0) as probe:
    port = probe.getsockname()[1]
print(f"http://localhost:{port}/ until Ctrl-C", flush=True)
pn.serve(pages, port=port, address="127.0.0.1", show=False)
