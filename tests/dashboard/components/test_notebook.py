from pathlib import Path

import holoviews as hv
import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient

import dashboard
from ginibre_core import Conditioned, Truncated, steps
from tests.harness.toys import TRIANGLE


@pytest.mark.slow
def test_the_example_notebook_runs():
    notebook = nbformat.read(Path(__file__).parents[3] / "examples" / "ginibre.ipynb", 4)
    NotebookClient(notebook, timeout=120).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("application/vnd.holoviews_exec.v0+json" in output.get("data", {}) for output in outputs) >= 2


@pytest.mark.parametrize("model", [Conditioned(9, 2), Truncated(5), TRIANGLE], ids=range(3))
def test_a_step_composes_with_other_plots(model):
    step = list(steps(model, 0))[4]
    plot = dashboard.step_plot(step)
    x, y, density = plot.Image.I.array().T
    np.testing.assert_allclose(np.nan_to_num(density), step.density(x + 1j * y), atol=1e-4)
    assert np.concatenate([points.array() @ [1, 1j] for points in plot.Points]) == pytest.approx(step.points)
    composed = hv.render(plot * hv.Curve([(0, 0), (1, 1)]))
    assert len(composed.renderers) == len(plot) + 1
    assert composed.frame_width == composed.frame_height == 420


def test_the_explorer_takes_a_link_and_keywords():
    explorer = dashboard.explorer("http://localhost:5006/?model=disc&radius=3", seed=7)
    explorer.update(step=2)
    assert explorer.link == "?model=disc&n=16&radius=3&seed=7&step=2"
    for refused in (lambda: dashboard.explorer(n=0), lambda: explorer.update(n=0)):
        with pytest.raises(ValueError, match="N must be"):
            refused()
