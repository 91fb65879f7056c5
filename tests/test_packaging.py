import os
import subprocess
import sys
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

from tests.harness.server import Server

ROOT = Path(__file__).parents[1]


@pytest.mark.slow
def test_the_wheel_gives_a_command_that_works_from_any_folder(tmp_path):
    site = tmp_path / "site"
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT], check=True)
    (wheel,) = tmp_path.glob("*.whl")
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", site, wheel], check=True
    )

    def files(root):
        return {path.relative_to(root) for path in (root / "dashboard").rglob("*.*") if path.suffix != ".pyc"}

    assert files(site) == files(ROOT)
    command = [site / "bin" / "ginibre", "--no-browser"]
    with Server(command=command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(site)}) as server:
        assert b"<title>Ginibre Explorer</title>" in build_opener(ProxyHandler({})).open(server.url).read()
