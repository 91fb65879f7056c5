"""Set up a virtual environment in .venv, then run one of the project's tasks in it.

python3 scripts/project.py run       the dashboard; further arguments go to `ginibre`
python3 scripts/project.py dev       the dashboard, restarted after each edit; further arguments go to `ginibre serve`
python3 scripts/project.py test      the tests; further arguments go to pytest
python3 scripts/project.py test --fast
                                     only the quick ones: no browser, no server and no tools to install
python3 scripts/project.py lowest    the quick tests at the oldest versions allowed, in .venv-lowest; use Python 3.11
python3 scripts/project.py newest PYTHON
                                     the quick tests and a short pass in Chromium, at the newest versions for PYTHON
python3 scripts/project.py lint      ruff, mypy, import-linter, ESLint and tsc
python3 scripts/project.py browsers  a short pass in Firefox and WebKit; a further argument is a folder for screenshots
python3 scripts/project.py bench     the benchmarks
python3 scripts/project.py assets    the pictures in assets/
"""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

# Before the imports below, which an older Python may not be able to read.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(f"Ginibre Explorer needs Python 3.11 or newer, not {sys.version.split()[0]}.")
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from scripts import system
from scripts.environment import LOWEST_PYTHON, NEWEST_PYTHON, PYTHON, ROOT, install, install_newest

EXTRAS = {
    "run": "video",
    "dev": "test",
    "test": "test",
    "lowest": "test",
    "lint": "test",
    "browsers": "browsers",
    "bench": "bench",
    "assets": "test",
}
# Without work stealing, the first worker is dealt every browser test and the others finish long before it.
PYTEST = ["pytest", "--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal"]


def prepare(task: str, arguments: tuple[str, ...]) -> None:
    install(EXTRAS[task], lowest=task == "lowest")
    if task == "test" and "--fast" in arguments:
        return
    if task in ("test", "bench", "assets"):
        system.install_chromium()
    if task == "test":
        system.install_nginx()
        if subprocess.run([PYTHON, "-m", "scripts.javascript.node"], cwd=ROOT).returncode:
            system.do_without("reveal.js")
    if task == "browsers":
        system.install_firefox_and_webkit()


def main(task: str = "", *arguments: str) -> int:
    if task == "newest" and arguments and shutil.which(arguments[0]):
        install_newest(arguments[0])
        system.install_chromium(NEWEST_PYTHON)
    elif task in EXTRAS:
        prepare(task, arguments)
    else:
        sys.exit(__doc__)
    commands = {
        "run": [["dashboard", *arguments]],
        "dev": [["scripts.dev", *arguments]],
        "test": [[*PYTEST, *arguments]],
        "lowest": [["pytest", "--fast", *arguments]],
        "newest": [[*PYTEST, "--fast"], [*PYTEST, "-m", "smoke", "tests/browser"]],
        "lint": [
            ["ruff", "check", "."],
            ["ruff", "format", "--check", "."],
            ["mypy"],
            ["scripts.imports"],
            ["scripts.javascript.check"],
        ],
        "browsers": [["scripts.browsers", *arguments]],
        "bench": [["benchmarks", *arguments]],
        "assets": [["scripts.make_assets"]],
    }[task]
    # These take the user's own paths, so they stay in the user's folder. The editable install lets them find ROOT.
    folder = None if task in ("run", "dev", "browsers") else ROOT
    if task in ("run", "dev") and os.name != "nt":
        if task == "run":  # until `ginibre` is ready for it, since a Python that is starting gives a traceback
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        os.execv(PYTHON, [PYTHON, "-m", *commands[0]])  # so that a signal reaches the server itself
    signal.signal(signal.SIGINT, lambda *_frame: None)  # the task gets Ctrl-C too, and ends in its own way
    python = {"lowest": LOWEST_PYTHON, "newest": NEWEST_PYTHON}.get(task, PYTHON)
    return max(abs(subprocess.run([python, "-m", *command], cwd=folder).returncode) for command in commands)


if __name__ == "__main__":
    try:
        sys.exit(main(*sys.argv[1:]))
    except KeyboardInterrupt:
        print("ginibre: interrupted", file=sys.stderr)
        sys.exit(130)
    except subprocess.CalledProcessError as error:
        sys.exit(f"Set-up failed; see the messages above. The command was: {' '.join(map(str, error.cmd))}")
