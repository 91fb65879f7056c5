"""A real JupyterLab on loopback, and a notebook in it as a user drives it."""

import json
import os
import secrets
import sys
from pathlib import Path

import nbformat
from playwright.sync_api import expect

from dashboard.hosts.server.ports import listen
from tests.harness.server import Server

ROOT = Path(__file__).parents[2]
PATIENCE = 180_000  # milliseconds


class Lab(Server):
    """It keeps its notebooks and settings in `folder`, and asks the internet for nothing."""

    def __init__(self, folder):
        self.folder, self.token = folder, secrets.token_hex()
        places = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"]
        environment = os.environ | {name: str(folder / f".{name.lower()}") for name in places}
        settings = Path(environment["JUPYTER_CONFIG_DIR"]) / "lab/user-settings/@jupyterlab/apputils-extension"
        settings.mkdir(parents=True, exist_ok=True)
        (settings / "notification.jupyterlab-settings").write_text(json.dumps({"fetchNews": "false"}))
        with listen("127.0.0.1", 0) as probe:
            port = probe.getsockname()[1]
        super().__init__(
            *("--ip=127.0.0.1", "--no-browser", "--allow-root", "-y", "--expose-app-in-browser"),
            "--LabApp.extension_manager=readonly",
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
            command=(sys.executable, "-m", "jupyterlab"),
            port=port,
            ready="Control-C",
            cwd=folder,
            env=environment | {"JUPYTER_TOKEN": self.token, "PYTHONPATH": str(ROOT)},
        )


class Notebook:
    def __init__(self, lab, tab, cells, name="notebook.ipynb"):
        self.page, self.path = tab.page, lab.folder / name
        kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        cells = [nbformat.v4.new_code_cell(source) for source in cells]
        nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), self.path)
        self.page.set_default_timeout(PATIENCE)
        self.page.on("dialog", lambda leaving: leaving.accept())
        self.page.goto(f"{lab.url}lab/tree/{name}?reset&token={lab.token}")
        self._address = f"{lab.url}lab/tree/{name}"
        self._await_kernel()

    def run(self, index):
        """Run a cell, and wait until it has finished."""
        self._do(f"panel.content.activeCellIndex = {index}; panel.content.deselectAll()")
        self.command("notebook:run-cell")

    def command(self, name, **arguments):
        self._do(f"await jupyterapp.commands.execute({json.dumps(name)}, {json.dumps(arguments)})")

    def python(self, expression):
        """The `repr` of an expression, from the kernel."""
        request = json.dumps({"code": "", "silent": True, "user_expressions": {"it": expression}})
        reply = self._do(f"return (await panel.sessionContext.session.kernel.requestExecute({request}).done).content")
        assert reply["user_expressions"]["it"]["status"] == "ok", reply
        return reply["user_expressions"]["it"]["data"]["text/plain"]

    def save(self):
        self._do("await panel.context.save()")
        return self.path.read_text("utf-8")

    def reload(self, wait=True):
        """With `wait`, until the kernel has connected."""
        self.page.goto(self._address)
        self.page.wait_for_function("window.jupyterapp?.shell.currentWidget?.context?.isReady")
        if wait:
            self._await_kernel()

    def restart_kernel(self):
        self._do("await panel.sessionContext.restartKernel()")

    def output(self, index):
        """A cell's output, scrolled into sight."""
        self._do(f"await panel.content.scrollToItem({index}, 'start')")
        found = self.page.locator(f".jp-Cell[data-windowed-list-index='{index}'] .jp-OutputArea")
        expect(found).to_be_visible(timeout=PATIENCE)
        return found

    def _await_kernel(self):
        kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
        self.page.wait_for_function(f"{kernel}?.connectionStatus === 'connected'")

    def _do(self, statements):
        return self.page.evaluate(f"async () => {{ const panel = jupyterapp.shell.currentWidget; {statements} }}")
