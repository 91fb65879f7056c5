"""The JavaScript checks, on a copy of the project with one file more."""

import shutil
import subprocess
import sys

import pytest

from scripts.environment import ROOT
from scripts.javascript.node import suits_eslint

PLAIN = """
import { setText } from "./dom.js";

/** @param {HTMLElement} app */
export function wire(app) {
  app.querySelector("#n").value = Bokeh.version;
  app.onclick = (event) => setText(app, event.target.closest("[data-symbol]").dataset.symbol);
}
"""


@pytest.fixture
def check(tmp_path, monkeypatch, node_modules):
    for name in ("package.json", "eslint.config.mjs", "tsconfig.json"):
        shutil.copy(ROOT / name, tmp_path)
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    (tmp_path / "node_modules").symlink_to(node_modules)
    (tmp_path / "tests").mkdir()
    (tmp_path / "dashboard/static/js").mkdir(parents=True)
    dom = "export function setText(node, text) { node.textContent = text + undeclared; }"
    (tmp_path / "dashboard/static/js/dom.js").write_text(dom)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))

    def run(name, source):
        (tmp_path / name).write_text(source)
        command = [sys.executable, "-m", "scripts.javascript.check"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    return run


def test_plain_code_passes_though_an_unchecked_file_that_it_imports_would_not(check):
    checked = check("dashboard/static/js/new.js", PLAIN)
    assert checked.returncode == 0, checked.stdout


@pytest.mark.parametrize(
    ("name", "source", "fault"),
    [
        ("dashboard/static/js/new.js", PLAIN.replace(".value", ".valeu"), "'valeu' does not exist"),
        ("tests/new.js", "window.width = widht;", "'widht' is not defined"),
    ],
    ids=["tsc", "eslint"],
)
def test_a_slip_fails(check, name, source, fault):
    checked = check(name, source)
    assert checked.returncode == 1
    assert fault in checked.stdout


def test_an_old_node_is_passed_over():
    versions = ["v18.20.4", "v20.18.0", "v20.19.0", "v21.7.0", "v22.12.0", "v22.13.1\n", "v24.0.0"]
    assert [version.strip() for version in versions if suits_eslint(version)] == ["v20.19.0", "v22.13.1", "v24.0.0"]
