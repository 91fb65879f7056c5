"""What only a sweep could get wrong: how one ring depends on those inside it."""

import numpy as np
import pytest
from scipy import integrate, spatial, stats

from ginibre_core import Truncated, sample
from ginibre_core.checking import check_samples
from ginibre_core.ginibre.sweep import ring_edges
from tests.core.ginibre.sweeps import broken_conditioning, rings_of_width
from tests.core.sampling.test_law import LEVEL

pytestmark = pytest.mark.slow

CLOSE = 0.7


def draw(model, count, method="sweep"):
    rng = np.random.default_rng(1)
    return [sample(model, rng, method) for _ in range(count)]


def straddling(z, edges):
    """How many close pairs have a ring's edge between them."""
    pairs = spatial.KDTree(np.column_stack([z.real, z.imag])).query_pairs(CLOSE, output_type="ndarray")
    return np.count_nonzero(np.diff(np.searchsorted(edges, np.abs(z)[pairs])))


def test_narrow_rings_match_eigenvalues():
    model = Truncated(20)
    with rings_of_width(0.7):
        edges, right = ring_edges(model), draw(model, 500)
        with broken_conditioning():
            wrong = draw(model, 150)
    eigenvalues = draw(model, 3000, "matrix")
    assert len(edges) == 6

    def p_values(samples, statistics):
        return [stats.mannwhitneyu([*map(of, samples)], [*map(of, eigenvalues)]).pvalue for of in statistics]

    of_radii = [lambda z: np.abs(z).min(), lambda z: np.abs(z).max(), lambda z: np.sum(np.abs(z) ** 2)]
    of_angles = [
        lambda z: abs(z.sum()),
        lambda z: abs((z**2).sum()),
        lambda z: np.abs(z[:, None] - z)[np.triu_indices(len(z), 1)].min(),
        lambda z: straddling(z, edges),
    ]
    assert check_samples(right, model)
    assert not check_samples(wrong, model)
    assert min(p_values(right, of_radii + of_angles)) > LEVEL
    assert max(p_values(wrong, of_angles)) < LEVEL


def test_the_law_holds_where_modes_are_dropped():
    model = Truncated(400)
    n, edges = model.n, np.array(ring_edges(model)[:-1])  # the last is too near the rim for the bulk's law

    def radii_p(samples):
        by_kostlan = np.sqrt(np.random.default_rng(0).gamma(np.arange(1, n + 1), size=(2000, n)))
        ours, theirs = np.sort(np.abs(samples)), np.sort(by_kostlan)
        energy = stats.kstest((ours**2).sum(axis=1), stats.gamma(n * (n + 1) / 2).cdf)
        return min(energy.pvalue, *(stats.ks_2samp(ours[:, j], theirs[:, j]).pvalue for j in (144, 225, 324, n - 1)))

    def angles_p(samples):
        traces = [abs(((z / np.sqrt(n)) ** k).sum()) ** 2 / k for z in samples for k in range(1, 6)]
        return stats.kstest(traces, "expon").pvalue

    def pairs_p(samples):
        """Pairs at distance s cross a line at the rate 2s²(1 − e^{−s²})/π² for each unit of its length."""
        rate = 2 / np.pi**2 * integrate.quad(lambda s: -(s**2) * np.expm1(-(s**2)), 0, CLOSE)[0]
        return stats.ttest_1samp([straddling(z, edges) for z in samples], rate * 2 * np.pi * edges.sum()).pvalue

    right = draw(model, 60)
    with broken_conditioning():
        wrong = draw(model, 15)
    assert min(radii_p(right), angles_p(right), pairs_p(right)) > LEVEL
    assert max(angles_p(wrong), pairs_p(wrong), radii_p([0.99 * z for z in right])) < LEVEL
