import subprocess
import sys
import tracemalloc

import numpy as np
import pytest

from ginibre_core import Truncated, rings, sample, steps
from ginibre_core.sampling.memory import bytes_needed


@pytest.mark.slow
@pytest.mark.parametrize("method", ["sequential", "sweep"])
def test_the_estimate_is_near_the_peak(method):
    model = Truncated(1500)
    tracemalloc.start()
    sample(model, 0, method)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert bytes_needed(model, method) == pytest.approx(peak, rel=0.3)


@pytest.mark.slow
def test_a_real_shortage_says_how_much_and_what_to_lower():
    code = """
import resource, psutil
from ginibre_core import *
resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + 500_000_000,) * 2)
for call in (
    lambda: sample(Truncated(20_000), 0, "sequential"),
    lambda: steps(Disc(100)),
    lambda: sample(Truncated(9000), 0, "matrix"),
):
    try:
        call()
    except MemoryError as error:
        print(error)
"""
    sequential, stepped, matrix = subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()
    assert sequential == (
        "out of memory: the sequential method needs about 6.7 GB for these 20,000 points; "
        "lower N, or use the sweep method, which needs about 241 MB"
    )
    assert "1.8 GB for these 10,000 points; lower the radius" in stepped
    assert "the matrix method needs about 2.6 GB" in matrix


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: list(rings(Truncated(100_000), 0)), "sweep method needs about 1.2 GB .*; lower N$"),
        (lambda: list(steps(Truncated(300), 0)), "sequential method needs about 6 MB"),
    ],
)
def test_a_shortage_on_the_way_is_explained_too(monkeypatch, call, message):
    def refuse(*arguments, **options):
        raise MemoryError

    monkeypatch.setattr(np.linalg, "qr", refuse)
    with pytest.raises(MemoryError, match=message):
        call()
