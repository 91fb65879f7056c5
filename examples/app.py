"""Ordinary Panel sliders, a StepPlayer and a plot of your own. Run it with: panel serve examples/app.py"""

import holoviews as hv
import numpy as np
import panel as pn

from dashboard import StepPlayer
from ginibre_core import Conditioned, Disc, Truncated, TruncatedDisc, theory

hv.extension("bokeh")

MODELS = {
    "Conditioned": Conditioned,
    "Truncated disc": TruncatedDisc,
    "Truncated": lambda n, radius: Truncated(n),
    "Disc": lambda n, radius: Disc(radius),
}

kind = pn.widgets.DiscreteSlider(label="Model", options=list(MODELS))
n = pn.widgets.IntSlider(label="Number of points N", start=1, end=100, value=20)
radius = pn.widgets.FloatSlider(label="Radius R", start=1, end=10, step=0.5, value=4)

model = pn.bind(lambda kind, n, radius: MODELS[kind](n, radius), kind, n, radius)
player = StepPlayer(model=model, seed=1, step=5, height=600)


def counts(model, points):
    """How many of the points so far lie within each distance of the centre, against a finished sample's mean."""
    r = np.linspace(0, 12, 200)
    so_far = (np.abs(points)[:, None] <= r).sum(axis=0)
    curves = [
        hv.Curve((r, theory.count_mean(model, r)), "distance", "points", label="mean when finished"),
        hv.Curve((r, so_far), "distance", "points", label="so far"),
    ]
    return hv.Overlay(curves).opts(title=f"After {len(points)} points", legend_position="bottom_right", width=420)


plot = pn.pane.HoloViews(pn.bind(counts, player.param.model, player.param.points))
pn.Row(pn.Column(kind, n, radius, plot), player, sizing_mode="stretch_width").servable(title="My Ginibre app")
