"""Compare what is on the screen with what the core computes."""

import io

import matplotlib as mpl
import numpy as np
from PIL import Image

NINE = "model=conditioned&n=9&radius=2&seed=0"
PALETTE = mpl.colormaps["viridis"](np.arange(256), bytes=True)[:, :3].astype(int)


def assert_heatmap(tab, function, radius, top=None, uncovered_share=0.85, pixel=1):
    """Each probed pixel has the colour of `function` there, unless a mark or a line covers it.

    `pixel` is how much wider a pixel is than when the disc fills the picture.
    """
    rng = np.random.default_rng(0)
    places = 0.95 * radius * np.sqrt(rng.random(300)) * np.exp(2j * np.pi * rng.random(300))
    axis = np.linspace(-radius, radius, 301)
    top = top or function(axis + 1j * axis[:, None]).max()
    gaps = np.abs(np.array(tab.colours(places))[:, None, :3] - PALETTE).sum(axis=2)
    uncovered = gaps.min(axis=1) <= 3
    errors = np.abs(gaps.argmin(axis=1) - 256 * function(places) / top)[uncovered]
    assert uncovered.mean() > uncovered_share
    assert np.median(errors) < 1.5 * pixel
    assert np.quantile(errors, 0.98) < 9 * pixel  # half a pixel, on the steepest slopes


def disc_size(tab):
    """The width and height of the disc in a screenshot, measured through its centre."""
    pixels = np.asarray(Image.open(io.BytesIO(tab.page.screenshot())).convert("RGB")).astype(int)
    column, row = map(round, tab.screen(0j))
    coloured = np.ptp(pixels, axis=2) > 45

    def span(line, centre):
        return np.argmin(line[centre:]) + np.argmin(line[centre::-1])

    return span(coloured[row], column), span(coloured[:, column], row)
