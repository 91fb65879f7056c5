import math

import mpmath as mp
import numpy as np
import pytest
from scipy import integrate, special, stats

from ginibre_core import Conditioned, Disc, Truncated, TruncatedDisc, sample, theory
from tests.core import reference

every_model = pytest.mark.parametrize("model", reference.MODELS, ids=repr)


def close(value, expected):
    assert abs(complex(value) - expected) <= 1e-8 * abs(expected), (value, expected)


def test_published_values():
    for value, expected in [
        (theory.count_pmf(Disc(0.5))[0], 0.756418443737),
        (theory.count_pmf(Disc(1))[0], 0.243147141611),
        (theory.hole_probability(Disc(2), 2), 6.97210119479e-05),
        (theory.count_variance(Disc(3)), 1.68068782876),
        (theory.mean_outside(Truncated(9)), 1.18580076009),
        (theory.mean_outside(Truncated(600)), 9.77069310323),
        (theory.all_inside_probability(Truncated(9)), 0.236980312646),
        (theory.all_inside_probability(Truncated(200)), 0.00114440960937),
        (theory.count_pmf(TruncatedDisc(2, 1))[1], 0.562297190568),
    ]:
        close(value, expected)


@pytest.mark.parametrize("radius", [1e-4, 3, 100])
def test_count_on_a_disc_has_the_bessel_variance(radius):
    x = 2 * radius**2
    close(theory.count_mean(Disc(radius)), radius**2)
    close(theory.count_variance(Disc(radius)), radius**2 * (special.i0e(x) + special.i1e(x)))


@pytest.mark.parametrize(
    ("model", "r"),
    [
        *[(model, r) for model in reference.MODELS for r in (1e-5, 1.0, 1.99)],
        (Truncated(2000), 6.0),
        (Truncated(2000), 58.0),
        (Conditioned(1200, 1.0), 0.15),
        (Conditioned(1200, 1.0), 0.9999),
        (TruncatedDisc(1500, 38.0), 37.5),
    ],
    ids=str,
)
def test_counts_in_a_circle(model, r):
    with mp.workdps(250 if r > 50 else 80):
        inside, kept = reference.inside_chances(model, r), reference.eigenvalues(model)
        outside = [total - part for total, part in zip(kept, inside, strict=True)]
        close(theory.count_mean(model, r), sum(inside))
        close(theory.count_variance(model, r), sum(p * (1 - p) for p in inside))
        close(theory.mean_outside(model, r), sum(outside))
        rest = [1 - total + part for total, part in zip(kept, inside, strict=True)]
        if min(rest) > 0:
            close(theory.log_all_inside_probability(model, r), sum(mp.log(p) for p in rest))
        if max(inside) < 1 - 1e-50 * mp.mpf(1):
            close(theory.log_hole_probability(model, r), sum(mp.log(1 - p) for p in inside))


def test_hole_far_beyond_underflow():
    close(
        theory.log_hole_probability(Truncated(900), 40),
        sum(mp.log(reference.upper(k, 1600)) for k in range(1, 901)),
    )
    assert theory.hole_probability(Conditioned(9, 2), [0, 2, 5]).tolist() == [1, 0, 0]
    assert theory.hole_probability(Disc(1), 9) == pytest.approx(theory.count_pmf(Disc(1))[0])


@pytest.mark.parametrize("model", [*reference.MODELS, Disc(6), TruncatedDisc(60, 7)], ids=repr)
def test_count_pmf_in_its_tails(model):
    law = [mp.mpf(1)]
    for chance in reference.eigenvalues(model):
        law = [a * (1 - chance) + b * chance for a, b in zip([*law, 0], [0, *law], strict=True)]
    pmf = theory.count_pmf(model)
    assert pmf.sum() == pytest.approx(1, abs=1e-13)
    np.testing.assert_allclose(pmf, np.array(law[: len(pmf)], float), rtol=1e-8, atol=1e-290)


@pytest.mark.parametrize(
    ("model", "points"),
    [
        *[(model, [0, 0.4 + 1j, -1.5 + 0.3j]) for model in reference.MODELS],
        (Truncated(2000), [40, 41 + 3j, -44.7j, 55]),
        (Truncated(300), [5, -4, 17.3 + 0.5j]),
        (Conditioned(1500, 1.0), [0.99, 0.98 + 0.1j, 1j]),
        (Disc(12), [11, 6j]),
    ],
    ids=str,
)
def test_kernel_and_intensity(model, points):
    with mp.workdps(150):
        expected = reference.kernel_matrix(model, points)
    z = np.array(points)
    for (a, b), value in np.ndenumerate(theory.kernel(model, z[:, None], z)):
        if abs(expected[a, b]) > 1e-30 or not isinstance(model, Disc):  # the reference truncates Disc's sum
            close(value, expected[a, b])
    for a, value in enumerate(theory.intensity(model, z)):
        close(value, expected[a, a])


@every_model
def test_correlation_and_janossy(model):
    points = [0.2j, 1 - 1j, 1 - 1j + 1e-5, -1.7]
    close(theory.correlation(model, points), mp.det(reference.kernel_matrix(model, points)))
    if model.random_count:
        empty = mp.fprod(1 - chance for chance in reference.eigenvalues(model))
        odds = reference.kernel_matrix(model, points, lambda chance: chance / (1 - chance))
        close(np.exp(theory.log_janossy_density(model, points)), empty * mp.det(odds))
        close(np.exp(theory.log_janossy_density(model, [])), empty)
    else:
        whole = sample(model, rng=0)
        determinant = mp.det(reference.kernel_matrix(model, whole))
        close(np.exp(theory.log_joint_density(model, whole)), determinant / mp.factorial(model.n))
        close(np.exp(theory.log_janossy_density(model, whole)), determinant)
        assert theory.log_janossy_density(model, points) == -np.inf
    assert theory.correlation(model, [[0.5j, 0.5j], [0.5, np.inf]]).tolist() == [0, 0]


