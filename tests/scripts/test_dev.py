import shutil
import socket
import sys
import time
from urllib.request import ProxyHandler, build_opener

import pytest

from scripts.environment import ROOT
from tests.harness.server import Server


@pytest.mark.slow
def test_edits_reach_the_same_port_even_after_one_that_breaks_the_server(tmp_path, monkeypatch):
    for folder in ("dashboard", "ginibre_core", "scripts"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))

    with Server(command=(sys.executable, "-m", "scripts.dev", "--no-browser"), cwd=tmp_path) as server:

        def edit(name, addition, then):
            """Write the original file with an addition, and wait until the server prints `then`."""
            path, seen = tmp_path / name, len(server.output)
            path.write_bytes((ROOT / name).read_bytes() + addition.encode())
            deadline = time.monotonic() + 120
            while then not in server.output[seen:]:
                assert time.monotonic() < deadline, server.output
                time.sleep(0.1)

        edit("ginibre_core/__init__.py", "def (", then="SyntaxError")
        for name in (
            "static/js/dom.js",
            "static/stepper/formula.css",
            "static/stepper/formula.html",
            "words/words.toml",
        ):
            edit(f"dashboard/{name}", "\n", then=name.rpartition("/")[2])
        edit("ginibre_core/__init__.py", "", then="Ctrl-C")
        assert b"Ginibre Explorer" in build_opener(ProxyHandler({})).open(server.url).read()

    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", server.port))
