import sys
from pathlib import Path
from unittest.mock import Mock

import holoviews as hv
import nbformat
import numpy as np
import panel as pn
import pytest
from bokeh.document import Document
from nbclient import NotebookClient

import dashboard
from dashboard.hosts.components import internals, notebook
from ginibre_core import Conditioned, Truncated, steps
from tests.harness.toys import TRIANGLE


@pytest.mark.slow
def test_the_example_notebook_runs():
    example = nbformat.read(Path(__file__).parents[4] / "examples" / "ginibre.ipynb", 4)
    NotebookClient(example, timeout=120).execute()
    outputs = [output for cell in example.cells for output in cell.get("outputs", [])]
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


@pytest.mark.parametrize(
    ("voila", "bridge", "comms", "host"),
    [(True, True, "ipywidgets", "notebook"), (True, False, "default", "voila"), (False, True, "default", "notebook")],
)
def test_voila_gets_the_comms_that_it_carries_or_is_named_as_the_cause(monkeypatch, voila, bridge, comms, host):
    monkeypatch.setattr(notebook, "_shell", Mock())
    monkeypatch.setattr(notebook, "_libraries", Mock(present=False))
    monkeypatch.setattr(notebook, "find_spec", lambda name: bridge and name == "jupyter_bokeh")
    if voila:
        monkeypatch.setenv("VOILA_PREHEAT", "False")
    with pn.config.set(comms="default"):
        tags = dashboard.StepPlayer().get_root(Document()).tags
        assert (pn.config.comms, tags) == (comms, [f"ginibre-{host}"])


def test_marimo_gets_inline_scripts_and_each_message_as_a_change(monkeypatch):
    monkeypatch.setitem(sys.modules, "marimo", Mock(running_in_notebook=lambda: True))
    document, heard = Document(), []
    with pn.config.set(inline=False):
        document.add_root(model := dashboard.StepPlayer().get_root(document))
        assert pn.config.inline
    document.on_change(lambda change: heard.append(change.new[1:]))
    for text in "aabbb":
        internals.send_to(model, text)
    assert heard == list("aabbb")
