"""NumPy may change what a `Generator` method returns for a seed (NEP 19), and saved seeds rest on these.

If one fails, that NumPy moves users' points: hold it back in pyproject.toml, or keep the old method in our own code.
"""

import re
from pathlib import Path

import numpy as np
import pytest

# The method, a seed, a call for each algorithm that NumPy chooses between, its last values, and the next uniform.
PINNED = [
    ("random", 0, lambda draw: draw(), [0.636961687321], 0.269786713764),
    ("random", [2**128 - 1, 3, 1], lambda draw: draw((1, 2)), [0.419347032893, 0.472140261215], 0.782817554007),
    ("integers", 0, lambda draw: draw(2**32, size=2), [3653403231, 2735729615], 0.269786713764),
    ("normal", 0, lambda draw: draw(scale=0.5, size=2), [0.062865110547, -0.066052431646], 0.040973523936),
    ("poisson", 0, lambda draw: draw([0.3, 5, 9.9]), [0, 2, 9], 0.72965544643),
    ("poisson", 0, lambda draw: draw([10, 400, 1e7]), [11, 349, 10003173], 0.606635775767),
    ("binomial", 0, lambda draw: draw([50, 50, 9], [0.1, 0.9, 1]), [6, 46, 9], 0.016527635529),
    ("binomial", 0, lambda draw: draw([500, 10**9], [0.7, 1e-6]), [365, 1003], 0.8132702392),
    ("choice", 0, lambda draw: draw(50, 4, replace=False), [13, 25, 39, 30], 0.8132702392),
    ("choice", 0, lambda draw: draw(20_000, 1000, replace=False), [5394, 10221, 12738, 17012], 0.081323691307),
]  # fmt: skip


@pytest.mark.parametrize(("method", "seed", "call", "values", "following"), PINNED, ids=[row[0] for row in PINNED])
def test_a_method_keeps_its_values_and_what_it_spends(method, seed, call, values, following):
    rng = np.random.default_rng(seed)
    found = np.ravel(call(getattr(rng, method)))[-4:]
    assert [*found, rng.random()] == pytest.approx([*values, following], abs=1e-11, rel=0)


def test_every_method_that_we_call_is_pinned_and_documented():
    root = Path(__file__).parents[2]
    source = "".join(
        path.read_text("utf-8") for package in ("ginibre_core", "dashboard") for path in (root / package).rglob("*.py")
    )
    called = set(re.findall(r"(?:rng|generators?)(?:\(.*?\)|\[\w+\])?\.(\w+)\(", source)) & set(
        dir(np.random.Generator)
    )
    assert called == {row[0] for row in PINNED}
    assert [name for name in called if f"`{name}`" not in (root / "docs/python.md").read_text("utf-8")] == []
