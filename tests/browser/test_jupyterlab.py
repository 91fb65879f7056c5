"""The components in a real JupyterLab."""

import pytest
from playwright.sync_api import expect

from tests.harness.jupyter import PATIENCE, Lab, Notebook

CELLS = [
    "from dashboard import *\nfrom ginibre_core import *\nfirst = explorer(n=9, radius=2, step=1)\nfirst",
    "explorer(n=12, radius=2, step=1)",
    "StepPlayer(Truncated(5), step=1)",
    "step_plot(next(steps(Truncated(3), 0)))",
]
TOTALS = [9, 12, 5]
# Holds back the notebook's session, and so its kernel, as a slow server does.
LATE_KERNEL = """{
  const [plainFetch, allowed] = [fetch, new Promise((resolve) => (window.allowKernel = resolve))];
  window.fetch = async (request, options) => {
    if (String(request.url).includes("api/sessions") && document.querySelector(".jp-NotebookPanel")) await allowed;
    return plainFetch(request, options);
  };
}"""


def says(part, text):
    expect(part).to_contain_text(text, timeout=PATIENCE)


def step_all(notebook, placed):
    for index, total in enumerate(TOTALS):
        output = notebook.output(index)
        says(output.get_by_role("status"), f"{placed} of {total} points placed")
        output.get_by_role("button", name="Forward one step").click()
        says(output.get_by_role("status"), f"{placed + 1} of {total} points placed")
        expect(output.locator(".offline")).to_be_hidden()
        expect(output.locator(".ginibre-undrawn")).to_be_hidden()
    expect(notebook.output(3).locator("canvas").first).to_be_visible(timeout=PATIENCE)


@pytest.mark.smoke
def test_a_saved_notebook_holds_the_libraries_once_and_comes_back_after_a_reload(new_tab, tmp_path):
    with Lab(tmp_path) as lab:
        tab = new_tab(lab.url, bad_network=True, size=(1400, 1000))
        notebook = Notebook(lab, tab, CELLS)
        for index in [0, 1, 2, 3, 0]:  # running the first again clears the output that held the libraries
            notebook.run(index)
        step_all(notebook, 1)
        assert notebook.save().count("BEGIN bokeh.min.js") == 1

        tab.page.add_init_script(LATE_KERNEL)
        notebook.reload(wait=False)
        says(notebook.output(0).locator(".offline p:visible"), "Waiting for Python")
        tab.page.evaluate("allowKernel()")
        step_all(notebook, 2)
        assert notebook.python("first.step, len(first.points)") == "(3, 3)"
        notebook.python("first.param.update(n=7)")
        says(notebook.output(0).get_by_role("status"), "3 of 7 points placed")

        notebook.restart_kernel()
        notebook.output(1).get_by_role("button", name="Forward one step").click()
        says(notebook.output(1).locator(".offline p:visible"), "Waiting for Python")
        tab.page.close()
    # HoloViews asks a CDN for Panel's stylesheets, and draws without them.
    tab.problems[:] = [problem for problem in tab.problems if not ("cdn.holoviz.org" in problem and ".css" in problem)]


AS_IN_MARIMO = """
import sys, types
from dashboard import StepPlayer
from dashboard.hosts.components import internals
sys.modules["marimo"] = types.SimpleNamespace(running_in_notebook=lambda: True)
del internals.ESMEvent
player = StepPlayer(step=1)
player
"""


def test_the_player_needs_no_events_from_python_in_marimo(new_tab, tmp_path):
    """JupyterLab stands in for marimo, which drops them."""
    with Lab(tmp_path) as lab:
        tab = new_tab(lab.url, bad_network=True, size=(1400, 1000))
        notebook = Notebook(lab, tab, [AS_IN_MARIMO])
        notebook.run(0)
        says(notebook.output(0).get_by_role("status"), "1 of 16 points placed")
        notebook.python("player.param.update(step=12)")
        says(notebook.output(0).get_by_role("status"), "12 of 16 points placed")
        tab.page.close()
