"""What a user of the core alone must have installed."""

import subprocess
import sys

import pytest

USE = """
import ginibre_core
for method in ("sequential", "sweep", "matrix"):
    ginibre_core.sample(ginibre_core.Truncated(9), 0, method)
"""


def loaded_by(code):
    """The names of the modules that `code` leaves loaded in a new interpreter."""
    return subprocess.check_output(
        [sys.executable, "-c", f"{code}\nimport sys; print(*sys.modules)"], text=True
    ).split()


def other_packages(code):
    """What `code` loads beyond the standard library, the parts of NumPy and SciPy that it uses, and what those load."""
    loaded = loaded_by(code)
    parts = [name for name in loaded if name.partition(".")[0] in ("numpy", "scipy")]
    theirs = loaded_by(f"for name in {parts}: __import__(name)")
    return {name.partition(".")[0] for name in {*loaded} - {*theirs}} - sys.stdlib_module_names


@pytest.mark.slow
def test_sampling_loads_only_numpy_and_scipy():
    assert other_packages(USE) == {"ginibre_core"}


@pytest.mark.slow
def test_one_more_package_would_be_seen():
    assert other_packages(f"{USE}import cachetools") == {"ginibre_core", "cachetools"}
