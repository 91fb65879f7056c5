"""The theory outside the support, at NaN, over many values at once, and in the far corners of its ranges."""

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

from ginibre_core import Conditioned, Disc, Truncated, theory
from tests.core import reference
from tests.harness.toys import Squeezed


def test_places_outside_the_support_give_0_and_nan_stays_nan():
    model, z = Disc(2), np.array([2.001j, np.inf, np.nan])
    for values in (
        theory.intensity(model, z),
        theory.mode_density(model, 3, z),
        theory.kernel(model, z, 1.9j),
        theory.kernel(model, 1.9j, z),
    ):
        np.testing.assert_array_equal(values, [0, 0, np.nan])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: theory.mode_density(Disc(2), -1, 0), "k must be a whole number"),
        (lambda: theory.log_correlation(Disc(2), [1j, np.nan]), "no NaN"),
        (lambda: theory.log_janossy_density(Disc(2), 1j), "must be a list"),
    ],
)
def test_bad_modes_and_patterns_are_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_structure_factor_follows_the_scale_of_conditioned():
    assert theory.structure_factor(Conditioned(400, 1), 30, bulk=True) == pytest.approx(-np.expm1(-(1.5**2) / 4))


def test_the_edge_bounds_are_the_papers_and_nan_outside_their_ranges():
    lower, upper = theory.edge_bounds(Truncated(9), [2, 4])
    np.testing.assert_allclose(lower, [(1 - stats.poisson.pmf(9, 4) * 10 / 6) / np.pi, np.nan])
    np.testing.assert_allclose(upper, [np.nan, stats.poisson.pmf(9, 16) * 9 / 7 / np.pi])


def test_a_thin_ring_at_the_rim_keeps_its_digits_for_modes_that_lie_far_beyond_it():
    expected = sum(
        1 - reference.lower(k, mp.mpf(0.00999) ** 2) / reference.lower(k, mp.mpf(0.01) ** 2) for k in (1, 2, 3)
    )
    assert theory.mean_outside(Squeezed(3, 0.01), 0.00999) == pytest.approx(float(expected), rel=1e-9)


def test_more_radii_than_fit_in_one_piece_keep_their_order():
    z = np.linspace(0, 1, 600)
    levels = theory.intensity(Conditioned(2000, 1), z)
    np.testing.assert_allclose(levels[[0, -1]], theory.intensity(Conditioned(2000, 1), [0, 1]))
    assert levels[-1] < 0.9 * levels[0]
