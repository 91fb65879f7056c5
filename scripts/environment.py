"""The virtual environments: .venv, and two more with the oldest and the newest versions that pyproject.toml allows."""

import hashlib
import os
import re
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV, LOWEST_VENV, NEWEST_VENV = ROOT / ".venv", ROOT / ".venv-lowest", ROOT / ".venv-newest"
PYTHON, LOWEST_PYTHON, NEWEST_PYTHON = (
    str(folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
    for folder in (VENV, LOWEST_VENV, NEWEST_VENV)
)


def succeeds(*command: str) -> bool:
    return subprocess.run(command, cwd=ROOT, capture_output=True).returncode == 0


def lowest_pins() -> list[str]:
    """Each requirement of the package and of its tests, held at its lower bound."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    wanted = [*project["dependencies"], *extras["video"], *extras["test"]]
    return [re.sub(">=([^,]+).*", r"==\1", one) for one in wanted if not one.startswith(project["name"])]


def install(extra: str, *, lowest: bool = False) -> None:
    """Needs the network only the first time, and again when pyproject.toml changes."""
    folder, python, pins = (LOWEST_VENV, LOWEST_PYTHON, lowest_pins()) if lowest else (VENV, PYTHON, [])
    stamp = folder / f"installed-{extra}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Setting up {folder.name}; this takes a minute or two, once.", file=sys.stderr)
    if not Path(python).exists() or not succeeds(python, "-m", "pip", "--version"):
        venv.create(folder, with_pip=True)
    command = [python, "-m", "pip", "install", "--quiet", "--editable", f".[{extra}]", *pins]
    subprocess.run(command, cwd=ROOT, check=True)
    stamp.write_text(wanted)


def install_newest(python: str) -> None:
    """Made anew from `python` each time, since any day may bring a release. A missing wheel is an error."""
    print(f"Setting up {NEWEST_VENV.name}; this takes a minute.", file=sys.stderr)
    subprocess.run([python, "-m", "venv", "--clear", NEWEST_VENV], check=True)
    options = ["--quiet", "--no-compile", "--only-binary=:all:", "--editable", ".[test]"]
    subprocess.run([NEWEST_PYTHON, "-m", "pip", "install", *options], cwd=ROOT, check=True)
