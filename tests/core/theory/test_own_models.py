import mpmath as mp
import numpy as np
import pytest

from ginibre_core import sample, theory
from tests.core.reference import lower
from tests.harness.toys import TOYS

pytestmark = pytest.mark.parametrize("model", TOYS, ids=lambda model: type(model).__name__)


def summed_kernel(model, z, w):
    z, w = model.scale * mp.mpc(z), model.scale * mp.mpc(w)
    terms = [
        chance * (z * w.conjugate()) ** k / (mp.factorial(k) * lower(k + 1, model.cut))
        for k, chance in enumerate(model.keep_chances().tolist())
    ]
    return complex(sum(terms) * mp.exp(-(abs(z) ** 2 + abs(w) ** 2) / 2) * model.scale**2 / mp.pi)


def test_the_kernel_and_intensity_come_from_the_modes(model):
    for z, w in [(0.3 + 0.2j, -0.5j), (1.2, 1.1 + 0.4j), (-1j, 1.4j)]:
        assert theory.kernel(model, z, w) == pytest.approx(summed_kernel(model, z, w), rel=1e-10)
        assert theory.intensity(model, z) == pytest.approx(summed_kernel(model, z, z).real, rel=1e-10)


def test_samples_agree_with_the_count_in_a_circle(model):
    counts = [(np.abs(sample(model, seed)) < 1.3).sum() for seed in range(600)]
    assert abs(np.mean(counts) - theory.count_mean(model, 1.3)) < 4 * np.sqrt(theory.count_variance(model, 1.3) / 600)
    assert theory.count_mean(model) == pytest.approx(model.keep_chances().sum())
