"""What `--fast` leaves out, in a small suite with the real conftest.py."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from scripts.environment import ROOT

TESTS = """
import pytest
from scripts.javascript import node
from tests.harness.chromium import chromium
from tests.harness.server import Server

@pytest.fixture(scope="module")
def own_server(): return Server()

def test_server_in_a_fixture(own_server): pass
def test_quick(): pass
@pytest.mark.slow
def test_marked(): pass
def test_shared_server(server): pass
def test_node_modules(node_modules): pass
def test_own_server(): Server()
def test_own_browser(): chromium().__enter__()
def test_own_node(): node.node_and_npm()
"""


@pytest.mark.slow
def test_only_the_quick_test_runs_and_only_when_asked(tmp_path):
    (tmp_path / "browser").mkdir()
    (tmp_path / "browser/test_page.py").write_text("def test_page(): pass")
    (tmp_path / "test_others.py").write_text(TESTS)
    shutil.copy(ROOT / "tests/conftest.py", tmp_path)

    def run(*options):
        environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
        command = [sys.executable, "-m", "pytest", *options]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)

    assert re.findall(r"::(\w+) PASSED", run("--fast", "-v")) == ["test_quick"]
    assert "9 tests collected" in run("--collect-only")
