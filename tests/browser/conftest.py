import pytest

from tests.harness.chromium import chromium
from tests.harness.page import Tab


@pytest.fixture(scope="session")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture
def new_tab(browser):
    """Every tab must end with no console error and no request beyond its own origin."""
    tabs = []

    def make(allowed, **options):
        tabs.append(Tab(browser, allowed, **options))
        return tabs[-1]

    yield make
    for tab in tabs:
        tab.context.close()
    assert [problem for tab in tabs for problem in tab.problems] == []


@pytest.fixture
def visit(new_tab, server):
    return lambda query="", **options: new_tab(server.url, **options).open(f"{server.url}?{query}")
