"""Run ESLint and tsc on the JavaScript files that unchecked.txt does not list."""

import re
import subprocess
import sys
from pathlib import Path

from scripts.environment import ROOT
from scripts.javascript.node import MODULES, install_packages, node_and_npm

UNCHECKED = set(Path(__file__).with_name("unchecked.txt").read_text().splitlines())


def faults_that_count(report: str) -> list[str]:
    """tsc cannot be told to read a file and not check it, so its faults in the unchecked files are dropped here."""
    faults = re.split(r"\n(?=\S)", report.strip())
    return [fault for fault in faults if fault and fault.partition("(")[0] not in UNCHECKED]


def main() -> int:
    install_packages()
    node, _npm = node_and_npm()
    linted = subprocess.run([*node, MODULES / "eslint/bin/eslint.js", "--max-warnings=0", "."], cwd=ROOT)
    tsc = [*node, str(MODULES / "typescript/bin/tsc"), "--pretty", "false"]
    typed = subprocess.run(tsc, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8")
    faults = faults_that_count(typed.stdout)
    if typed.returncode and not typed.stdout.strip():
        faults.append(f"tsc ended with status {typed.returncode}")
    print("\n".join(faults) or "tsc found no fault.")
    return int(bool(linted.returncode or faults))


if __name__ == "__main__":
    sys.exit(main())
