import numpy as np
import pytest
from scipy import stats

from ginibre_core.checking import p_values


@pytest.mark.parametrize("heads", [0, 40, 85, 120])
def test_chernoffs_bound_holds_and_is_near_the_binomial_tail(heads):
    found = p_values.of_mean(heads / 100, 100, np.array([[0.8, 0.2]] * 3), np.array([0.0, 1.0]))
    exact = 2 * min(stats.binom.cdf(heads, 300, 0.2), stats.binom.sf(heads - 1, 300, 0.2))
    assert exact * (1 - 1e-9) <= found.p < 40 * exact
    assert found.above == (heads > 60)


def test_the_strangest_tally_is_found():
    found, at = p_values.of_tallies(np.array([0, 52, 48]), np.array([0.1, 0.45, 0.45]))
    assert (at, found.above) == (0, False)
    assert found.p == pytest.approx(2 * 0.9**100 / ((0.1 + 1 / 3) / 2))


@pytest.mark.parametrize("shift", [-0.6, 0.6])
def test_ranks_and_laws_match_scipy(shift):
    values, reference = np.random.default_rng(0).normal([[shift], [0]], size=(2, 60))
    assert p_values.of_ranks(values, reference) == (
        pytest.approx(stats.mannwhitneyu(values, reference).pvalue),
        shift > 0,
    )
    found, exact = p_values.of_law(values, stats.norm.cdf), stats.kstest(values, "norm").pvalue
    assert exact <= found.p < 3 * exact
    assert found.above == (shift > 0)


def test_rayleighs_tail_is_about_right():
    arrows = np.random.default_rng(0).normal(size=(2000, 60)).view(complex)
    assert np.mean([p_values.of_directions(row) < 0.05 for row in arrows]) == pytest.approx(0.05, abs=0.015)
