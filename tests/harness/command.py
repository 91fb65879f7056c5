"""The `ginibre` command, in this process or in another."""

import sys

from dashboard.cli import main
from ginibre_core import __version__

COMMAND = [sys.executable, "-m", "dashboard"]
NINE = ["--model", "conditioned", "--n", "9", "--radius", "2", "--seed", "0"]
CREDIT = f"Conditioned, N = 9, R = 2, seed 0. Ginibre Explorer {__version__}"


def run(*words):
    try:
        return main([str(word) for word in words])
    except SystemExit as stop:
        return stop.code
