from contextlib import suppress

import mpmath as mp
import numpy as np
import pytest
from scipy.special import gammainc, gammaincc, gammaln, logsumexp

from ginibre_core import Conditioned, Disc, Modes, Rectangle, Truncated, TruncatedDisc, sample, theory
from ginibre_core.ginibre import determinant
from tests.core import reference
from tests.core.theory.patterns import LARGE, lattice, polygon, square

pytestmark = pytest.mark.filterwarnings("error")

# From the kernel's own matrix, summed and eliminated in Arb with 450 to 1,300 bits.
EXACT = {
    "janossy of a sample": -176.069325200,
    "janossy of a larger sample": -406.100990978,
    "janossy of uniform points": -1011.700191107,
    "janossy with a clump at the rim": -7821.202915337,
    "a unit square": -23247.657517573,
    "a unit square off the centre": -23262.161598359,
    "a lattice": -1451.299449814,
    "a sample and a clump": -4676.167204016,
    "two clumps": -19995.497974547,
    "300 points with a clump": -18232.179928654,
}


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * ("clump" in name or "off" in name)) for name in LARGE]
)
def test_large_patterns(name):
    model, points = LARGE[name]
    function = theory.log_janossy_density if name.startswith("janossy") else theory.log_correlation
    assert function(model, points()) == pytest.approx(EXACT[name], abs=1e-7, rel=0)


def random_case(seed):
    rng = np.random.default_rng(seed)
    n, radius = int(rng.integers(12, 30)), rng.uniform(2, 4)
    model = [
        Truncated(n), Disc(radius), Disc(radius / 2, rng.uniform(0.2, 1)), TruncatedDisc(n, radius), Conditioned(n, 1)
    ][seed % 5]  # fmt: skip
    reach, size = min(model.rim, 3 * radius), 10 ** rng.uniform(-5, -1)
    typical, far = sample(model, rng)[:7], 0.8 * reach * np.exp(6j * rng.random())
    return model, [
        typical,
        square(10, 1.4 * reach, seed),
        far + lattice(3, size * reach),
        np.append(typical[:5], far + square(6, size * reach, seed)),
        np.append(square(5, size * reach, seed) - far, far + square(5, size * reach, seed + 1)),
    ][seed // 5 % 5]


@pytest.mark.parametrize("seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed % 6 > 0)) for seed in range(25)])
def test_typical_uniform_lattice_and_clumped_patterns_in_every_model(seed):
    model, z = random_case(seed)
    with mp.workdps(130):
        chances = reference.eigenvalues(model)
        values = reference.psi(model, range(len(chances)), z)
        expected = reference.log_det(reference.gram(values, chances))
        assert theory.log_correlation(model, z) == pytest.approx(expected, abs=1e-7, rel=0)
        if model.random_count:
            expected = reference.log_det(reference.gram(values, [chance / (1 - chance) for chance in chances]))
            expected += float(sum(mp.log(1 - chance) for chance in chances))
            assert theory.log_janossy_density(model, z) == pytest.approx(expected, abs=1e-7, rel=0)


def circulant(count, radius, log_weights):
    """On a regular polygon the matrix is circulant, and eigenvalue j sums the modes k ≡ j."""
    k = np.arange(len(log_weights))
    terms = log_weights + 2 * k * np.log(radius) - radius**2 - gammaln(k + 1) + np.log(count / np.pi)
    return sum(logsumexp(terms[first::count]) for first in range(count))


@pytest.mark.slow
@pytest.mark.parametrize("radius", [1e-3, 9, 19.9])
def test_300_points_on_a_circle(radius):
    z, orders = polygon(300, radius), np.arange(1, 401)
    expected = circulant(300, radius, -np.log(gammainc(orders, 400)))
    assert theory.log_correlation(Conditioned(400, 20), z) == pytest.approx(expected, abs=1e-7, rel=0)
    dropped = np.log(gammaincc(np.arange(1, 1501), 400))
    expected = circulant(300, radius, -dropped) + dropped.sum()
    assert theory.log_janossy_density(Disc(20), z) == pytest.approx(expected, abs=1e-7, rel=0)


@pytest.mark.parametrize("model", [Disc(300), Truncated(900)], ids=repr)
def test_a_clump_far_from_the_centre_is_as_likely_as_at_it(model):
    z = (280 if model.stationary else 15) + polygon(40, 0.5)
    assert theory.log_correlation(model, z) == pytest.approx(circulant(40, 0.5, np.zeros(200)), abs=1e-7, rel=0)


def test_points_that_rounding_would_merge_keep_their_gap():
    model, gap = Disc(3, 0.3), 2.0**-50
    assert theory.log_correlation(model, [1, 1 + gap]) == pytest.approx(np.log(gap**2 / 0.3 / np.pi**2), abs=1e-8)
    assert theory.log_correlation(model, [0, 1e-200]) == pytest.approx(2 * np.log(1e-200 / np.pi) - np.log(0.3))


def test_lost_digits_are_an_error(monkeypatch):
    monkeypatch.setattr(determinant, "_MOST_DECIMALS", 0)
    patterns = [np.append(8 + square(20, 0.1), square(20, 0.1) - 8), polygon(40, 9)]
    with pytest.raises(ValueError, match="lost its digits to rounding in 1 of the 2 patterns, first in number 0"):
        theory.correlation(Truncated(200), patterns)


@pytest.mark.parametrize("corner", [-0.5 - 0.5j, 0])
def test_under_modes_a_determinant_is_right_or_refused(corner):
    """With as many points as powers it is a constant times the gaps. Off the centre, the powers nearly cancel."""
    model = Modes(lambda z: (z + corner) ** np.arange(15)[:, None], Rectangle(0, 1, 0, 1))
    typical, found = sample(model, 0) - (0.5 + 0.5j), []
    for shrunk in np.geomspace(1, 0.01, 20):
        with suppress(ValueError):
            found.append(theory.log_correlation(model, 0.5 + 0.5j + shrunk * typical) - 15 * 14 * np.log(shrunk))
    assert 0 < len(found) < 20
    assert np.ptp(found) < 2e-6


@pytest.mark.parametrize("seed", range(6))
def test_floats_alone_are_right_or_say_that_they_are_not(seed):
    rng, modes = np.random.default_rng(seed), np.arange(120)
    z = np.append(square(15, 9, seed), 3 + seed + square(4 + 3 * seed, 10 ** -rng.uniform(0, 2)))
    quick, patient = (determinant.log_gram(modes, np.zeros(120), z, 1.0, effort=effort) for effort in (0, 1))
    assert not patient.lost
    assert abs(quick.value - patient.value) <= quick.error + 1e-10
