"""A short pass over the page, the site and exported files in Firefox and WebKit."""

import argparse
import sys
import tempfile
import time
from pathlib import Path

from dashboard.cli import main as ginibre
from scripts.browsers.checks import CHECKS, KEY, RUN, Site
from scripts.browsers.drivers import BROWSERS
from scripts.browsers.visitor import Fault, Visitor
from scripts.browsers.watch import watched
from tests.harness.host import Host
from tests.harness.server import Server

SERVE = (sys.executable, "-m", "scripts.browsers.watch", "serve", "--no-browser", "--speaker-key", KEY)


def failures(visitor: Visitor, site: Site) -> int:
    failed = 0
    for check in CHECKS:
        started = time.monotonic()
        try:
            check(visitor, site)
            outcome = "passed"
        except Fault as fault:
            failed += 1
            outcome = f"FAILED: {fault}"
            visitor.photograph(f"failed-{check.__name__}")
        print(f"{visitor.name:8} {check.__name__:9} {time.monotonic() - started:4.0f} s  {outcome}", flush=True)
    return failed


def main() -> int:
    parser = argparse.ArgumentParser(prog="project.py browsers", description=__doc__)
    parser.add_argument("screenshots", nargs="?", type=Path, metavar="FOLDER", help="save screenshots here")
    parser.add_argument("--only", choices=BROWSERS, help="one browser")
    options = parser.parse_args()
    failed = 0
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
        Server(command=SERVE) as server,
        Host(Path(scratch) / "site") as host,
    ):
        site = Site(server.url, Path(scratch) / "player.html", Path(scratch) / "lecture.html", host.url)
        if status := ginibre(["site", str(host.folder)]):
            return status
        (host.folder / "index.html").write_bytes(watched((host.folder / "index.html").read_bytes()))
        few_stops = [f"--stops={stop}" for stop in ("model=conditioned", "n=9", "radius=3", "seed=3")]
        for file, what in ((site.exported, ["--link", f"?{RUN}"]), (site.lecture, ["--tour", "why", *few_stops])):
            if status := ginibre(["export", *what, "-o", str(file)]):
                return status
            file.write_bytes(watched(file.read_bytes()))
        for name in [options.only] if options.only else BROWSERS:
            (folder := Path(scratch) / name).mkdir()
            with BROWSERS[name](folder) as browser:
                failed += failures(Visitor(browser, name, options.screenshots), site)
        if "Traceback" in server.output:
            sys.exit(f"The server failed:\n{server.output}")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
