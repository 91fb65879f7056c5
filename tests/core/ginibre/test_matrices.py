import math

import numpy as np
from scipy.stats import kstest

from ginibre_core import Truncated, sample
from ginibre_core.ginibre.matrices import Stirring


def test_it_starts_at_the_seeds_own_matrix():
    np.testing.assert_allclose(Stirring(7, np.random.default_rng(3)).eigenvalues(0), sample(Truncated(7), 3, "matrix"))


def test_a_later_moment_is_an_exact_sample_and_a_straight_blend_is_not():
    """Σ z is the trace, so |Σ z|²/N is a unit exponential."""
    loops = [Stirring(6, np.random.default_rng(seed)) for seed in range(600)]

    def fits(samples):
        return kstest([abs(z.sum()) ** 2 / 6 for z in samples], "expon").pvalue > 1e-3

    assert fits(loop.eigenvalues(0.8) for loop in loops)
    assert not fits(np.linalg.eigvals((loop.matrix(0) + loop.matrix(math.pi / 2)) / 2) for loop in loops)
