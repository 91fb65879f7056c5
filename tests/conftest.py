import os
from pathlib import Path

import pytest
from hypothesis import settings
from threadpoolctl import threadpool_limits

from scripts.javascript.node import MODULES
from tests.harness.server import Server

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

# The suite runs one process a core; more threads would only wait on each other.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
threadpool_limits(1)  # NumPy is loaded already, and reads that variable only as it loads

# Otherwise each server, worker and command that a test starts compiles the whole program anew.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

# What `--fast` leaves out, beside the tests that are marked slow.
SLOW_FOLDER = Path(__file__).parent / "browser"
SLOW_FIXTURES = {"server", "node_modules"}
SLOW_CALLS = {
    "tests.harness.server.Server.__init__": "a server",
    "tests.harness.chromium.sync_playwright": "a browser",
    "scripts.javascript.node.node_and_npm": "Node",
}


def pytest_addoption(parser):
    parser.addoption("--fast", action="store_true", help="leave out slow tests, and all with a browser, server or Node")


def pytest_ignore_collect(collection_path, config):
    return (config.getoption("fast") and collection_path == SLOW_FOLDER) or None


def pytest_collection_modifyitems(config, items):
    def is_slow(item):
        return (
            item.get_closest_marker("slow") or SLOW_FIXTURES & {*item.fixturenames} or SLOW_FOLDER in item.path.parents
        )

    if config.getoption("fast"):
        config.hook.pytest_deselected(items=[item for item in items if is_slow(item)])
        items[:] = [item for item in items if not is_slow(item)]


@pytest.fixture(scope="session", autouse=True)
def _skip_at_slow_calls(pytestconfig):
    """A test that starts a server or the like by itself is skipped there, so it needs no mark."""
    with pytest.MonkeyPatch.context() as patch:
        if pytestconfig.getoption("fast"):
            for name, what in SLOW_CALLS.items():
                patch.setattr(name, lambda *_args, what=what, **_options: pytest.skip(f"--fast: it needs {what}"))
        yield


@pytest.fixture(scope="session")
def server():
    with Server() as running:
        yield running
        assert "Traceback" not in running.output, running.output


@pytest.fixture
def node_modules():
    if not MODULES.exists():
        pytest.skip("node_modules is missing; the test task installs it")
    return MODULES
