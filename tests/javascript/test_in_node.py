"""The page's logic, tested with `node --test` and no browser."""

import os
import subprocess
from pathlib import Path

import pytest

from scripts.javascript import node
from tests.javascript.fixtures import fixtures

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    path = tmp_path_factory.mktemp("node") / "fixtures.json"
    path.write_text(fixtures())
    return os.environ | {"GINIBRE_FIXTURES": str(path)}


@pytest.mark.parametrize("path", sorted(Path(__file__).parent.glob("*.test.js")), ids=lambda path: path.name)
def test_in_node(path, environment):
    command = [*node.node_and_npm()[0], "--test", "--test-reporter=spec", path]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stdout + done.stderr
