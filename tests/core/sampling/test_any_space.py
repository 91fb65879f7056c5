"""The sampler does not assume that a point is complex. Each toy gives only a space, modes and a proposal."""

import math
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from scipy import stats

from dashboard.export.points import csv_text
from ginibre_core import sample, steps, theory
from ginibre_core.processes.base import ExplicitProcess
from ginibre_core.spaces.base import Space

pytestmark = pytest.mark.filterwarnings("error")

VECTORS = np.linalg.qr(np.random.default_rng(0).normal(size=(5, 6)).view(complex))[0].T
CHANCES = np.array([0.9, 0.6, 0.5])
KERNEL = VECTORS.T * CHANCES @ VECTORS.conj()


class Items(Space):
    dtype, columns = int, ("item",)

    def __str__(self):
        return "the five items"

    def contains(self, z):
        return np.isin(z, range(5))


class Subsets(ExplicitProcess):
    space, mode_count, random_count = Items(), 3, True

    def keep_chances(self):
        return CHANCES

    def values(self, kept, z):
        return VECTORS[kept][:, z]

    def draw(self, kept, tries, rng):
        return rng.choice(5, tries, p=(np.abs(VECTORS[kept]) ** 2).mean(axis=0))


class Interval(Space):
    dtype, columns = float, ("x",)

    def __str__(self):
        return "the interval"

    def contains(self, z):
        return np.abs(z) <= 1


class Pair(ExplicitProcess):
    """The modes 1 and x, so that the two points have the density ⅜(x − y)²."""

    space, mode_count = Interval(), 2

    def values(self, kept, z):
        return np.array([np.full(len(z), math.sqrt(0.5)), math.sqrt(1.5) * z])[kept]

    def draw(self, kept, tries, rng):
        x, levels = rng.uniform(-1, 1, tries), rng.random(tries)
        return x[4 * levels < 1 + 3 * x**2]


def test_each_subset_comes_with_its_chance():
    samples = sample(Subsets(), 0, size=1500)
    assert {points.dtype.kind for points in samples} == {"i"}
    seen = Counter(tuple(sorted(points.tolist())) for points in samples)
    subsets = [subset for size in range(4) for subset in combinations(range(5), size)]
    assert {*seen} <= {*subsets}
    chances = np.array([abs(np.linalg.det(KERNEL - np.diag(~np.isin(range(5), subset)))) for subset in subsets])
    counts = [seen[subset] for subset in subsets]
    assert stats.chisquare(counts, 1500 * chances).pvalue > 0.01
    sizes = np.array([len(subset) for subset in subsets])
    indifferent = (np.bincount(sizes, chances) / np.bincount(sizes))[sizes]
    assert stats.chisquare(counts, 1500 * indifferent).pvalue < 1e-6


def test_the_density_of_items_is_a_ratio_of_determinants():
    run, items = list(steps(Subsets(), 0, given=[3])), np.arange(5)
    kernel = VECTORS[run[0].modes].T @ VECTORS[run[0].modes].conj()
    left = [np.linalg.det(kernel[np.ix_([3, item], [3, item])]).real / kernel[3, 3].real for item in items]
    assert (run[-1].points[0], run[-1].points.dtype.kind, run[1].remaining > 0) == (3, "i", True)
    np.testing.assert_allclose(run[1].density([*items, 7]), np.append(left, 0) / run[1].remaining, atol=1e-14)
    np.testing.assert_allclose(theory.kernel(Subsets(), items[:, None], items), KERNEL, atol=1e-14)


def test_a_pair_on_an_interval_has_its_law():
    pairs = np.array(sample(Pair(), 0, size=800))
    assert pairs.dtype == float
    gaps, law = np.abs(pairs[:, 0] - pairs[:, 1]), np.polynomial.Polynomial([0, 0, 0, 1 / 2, -3 / 16])
    assert stats.kstest(gaps, law).pvalue > 0.01
    assert stats.kstest(np.abs(pairs[:, 0] - np.roll(pairs[:, 1], 1)), law).pvalue < 1e-6


def test_the_density_on_an_interval_is_its_closed_form():
    run, x = list(steps(Pair(), 0, given={0: 0.5})), np.linspace(-1, 1, 8).reshape(4, 2)  # no table of x and y here
    np.testing.assert_allclose(run[1].density(x), (x - 0.5) ** 2 / (7 / 6), atol=1e-14)
    assert run[1].density(2) == 0
    assert run[2].proposals.points[-1] == run[2].points[1]
    assert run[2].points.dtype == run[2].proposals.points.dtype == float


@pytest.mark.parametrize(
    ("model", "given", "message"),
    [
        (Subsets(), [5], "outside the support, the five items"),
        (Subsets(), [0.5], "of type int"),
        (Pair(), [0.5j], "of type float"),
        (Pair(), [0.5, 0.5], "repeated"),
        (Pair(), [[0.1, 0.2]], "flat list"),
    ],
)
def test_the_space_refuses_what_is_no_point_of_it(model, given, message):
    with pytest.raises(ValueError, match=message):
        steps(model, 0, given)


@pytest.mark.parametrize(("space", "point", "text"), [(Items(), 3, "item\n3\n"), (Interval(), -0.25, "x\n-0.25\n")])
def test_the_space_spells_a_point_for_a_file_and_a_link(space, point, text):
    assert csv_text(np.array([point]), space) == text
    assert space.point_at([float(part) for part in space.spelling(point).split(":")]) == point
