"""A user's own model is sampled right or refused."""

import math
from itertools import combinations

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

from ginibre_core import Disc, Model, Truncated, check_samples, rings, sample, steps, theory
from ginibre_core.estimate import matched_poisson
from tests.core import reference

pytestmark = pytest.mark.filterwarnings("error")


def own(chances=None, base=Model, **parts):
    parts = {"rim": 4.0, "mode_count": 3 if chances is None else len(chances)} | parts
    if chances is not None:
        parts = {"random_count": True, "keep_chances": lambda self: chances} | parts
    return type("Mine", (base,), parts)


HOLLOW = own(np.where(np.arange(12) < 4, 0.0, 1.0))()
MIXED = [0, 1, 0.5, 1, 0, 0.25, 1e-9]


@mp.workdps(150)
def by_coins(chances, points):
    """The Janossy density as a sum over the ways that the coins can fall."""
    total = 0
    for kept in combinations(range(len(chances)), len(points)):
        if weight := mp.fprod(p if k in kept else 1 - mp.mpf(p) for k, p in enumerate(chances)):
            values = reference.psi(Disc(4), kept, points)
            total += weight * mp.exp(reference.log_det(reference.gram(values)))
    return float(mp.log(total))


def test_the_manuals_hollow_model():
    z = sample(HOLLOW, 0)
    expected = reference.log_det(reference.gram(reference.psi(Disc(4), range(4, 12), z)))
    assert theory.log_janossy_density(HOLLOW, z) == pytest.approx(expected, abs=1e-9)
    assert theory.log_correlation(HOLLOW, z) == pytest.approx(expected, abs=1e-9)
    for impossible in (z[1:], [*z, 1], [0, *z[1:]], []):
        assert theory.log_janossy_density(HOLLOW, impossible) == -np.inf
    assert theory.log_correlation(HOLLOW, [[0, 1j], [1, 0]]).tolist() == [-np.inf] * 2
    assert theory.correlation(HOLLOW, [0]) == theory.intensity(HOLLOW, 0) == theory.kernel(HOLLOW, 0, 1) == 0
    assert theory.count_pmf(HOLLOW).tolist() == [0] * 8 + [1] + [0] * 4


@pytest.mark.parametrize("size", [1, 1e-9])
@pytest.mark.parametrize("count", range(1, 7))
def test_janossy_with_certain_impossible_and_uncertain_modes(count, size):
    z = size * np.array([1, 2j, -1 + 0.5j, 3 - 1j, 0.3, -2j])[:count]
    assert theory.log_janossy_density(own(MIXED)(), z) == pytest.approx(by_coins(MIXED, z), abs=1e-7)


@pytest.mark.parametrize("chances", [[0, 0, 0], [1, 1, 1], [True, False, True], (0, 1, 0.5)], ids=str)
@pytest.mark.parametrize("rim", [2.0, math.inf])
def test_chances_of_0_and_1_work_everywhere(chances, rim):
    model, r = own(chances, rim=rim)(), np.array([0, 1, 2, math.inf])
    inside = np.array(chances, float) * theory.kostlan_cdf(model, np.arange(3), r[:, None])
    np.testing.assert_allclose(theory.count_mean(model, r), inside.sum(axis=1))
    np.testing.assert_allclose(theory.count_variance(model, r), (inside * (1 - inside)).sum(axis=1), atol=1e-15)
    np.testing.assert_allclose(theory.hole_probability(model, r), (1 - inside).prod(axis=1), atol=1e-15)
    np.testing.assert_allclose(theory.all_inside_probability(model, r), (1 - inside[-1] + inside).prod(1), atol=1e-15)
    assert theory.kernel(model, 1j, 1j) == pytest.approx(theory.intensity(model, 1j))
    assert theory.correlation(model, [1j]) == pytest.approx(theory.intensity(model, 1j))
    for z in (sample(model, 0), sample(model, 0, "sweep"), list(steps(model, 1))[-1].points):
        assert theory.count_pmf(model)[len(z)] >= 0.5
        assert np.isfinite(theory.log_janossy_density(model, z))


@pytest.mark.parametrize(
    "call",
    [sample, steps, rings, theory.kostlan_radii, matched_poisson, lambda model, rng: sample(model, rng, "sweep")],
)
def test_modes_with_no_mass_inside_the_rim_are_refused(call):
    with pytest.raises(ValueError, match=r"mode 1[67]\d has under 1e-303 of its mass.*raise the rim or the scale"):
        call(own(rim=1, mode_count=200)(), 0)


