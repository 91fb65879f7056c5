import mpmath as mp
import numpy as np
import pytest

from ginibre_core import Disc, Truncated, theory
from ginibre_core.limits import MAX_POINTS as N


def test_the_count_in_a_large_disc_has_the_moments_of_the_bessel_formula():
    model = Disc(316)
    pmf, x = theory.count_pmf(model), 316**2
    deviations = np.arange(len(pmf)) - x
    variance = x * mp.exp(-2 * x) * (mp.besseli(0, 2 * x) + mp.besseli(1, 2 * x))
    assert [pmf.sum(), pmf @ deviations] == pytest.approx([1, 0], abs=1e-6)
    assert pmf @ deviations**2 == pytest.approx(float(variance))
    assert theory.count_variance(model) == pytest.approx(float(variance))


def test_the_mean_outside_the_circle():
    assert theory.mean_outside(Truncated(N)) == pytest.approx(float(mp.exp(-N) * mp.mpf(N) ** (N + 1) / mp.fac(N)))


@pytest.mark.parametrize("model", [Truncated(N), Disc(316)], ids=repr)
def test_many_points_near_the_centre_need_few_modes(model):
    z = (2 * (np.arange(-7, 8) + 1j * np.arange(-7, 8)[:, None])).ravel()
    kernel = np.exp(z[:, None] * z.conj() - abs(z[:, None]) ** 2 / 2 - abs(z) ** 2 / 2) / np.pi
    assert theory.log_correlation(model, z) == pytest.approx(np.linalg.slogdet(kernel)[1], abs=1e-8)


@pytest.mark.parametrize("function", [theory.log_correlation, theory.log_janossy_density])
def test_a_determinant_too_large_for_memory_is_refused(function):
    with pytest.raises(ValueError, match=r"at most \d{3} for a determinant.*got 5,000"):
        function(Disc(316), np.linspace(0, 316, 5000))