@pytest.mark.slow
@pytest.mark.parametrize(("n", "radius", "count"), [(40, 6.0, 33), (1700, 42.0, 4)])
def test_janossy_with_weights_beyond_a_float(n, radius, count):
    model = TruncatedDisc(n, radius)
    points = sample(Conditioned(count, radius), rng=0)
    with mp.workdps(80):
        x = mp.mpf(radius) ** 2
        terms = [mp.exp(-x)]
        for k in range(1, n):
            terms.append(terms[-1] * x / k)
        dropped = list(np.cumsum(terms))
        values = reference.psi(Truncated(n), range(n), points)
        matrix = reference.gram(values, [1 / q for q in dropped])
        units = mp.diag([abs(matrix[a, a]) ** -0.5 for a in range(count)])  # or mpmath calls it singular
        expected = mp.log(mp.re(mp.det(units * matrix * units))) + sum(map(mp.log, dropped))
        expected -= 2 * sum(mp.log(units[a, a]) for a in range(count))
    assert theory.log_janossy_density(model, points) == pytest.approx(float(expected), abs=1e-8)


def test_janossy_has_the_mass_of_its_count():
    model = TruncatedDisc(2, 1)
    mass = integrate.quad(lambda r: 2 * np.pi * r * np.exp(theory.log_janossy_density(model, [r])), 0, 1)[0]
    close(mass, 0.562297190568)


@pytest.mark.parametrize("n", [1, 9, 600, 5000])
def test_finite_edge_bounds_hold(n):
    r = np.abs(math.sqrt(n) + np.linspace(-4, 9, 301))
    lower, upper = theory.edge_bounds(Truncated(n), r)
    level = theory.intensity(Truncated(n), r)
    assert np.all((lower <= level + 1e-15) | (r**2 >= n + 1))
    assert np.all((upper >= level) | (r**2 <= n))
    x = mp.mpf(r[-1]) ** 2
    close(upper[-1], mp.exp(-x) * x**n / mp.factorial(n) * n / (x - n) / mp.pi)
    close(level[-1], reference.upper(n, x) / mp.pi)


def test_edge_limit_is_a_limit_and_not_a_bound():
    lower, upper = theory.edge_bounds(Truncated(19_600), [139.5, 140.5])
    np.testing.assert_allclose(theory.edge_limit([-0.5, 0.5]), [lower[0], upper[1]], rtol=0.02)
    u = np.array([1.5, 1.9])
    assert (theory.intensity(Truncated(600), 600**0.5 + u) < theory.edge_limit(u)).tolist() == [True, False]


@every_model
def test_kostlan(model):
    mass = integrate.quad(lambda r: 2 * np.pi * r * theory.mode_density(model, 3, r), 0, 1.5)[0]
    close(mass, reference.inside_chances(model, 1.5)[3] / reference.eigenvalues(model)[3])
    close(theory.kostlan_cdf(model, 3, 1.5), mass)
    rng = np.random.default_rng(0)
    moduli = [np.abs(sample(model, rng)).sum() for _ in range(500)]
    radii = np.array([theory.kostlan_radii(model, rng).sum() for _ in range(500)])
    assert stats.ks_2samp(moduli, radii).pvalue > 1e-3 > stats.ks_2samp(moduli, 1.25 * radii).pvalue


@pytest.mark.parametrize("beta", [1.0, 0.3])
@pytest.mark.parametrize("r", [1e-5, 0.8, 3.0])
def test_stationary_laws(beta, r):
    model, x = Disc(4, beta), mp.mpf(r) ** 2 / beta
    close(theory.pair_correlation(model, r), 1 - mp.exp(-x))
    close(theory.pair_correlation(model, r), theory.correlation(model, [0.5, 0.5 + r]) * np.pi**2)
    close(theory.ripley_k(model, r), mp.pi * beta * (x - 1 + mp.exp(-x)))
    close(theory.structure_factor(model, r), 1 - beta * mp.exp(-beta * mp.mpf(r) ** 2 / 4))
    nearest = 1 - mp.fprod(1 - beta * reference.lower(k + 1, x) for k in range(1, 150))
    close(theory.nearest_neighbour_cdf(model, r), nearest)


def test_bulk_laws_follow_the_scale_of_conditioned():
    model = Conditioned(400, 1.0)
    exact = theory.correlation(model, [0, 0.05]) / theory.intensity(model, 0) ** 2
    close(theory.pair_correlation(model, 0.05, bulk=True), exact)
    close(theory.nearest_neighbour_cdf(model, 0.05, bulk=True), theory.nearest_neighbour_cdf(Disc(5), 1))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: theory.pair_correlation(Truncated(9), 1), "bulk=True"),
        (lambda: theory.edge_bounds(Disc(3), 1), "Truncated only"),
        (lambda: theory.mean_outside(Disc(3)), "give r"),
        (lambda: theory.hole_probability(Disc(3), -1), "r must be real and at least 0, got -1"),
        (lambda: theory.log_joint_density(Disc(3), [0]), "log_janossy_density"),
        (lambda: theory.log_joint_density(Truncated(3), [0]), "must hold 3"),
        (lambda: theory.kostlan_cdf(Truncated(3), 3, 1), "0 ≤ k < 3"),
    ],
)
def test_what_makes_no_sense_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()
