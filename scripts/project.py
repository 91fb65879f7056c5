"""Set up a virtual environment in .venv, then run one of the project's tasks in it.

python3 scripts/project.py run      the dashboard; further arguments go to `ginibre`
python3 scripts/project.py test     the tests; further arguments go to pytest
python3 scripts/project.py lint     ruff, mypy, ESLint and tsc
python3 scripts/project.py bench    the benchmarks
python3 scripts/project.py assets   the pictures in assets/
"""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from scripts.environment import PYTHON, ROOT, install, succeeds

EXTRAS = {"run": "video", "test": "test", "lint": "test", "assets": "test", "bench": "bench"}


def install_browser() -> None:
    def found() -> bool:
        return succeeds(PYTHON, "-m", "tests.harness.chromium")

    if found():
        return
    print("Installing Chromium for the browser tests.", file=sys.stderr)
    playwright = [[PYTHON, "-m", "playwright", "install", "chromium"]]
    apt = [["apt-get", "update", "-qq"], ["apt-get", "install", "-y", "-qq", "chromium", "fonts-liberation"]]
    ways = [playwright]
    if shutil.which("apt-get") and os.geteuid() == 0:
        ways.insert(0, apt)  # it brings the system libraries that Playwright's download lacks
    elif shutil.which("apt-get") and shutil.which("sudo"):
        ways.append([["sudo", *command] for command in apt])
    for commands in ways:
        for command in commands:
            subprocess.run(command, check=False)
        if found():
            return
    sys.exit("No Chromium or Chrome could be found or installed. Install one, or set CHROMIUM to its path.")


def main(task: str = "", *arguments: str) -> int:
    if task not in EXTRAS:
        sys.exit(__doc__)
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"Ginibre Explorer needs Python 3.11 or newer, not {sys.version.split()[0]}.")
    install(EXTRAS[task])
    if task in ("test", "bench", "assets"):
        install_browser()
    commands = {
        "run": [["dashboard", *arguments]],
        "test": [["pytest", "--numprocesses=auto", "--maxprocesses=4", *arguments]],
        "lint": [["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"], ["scripts.javascript.check"]],
        "bench": [["benchmarks", *arguments]],
        "assets": [["scripts.make_assets"]],
    }[task]
    if task == "run" and os.name != "nt":
        os.execv(PYTHON, [PYTHON, "-m", *commands[0]])  # so that a signal reaches the server itself
    signal.signal(signal.SIGINT, lambda *_frame: None)  # the task gets Ctrl-C too, and ends in its own way
    folder = None if task == "run" else ROOT
    return max(abs(subprocess.run([PYTHON, "-m", *command], cwd=folder).returncode) for command in commands)


if __name__ == "__main__":
    try:
        sys.exit(main(*sys.argv[1:]))
    except subprocess.CalledProcessError as error:
        sys.exit(f"Set-up failed; see the messages above. The command was: {' '.join(map(str, error.cmd))}")
