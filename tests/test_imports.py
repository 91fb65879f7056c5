"""What a user of the core alone must have installed, and what the site's worker must be given."""

import subprocess
import sys

import pytest

from dashboard.hosts.site.runtime import WHEELS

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


ONLY = """
import sys

class Absent:
    def find_spec(self, name, *_where):
        if name.partition(".")[0] not in {{*sys.stdlib_module_names, "dashboard", "ginibre_core", *{allowed}}}:
            raise ModuleNotFoundError(name)

sys.meta_path.insert(0, Absent())
from dashboard.hosts.site.compile import import_worker
import_worker()
"""


@pytest.mark.slow
def test_the_sites_worker_needs_the_libraries_that_it_is_given_and_no_other():
    names = [pin.name for pin in WHEELS]
    assert names == ["numpy", "msgspec", "cachetools", "param", "segno"]
    loaded = loaded_by(ONLY.format(allowed=names))
    assert {*names, "ginibre_core.special.numpy_forms", "dashboard.views.check"} <= {*loaded}
    assert not [name for name in loaded if name.startswith(("dashboard.your_points", "ginibre_core.reading"))]
    with pytest.raises(subprocess.CalledProcessError):
        loaded_by(ONLY.format(allowed=names[:-1]))
