"""One set of seeded statistical checks, passed by every sampler and failed by wrong ones."""

from functools import cache

import numpy as np
import pytest
from scipy import stats

from ginibre_core import Conditioned, Disc, Truncated, TruncatedDisc, sample, steps
from ginibre_core.checking import check_samples
from ginibre_core.sampling.coins import choose_modes
from tests.core import reference
from tests.core.ginibre.sweeps import rings_of_width

LEVEL = 1e-3
SAMPLES = 2000
SEVERAL_BATCHES = Conditioned(40, 1.0)  # a quarter as many of these still hold more points than the others


@cache
def drawn(model, **options):
    if model == SEVERAL_BATCHES:
        return [sample(model, seed) for seed in range(SAMPLES // 4)]
    if not options:  # the points of `sample`, as test_lockstep.py shows
        return sample(model, 1, size=SAMPLES)
    rng = np.random.default_rng(1)
    with rings_of_width(1.1):  # or models this small would be one ring
        return [sample(model, rng, **options) for _ in range(SAMPLES)]


def chi_square(values, pmf):
    expected = np.asarray(pmf) * len(values)
    observed = np.bincount(values, minlength=len(pmf))
    if len(observed) > len(pmf) or observed[expected == 0].any():
        return 0.0
    common = expected >= 10
    rare = observed[~common].sum(), max(expected[~common].sum(), 1e-9)
    cells = np.append(observed[common], rare[0]), np.append(expected[common], rare[1])
    return stats.chi2.sf(((cells[0] - cells[1]) ** 2 / cells[1]).sum(), common.sum())


def angles_p(model, samples):
    """E|Σz|² = Σ_k a_k (λ_k − λ_k λ_{k+1}), with a_k the mean of |z|² under |ψ_k|²."""
    scale, cut, count, _ = reference.describe(model)
    chances = [*reference.eigenvalues(model), 0]
    means = [(k + 1) * reference.lower(k + 2, cut) / reference.lower(k + 1, cut) / scale**2 for k in range(count)]
    expected = float(sum(a * chances[k] * (1 - chances[k + 1]) for k, a in enumerate(means)))
    return stats.ttest_1samp([abs(z.sum()) ** 2 for z in samples], expected).pvalue


def gaps_p(first, second):
    def smallest(samples):
        return [np.abs(z[:, None] - z)[np.triu_indices(len(z), 1)].min() for z in samples if len(z) > 1]

    return stats.ks_2samp(smallest(first), smallest(second)).pvalue


def spun(samples):
    """A wrong sampler with the right counts and radii: independent angles."""
    rng = np.random.default_rng(2)
    return [z * np.exp(2j * np.pi * rng.random(len(z))) for z in samples]


CASES = [
    *[(model, {}) for model in [*reference.MODELS, Truncated(1), Disc(0.5), SEVERAL_BATCHES]],
    *[(model, {"proposal": "uniform"}) for model in (Conditioned(9, 2.0), Disc(2.0, beta=0.4))],
    *[(model, {"method": "sweep"}) for model in [*reference.MODELS, Disc(0.5)]],
    *[(model, {"method": "matrix"}) for model in (Truncated(7), TruncatedDisc(8, 2.4))],
]


@pytest.mark.slow
@pytest.mark.parametrize(("model", "options"), CASES, ids=str)
def test_counts_radii_and_angles(model, options):
    samples = drawn(model, **options)
    result = check_samples(samples, model)
    assert result.passed, result
    # It compares angles with this sampler's own, so they meet a closed form too.
    assert angles_p(model, samples) > LEVEL


@pytest.mark.slow
@pytest.mark.parametrize("model", [Truncated(7), TruncatedDisc(8, 2.4)], ids=repr)
def test_gaps_match_eigenvalues(model):
    assert gaps_p(drawn(model), drawn(model, method="matrix")) > LEVEL
    assert gaps_p(spun(drawn(model)), drawn(model, method="matrix")) < LEVEL


@pytest.mark.slow
def test_conditioned_matches_eigenvalues_that_happen_to_fit():
    rng = np.random.default_rng(3)
    eigenvalues = np.linalg.eigvals(rng.normal(scale=0.5**0.5, size=(6000, 9, 18)).view(complex))
    fitting = eigenvalues[np.abs(eigenvalues).max(axis=1) <= 3] * 2 / 3
    assert gaps_p(drawn(Conditioned(9, 2.0)), fitting) > LEVEL
    assert gaps_p(spun(drawn(Conditioned(9, 2.0))), fitting) < LEVEL


@pytest.mark.slow
@pytest.mark.parametrize("model", reference.MODELS, ids=repr)
def test_checks_catch_wrong_samplers(model):
    samples = drawn(model)
    assert angles_p(model, spun(samples)) < LEVEL
    wrong = [0.96 * z for z in spun(samples)]
    assert max(check_samples(wrong, model).tests[name].p_value for name in ("radii", "angles", "close pairs")) < LEVEL
    short = [z[1:] if index % 3 == 0 else z for index, z in enumerate(samples)]
    assert check_samples(short, model).tests["count"].p_value < LEVEL


def test_count_check_catches_the_printed_algorithm_which_is_never_empty():
    never_empty = [z if len(z) else np.zeros(1) for z in drawn(Disc(0.5))]
    assert check_samples(never_empty, Disc(0.5)).tests["count"].p_value < LEVEL


@pytest.mark.parametrize("model", [Disc(0.8), Disc(2, beta=0.5), TruncatedDisc(4, 1.5)], ids=repr)
def test_last_mode_follows_its_law(model):
    rng = np.random.default_rng(0)
    choices = [choose_modes(model, rng) for _ in range(SAMPLES)]
    flips = rng.random((SAMPLES, model.mode_count)) < np.array(reference.eigenvalues(model)[: model.mode_count], float)
    by_flipping = [np.flatnonzero(row).max(initial=-1) + 1 for row in flips]
    assert chi_square([choice.last + 1 for choice in choices], choices[0].last_pmf) > LEVEL
    assert chi_square(by_flipping, choices[0].last_pmf) > LEVEL
    assert chi_square([len(choice.kept) for choice in choices], choices[0].last_pmf) < LEVEL


@pytest.mark.slow
def test_a_given_point_at_the_centre_leaves_the_palm_law():
    """Mode 0 is used up, so Σ|z|² is Gamma(2 + 3 + 4), not Gamma(1 + 2 + 3)."""
    rng = np.random.default_rng(0)
    sums = [(np.abs(list(steps(Truncated(4), rng, given=[0]))[-1].points) ** 2).sum() for _ in range(600)]
    assert stats.kstest(sums, stats.gamma(9).cdf).pvalue > LEVEL
    assert stats.kstest([(np.abs(z) ** 2).sum() for z in drawn(Truncated(3))], stats.gamma(9).cdf).pvalue < LEVEL


@pytest.mark.slow
def test_large_samples_are_rigid():
    """Σz is a standard complex normal times √N and Σ|z|² is Gamma(N(N+1)/2), across many blocks."""
    n = 400
    samples = [sample(Truncated(n), seed) for seed in range(25)]

    def worst_p(samples):
        traces = stats.kstest([abs(z.sum()) ** 2 / n for z in samples], "expon")
        energies = stats.kstest([(np.abs(z) ** 2).sum() for z in samples], stats.gamma(n * (n + 1) / 2).cdf)
        return min(traces.pvalue, energies.pvalue)

    assert worst_p(samples) > LEVEL
    assert worst_p(spun(samples)) < LEVEL