@pytest.mark.parametrize("method", ["sequential", "sweep"])
@pytest.mark.parametrize(("rim", "count"), [(1, 167), pytest.param(9, 590, marks=pytest.mark.slow)])
def test_the_most_crowded_model_that_is_allowed_is_sampled_right(method, rim, count):
    model = own(rim=rim, mode_count=count)()
    radii = np.sort(np.abs(sample(model, 0, method)))
    assert len(radii) == count
    shares = theory.count_mean(model, radii) / count
    assert stats.kstest(shares, "uniform").pvalue > 0.01 > stats.kstest(shares**2, "uniform").pvalue


@pytest.mark.parametrize("call", [sample, steps, rings, theory.count_pmf, lambda model: theory.intensity(model, 0)])
@pytest.mark.parametrize(
    ("kind", "message"),
    [
        (own([0.5, 1.5]), r"keep_chances\(\) must lie from 0 to 1, got 1.5 for mode 1"),
        (own([-0.1]), "got -0.1 for mode 0"),
        (own([1, math.nan]), "got nan for mode 1"),
        (own([1, 1], mode_count=3), r"each of the 3 modes, got shape \(2,\)"),
        (own([1j]), "complex128"),
        (own(["1"]), "one real number"),
        (own([1, 0.5], random_count=False), "random_count = True"),
        (own(keep_chances=np.ones(3)), "must be a method"),
        (own(mode_count=0), "mode_count must be a whole number from 1"),
        (own(mode_count=2.5), "mode_count must be an int, got 2.5"),
        (own(rim=-1), "rim must be a positive number.*got -1"),
        (own(rim=math.nan), "rim must be"),
        (own(rim=lambda self: 3), "rim must be.*method"),
        (own(rim=1e200), "scale × rim must be"),
        (own(scale=0), "scale must be"),
        (own(thinning=2), "thinning must be"),
        (own(random_count="no"), "random_count must be True or False"),
    ],
)
def test_an_unsound_model_is_refused_where_it_enters(kind, message, call):
    with pytest.raises(ValueError, match=f"^Mine\\..*{message}|^Mine\\.{message}"):
        call(kind())


def test_a_subclass_with_its_own_coins_loses_its_parents_closed_forms():
    class Halved(Disc):
        def keep_chances(self):
            return super().keep_chances() / 2

    assert theory.correlation(Halved(2), [1, 1j]) == pytest.approx(theory.correlation(Disc(2), [1, 1j]) / 4)
    with pytest.raises(ValueError, match="exact for Disc only"):
        theory.ripley_k(Halved(2), 1)
    thinned = own([0.5] * 3, Truncated, rim=math.inf)(3)
    with pytest.raises(ValueError, match="Truncated and TruncatedDisc only"):
        sample(thinned, 0, "matrix")
    with pytest.raises(ValueError, match="Truncated only"):
        theory.edge_bounds(thinned, 1)


def test_a_certain_mode_that_the_points_hardly_use_still_counts():
    chances, z = [0.5, 0.5, 0.5, 0.5, 1], 1e-6 * np.array([1, 2j])
    assert theory.log_janossy_density(own(chances)(), z) == pytest.approx(by_coins(chances, z), abs=1e-7)


def test_chances_that_pass_0_or_1_by_rounding_are_clipped():
    model, exact = own([1.0000000000000002, -1e-17, 0.5])(), own([1, 0, 0.5])()
    for function in (theory.count_pmf, lambda one: sample(one, 0), lambda one: matched_poisson(one, 0)):
        np.testing.assert_array_equal(function(model), function(exact))


@pytest.mark.parametrize("method", ["kernel", "modes"])
@pytest.mark.parametrize("call", [sample, steps, lambda model: check_samples([[0, 1, 1j]], model)])
@pytest.mark.parametrize("part", [lambda self, *z: 1, [0, 2]], ids=["method", "list"])
def test_a_kernel_of_its_own_is_refused(method, call, part):
    mine = type("Mine", (Model,), {"rim": 2.0, "mode_count": 3, method: part})
    with pytest.raises(ValueError, match=rf"Mine.{method} would never be used.*Modes\(functions, window\)"):
        call(mine())


def test_a_number_may_be_called_modes():
    assert len(sample(type("Mine", (Model,), {"rim": 2.0, "mode_count": 3, "modes": 3})(), 0)) == 3
