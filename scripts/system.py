"""Programs that the tasks need from the system. Where there is apt, they are installed from Debian's packages."""

import os
import shutil
import subprocess
import sys
from collections.abc import Callable

from scripts.environment import PYTHON, succeeds

# Each program, with the package that brings it.
_BROWSER_PROGRAMS = {"firefox-esr": "firefox-esr", "WebKitWebDriver": "webkit2gtk-driver", "Xvfb": "xvfb"}


def install_chromium(python: str = PYTHON) -> None:
    def found() -> bool:
        return succeeds(python, "-m", "tests.harness.chromium")

    if found():
        return
    print("Installing Chromium for the browser tests.", file=sys.stderr)
    ways: list[Callable[[], object]] = [
        lambda: subprocess.run([python, "-m", "playwright", "install", "chromium"]),
        lambda: _apt("chromium", "fonts-liberation"),
    ]
    # apt brings the system libraries that Playwright's download lacks, so it comes first unless it needs a password.
    for way in reversed(ways) if _is_root() else ways:
        way()
        if found():
            return
    sys.exit("No Chromium or Chrome could be found or installed. Install one, or set CHROMIUM to its path.")


def install_nginx() -> None:
    # Debian leaves this folder off an ordinary user's PATH. The tests inherit the longer one.
    if os.name != "nt":
        os.environ["PATH"] += f"{os.pathsep}/usr/sbin"
    if not shutil.which("nginx"):
        _apt("nginx-light")
    if not shutil.which("nginx"):
        do_without("nginx")


def install_firefox_and_webkit() -> None:
    def missing() -> list[str]:
        return [package for program, package in _BROWSER_PROGRAMS.items() if not shutil.which(program)]

    if missing():
        _apt(*missing(), "fonts-liberation")
    if missing():
        sys.exit(f"This task needs Debian's packages {', '.join(missing())}, and they could not be installed.")


def do_without(name: str) -> None:
    """On a developer's machine a few tests may be left out. In CI none may."""
    if os.environ.get("CI"):
        sys.exit(f"{name} could not be installed, and CI must run the tests that need it.")
    print(f"{name} could not be installed, so the tests that need it cannot run.", file=sys.stderr)


def _is_root() -> bool:
    return os.name != "nt" and os.geteuid() == 0


def _apt(*packages: str) -> None:
    """Try to install; the caller looks for the result."""
    if not shutil.which("apt-get") or not (_is_root() or shutil.which("sudo")):
        return
    print(f"Installing with apt: {' '.join(packages)}", file=sys.stderr)
    apt = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", "-o", "DPkg::Lock::Timeout=600"]
    for action in (["update"], ["install", "-y", *packages]):
        subprocess.run([*([] if _is_root() else ["sudo"]), *apt, *action])
