"""Run spatstat, the baseline of the fit, on patterns in the unit square."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np

MISSING = (
    "not compared: this needs R and spatstat. Run `apt-get install r-cran-spatstat` on Debian or Ubuntu, "
    'or `install.packages("spatstat")` in R'
)

_SCRIPT = Path(__file__).with_suffix(".R")
_NOT_INSTALLED = 3


def spatstat(task, patterns):
    """The numbers that the script gives for `task`, on one thread; None without R or spatstat."""
    if not shutil.which("Rscript"):
        return None
    rows = np.concatenate([np.column_stack([np.full(len(z), i), z.real, z.imag]) for i, z in enumerate(patterns)])
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "patterns.csv"
        np.savetxt(table, rows, delimiter=",", header="pattern,x,y", comments="")
        one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}
        done = subprocess.run(["Rscript", _SCRIPT, task, table], env=one_thread, capture_output=True, text=True)
    if done.returncode == _NOT_INSTALLED:
        return None
    if done.returncode:
        raise RuntimeError(f"spatstat failed:\n{done.stderr}")
    return np.array(done.stdout.rpartition("result")[2].split(), float)
