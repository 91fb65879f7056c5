"""Without SciPy, trying every pair finds what the search tree does."""

import sys

import numpy as np
import pytest

from ginibre_core import Circle
from ginibre_core.spaces import pairs


@pytest.mark.parametrize("count", [0, 1, 2, 3, 200])
def test_every_pair_agrees_with_the_tree(count, monkeypatch):
    z = np.random.default_rng(count).uniform(-2, 2, (count, 2)) @ [1, 1j]

    def measured():
        k = pairs.ripley_k_of_one(z, np.linspace(0, 2, 9), Circle(0, 0, 3))
        return np.concatenate([k, *pairs.nearest_neighbours(z, 1), *pairs.nearest_neighbours(z, 2)])

    by_tree = measured()
    monkeypatch.setitem(sys.modules, "scipy.spatial", None)
    assert pairs._search_tree(z) is None
    np.testing.assert_allclose(measured(), by_tree, rtol=1e-12)
