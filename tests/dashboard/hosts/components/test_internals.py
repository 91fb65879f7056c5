import re
from pathlib import Path
from pkgutil import resolve_name

import pytest

import dashboard
from dashboard.hosts.components import internals

PACKAGE = Path(dashboard.__file__).parent


@pytest.mark.parametrize(("holder", "name"), internals.PRIVATE_NAMES.values())
def test_a_private_name_is_still_there(holder, name):
    assert hasattr(resolve_name(holder), name)


def test_the_browser_libraries_are_still_there():
    assert [path.name for path in internals.browser_libraries() if not path.is_file()] == []


def test_no_other_file_reaches_into_the_libraries():
    reach = re.compile(r"Bokeh\.require|Bokeh\.documents|_scale\.(invert|compute)|\b(pn|hv)(\.\w+)*\._[a-z]|\._models")
    files = [*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.js")]
    assert {path.stem for path in files if reach.search(path.read_text("utf-8"))} == {"internals"}
