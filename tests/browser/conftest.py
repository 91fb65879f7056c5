import pytest

from tests.harness.chromium import chromium
from tests.harness.page import Tab
from tests.harness.relay import Relay


@pytest.fixture(scope="package")
def browser():
    """Playwright runs an event loop while it is open, and tests in other folders need their own."""
    with chromium() as started:
        yield started


@pytest.fixture
def new_tab(browser):
    """Every tab must end with no console error and no request beyond its own origin."""
    tabs = []

    def make(allowed, bad_network=False, **options):
        tabs.append(Tab(browser, allowed, **options))
        tabs[-1].bad_network = bad_network
        return tabs[-1]

    yield make
    for tab in tabs:
        tab.context.close()
        if tab.bad_network:
            tab.forgive_network_errors()
    assert [problem for tab in tabs for problem in tab.problems] == []


@pytest.fixture
def visit(new_tab, server):
    return lambda query="", **options: new_tab(server.url, **options).open(f"{server.url}?{query}")


@pytest.fixture
def relay(server):
    with Relay(server.port) as between:
        yield between
