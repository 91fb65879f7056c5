"""Serve the dashboard, and start it again on the same port whenever a file that it is made of changes."""

import argparse
import signal
import socket
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from watchfiles import watch

from scripts.environment import ROOT

USUAL_PORT = 5006


def free_port(wanted: int) -> int:
    try:
        with socket.create_server(("127.0.0.1", wanted)) as probe:
            return probe.getsockname()[1]
    except OSError:
        if not wanted:
            raise
        return free_port(0)


def stop(server: subprocess.Popen) -> None:
    server.terminate()
    try:
        server.wait(10)
    except subprocess.TimeoutExpired:
        server.kill()
        server.wait()


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="project.py dev", description=__doc__, epilog="Other options go to `ginibre serve`."
    )
    parser.add_argument("--port", type=int, help=f"default: {USUAL_PORT}, or any free one if that is taken")
    parser.add_argument("--scenes", type=Path, metavar="FOLDER", help="a tour of your own, which is watched too")
    options, others = parser.parse_known_args()
    port = options.port or free_port(USUAL_PORT if options.port is None else 0)
    command = [sys.executable, "-m", "dashboard", "serve", "--port", str(port), *others]
    folders = [ROOT / "dashboard", ROOT / "ginibre_core"]
    if options.scenes:
        if not options.scenes.is_dir():
            parser.error(f"--scenes must be a folder, and {options.scenes} is not")
        command += ["--scenes", str(options.scenes)]
        folders.append(options.scenes)

    for ending in (signal.SIGINT, signal.SIGTERM):  # a background job starts with the first one ignored
        signal.signal(ending, signal.default_int_handler)
    # A server that an edit has broken prints why and ends. The next edit starts it again.
    server = subprocess.Popen(command)
    try:
        for changes in watch(*folders):
            names = sorted({Path(path).name for _change, path in changes})
            print(f"Restarting, for {', '.join(names)}", flush=True)
            stop(server)
            server = subprocess.Popen([*command, "--no-browser"])
    finally:
        stop(server)


if __name__ == "__main__":
    with suppress(KeyboardInterrupt):
        main()
