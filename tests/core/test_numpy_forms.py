"""The NumPy forms of the special functions, which the site uses, against SciPy and mpmath."""

import mpmath
import numpy as np
import pytest
import scipy.special

from dashboard.state import limits
from ginibre_core import Disc, special
from ginibre_core.special import numpy_forms

MOST_MODES = Disc(limits.POINTS**0.5, beta=limits.MIN_BETA).mode_count
ORDERS = [1, 2, 3, 7, 16, 31, 32, 33, 100, 500, 2_500, 5_000, 60_000, MOST_MODES]
CHANCES = np.array([1e-303, 1e-200, 1e-60, 1e-17, 1e-9, 1e-3, 0.1, 0.3679, 0.5, 0.63, 0.9, 1 - 1e-9, 1 - 2**-53])


def exact_tails(a, x):
    """P and Q, from Poisson terms in 40 digits. mpmath's own function gives up at large orders."""
    with mpmath.workdps(40):
        x, upwards = mpmath.mpf(float(x)), x < a
        k = a if upwards else a - 1
        term, total = mpmath.exp(k * mpmath.log(x) - x - mpmath.loggamma(k + 1)), 0
        while term > total * 1e-20:
            total, term, k = total + term, term * (x / (k + 1) if upwards else k / x), k + (1 if upwards else -1)
        return (float(total), float(1 - total))[:: 1 if upwards else -1]


def test_scipy_is_used_where_it_exists_so_that_no_seed_changes():
    assert all(getattr(special, name) is getattr(scipy.special, name) for name in special.__all__)


@pytest.mark.parametrize("a", ORDERS)
def test_the_tails_match_mpmath_down_to_the_smallest_floats(a):
    x = np.concatenate([scipy.special.gammaincinv(a, CHANCES[:9]), scipy.special.gammainccinv(a, CHANCES[:8]), [a]])
    p, q = np.transpose([exact_tails(a, one) for one in x])
    np.testing.assert_allclose(numpy_forms.gammainc(a, x), p, rtol=2e-11 if a > 5_000 else 1e-12)
    np.testing.assert_allclose(numpy_forms.gammaincc(a, x), q, rtol=2e-11 if a > 5_000 else 1e-12)


@pytest.mark.parametrize("a", ORDERS)
@pytest.mark.parametrize(("side", "name"), [(0, "gammaincinv"), (1, "gammainccinv")])
def test_each_inverse_is_within_rounding_of_where_mpmath_has_that_chance(a, side, name):
    for chance, x in zip(CHANCES, getattr(numpy_forms, name)(a, CHANCES), strict=True):
        tail, wanted = (side, chance) if chance < 0.5 else (1 - side, 1 - chance)
        low, high = sorted(exact_tails(a, x * (1 + shift))[tail] for shift in (-3e-13, 3e-13))
        assert low <= wanted <= high


@pytest.mark.parametrize("name", ["gammainc", "gammaincc", "gammaincinv", "gammainccinv"])
def test_random_arguments_give_scipys_values(name):
    rng = np.random.default_rng(0)
    a = np.exp(rng.uniform(0, np.log(5_000), 5_000)).astype(int)
    x = np.exp(-rng.exponential(rng.choice([1, 60], a.shape))) if "inv" in name else a * rng.lognormal(0, 0.4, a.shape)
    np.testing.assert_allclose(getattr(numpy_forms, name)(a, x), getattr(scipy.special, name)(a, x), 2e-11, 1e-300)


@pytest.mark.parametrize("name", ["gammainc", "gammaincc", "gammaincinv", "gammainccinv", "xlogy"])
@pytest.mark.parametrize("x", [0, 1.0, 1e-300, 1e300, np.inf, np.nan, -1.0, np.empty((0, 1)), [[0.25], [0.75]]])
@pytest.mark.filterwarnings("error")
def test_ends_and_shapes_are_scipys(name, x):
    for a in (1, 5.0, np.array([1, 40])):
        ours, theirs = getattr(numpy_forms, name)(a, x), getattr(scipy.special, name)(a, x)
        assert type(ours) is type(theirs)
        np.testing.assert_allclose(ours, theirs, rtol=1e-12, strict=True)


def test_logarithms_match():
    orders = np.append(np.arange(1, 3_000), MOST_MODES)
    np.testing.assert_allclose(numpy_forms.gammaln(orders), scipy.special.gammaln(orders), rtol=1e-15, atol=1e-15)
    assert numpy_forms.gammaln(21) == pytest.approx(float(mpmath.log(mpmath.factorial(20))), rel=1e-15)
    assert numpy_forms.xlogy(np.array([0, 2]), 0).tolist() == [0, -np.inf]


@pytest.mark.parametrize("freedom", [1, 2, 3, 4, 19, 20, 499, 1_999, limits.STUDY_SAMPLES - 1])
@pytest.mark.parametrize("p", [0.5, 0.75, 0.975, 0.9995])
def test_students_quantiles_match(freedom, p):
    t = numpy_forms.stdtrit(freedom, p)
    assert t == pytest.approx(scipy.special.stdtrit(freedom, p), rel=1e-9, abs=1e-15)
    inside = mpmath.betainc(0.5, freedom / 2, 0, t**2 / (freedom + t**2), regularized=True)
    assert float(inside) == pytest.approx(2 * p - 1, abs=1e-11)


@pytest.mark.parametrize("order", [0, 2.5, [1, -3]])
def test_another_order_is_refused(order):
    with pytest.raises(ValueError, match="whole number from 1"):
        numpy_forms.gammainc(order, 1.0)
