"""The start's baseline: a Panel app with one DynamicMap, which imports nothing of ours. It takes `--port N`."""

import sys

import holoviews as hv
import numpy as np
import panel as pn

hv.extension("bokeh")
hv.renderer("bokeh").webgl = False  # the faster of the two without a graphics card
axis = np.linspace(-1, 1, 400)


def picture(step):
    heat = hv.Image((axis, axis, np.cos(step * np.hypot(axis, axis[:, None]))))
    return heat.opts(cmap="viridis", frame_width=500, frame_height=500) * hv.Points([(0, 0)])


def page():
    slider = pn.widgets.IntSlider(start=0, end=16, value=5)
    return pn.Column(slider, hv.DynamicMap(pn.bind(picture, slider)))


pn.serve(page, port=int(sys.argv[-1]), address="127.0.0.1", show=False)
