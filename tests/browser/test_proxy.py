"""The manual's nginx block, run by a real nginx."""

import os
import re
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.harness.server import Server

BLOCK = re.search(r"```nginx\n(.*?)```", (Path(__file__).parents[2] / "docs/serving.md").read_text("utf-8"), re.DOTALL)[
    1
]
NGINX = shutil.which("nginx") or shutil.which("/usr/sbin/nginx")

pytestmark = pytest.mark.skipif(not NGINX and not os.environ.get("CI"), reason="nginx is not installed")


def spare_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def nginx(folder, port, block):
    folders = "".join(f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    site = f"access_log off; {folders} server {{ listen 127.0.0.1:{port}; {block} }}"
    (folder / "nginx.conf").write_text(f"daemon off; master_process off; pid pid; events {{}} http {{ {site} }}")
    with subprocess.Popen([NGINX, "-p", folder, "-c", "nginx.conf", "-e", "log"]) as process:
        try:
            while not (folder / "pid").exists():
                assert process.poll() is None
                time.sleep(0.05)
            yield
        finally:
            process.terminate()


@pytest.fixture(scope="module")
def behind():
    listed = spare_port()
    with Server("--prefix", "/ginibre", "--host", f"localhost:{listed}") as server:
        yield server, listed


@pytest.mark.parametrize("way", ["prefix kept", "prefix stripped", "host hidden"])
def test_the_page_and_its_downloads_work_at_a_sub_path(new_tab, tmp_path, behind, way):
    server, listed = behind
    block = BLOCK.replace(":5006;", f":{server.port}{'/' if way == 'prefix stripped' else ''};")
    port = listed if way == "host hidden" else spare_port()
    if way == "host hidden":
        block = block.replace("proxy_set_header Host $http_host;", "")
    home = f"http://localhost:{port}/ginibre"
    with nginx(tmp_path, port, block):
        tab = new_tab(home).open(f"{home}?model=conditioned&n=9&radius=2&seed=0&step=4")
        tab.press("ArrowRight")
        tab.link(step="5")
        assert tab.page.url.startswith(f"{home}/?")
        tab.click("Download")
        with tab.page.expect_download(timeout=90_000) as started:
            tab.click("Points as CSV")
        assert len(started.value.path().read_text().splitlines()) == 10
        tab.page.close()


def test_the_prefix_works_with_no_proxy(new_tab, behind):
    tab = new_tab(behind[0].url).open(f"{behind[0].url}ginibre?n=7")
    tab.shows(5, 7)
    tab.page.close()
