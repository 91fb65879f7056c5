"""What is kept between starts, each of which is a process of its own on a copy of the package."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

START = """
import gzip, json, sys
from dashboard.page import blueprint
from dashboard.hosts.server.page import Site
site = Site(None, blueprint.page(None), keys=None, room=None)
assert gzip.decompress(site.packed) == site.script
print(json.dumps({"built": "holoviews" in sys.modules, "build": site.build, "script": site.script.decode()}))
"""


@pytest.fixture
def start(tmp_path):
    for package in ("dashboard", "ginibre_core"):
        shutil.copytree(Path(__file__).parents[4] / package, tmp_path / package)
    where = os.environ | {"XDG_CACHE_HOME": str(tmp_path / "cache"), "HOME": str(tmp_path), "PYTHONPATH": ""}
    return lambda first="": json.loads(
        subprocess.check_output([sys.executable, "-c", first + START], cwd=tmp_path, env=where)
    )


def test_a_second_start_needs_no_holoviews_and_a_stale_or_damaged_cache_does_no_harm(start, tmp_path):
    first = start()
    assert first["built"]
    assert start() == first | {"built": False}

    kept = list(tmp_path.rglob("ginibre-explorer/start/*"))
    for path in kept:
        path.write_bytes(path.read_bytes().replace(b"a", b"b", 50))
    mended = start()
    assert (mended["built"], mended["build"]) == (True, first["build"])

    for name, old, new in [("picture/layers.py", "300", "6543219"), ("static/talks/deck.js", "sync", "7654329")]:
        assert new not in first["script"]
        path = tmp_path / "dashboard" / name
        path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
        assert new in start()["script"]
    assert sorted(tmp_path.rglob("ginibre-explorer/start/*")) == sorted(kept)


def test_a_users_own_defaults_do_not_reach_a_later_start(start):
    own = "import holoviews as hv; hv.extension('bokeh'); hv.opts.defaults(hv.opts.Curve(line_alpha=0.123456))"
    assert "0.123456" in start(own)["script"]
    assert "0.123456" not in start()["script"]
