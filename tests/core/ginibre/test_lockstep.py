from itertools import count

import numpy as np
import pytest

from ginibre_core import Conditioned, Disc, Modes, Rectangle, Truncated, TruncatedDisc, sample
from ginibre_core.ginibre import lockstep
from ginibre_core.sampling.sampler import sample_groups
from tests.core import reference
from tests.harness.toys import TOYS

EDGES = [Truncated(1), Truncated(100), Truncated(101), Disc(0.7), Disc(1e-4), Disc(2, 0.01), TruncatedDisc(90, 9)]


def assert_each_is_a_single_sample(model, size, **options):
    seeds = np.random.default_rng(7).integers(2**63, size=size)
    for points, seed in zip(sample(model, 7, size=size, **options), seeds, strict=True):
        np.testing.assert_array_equal(points, sample(model, seed, **options), strict=True)


@pytest.mark.parametrize(
    "model", [*reference.MODELS, *TOYS, *EDGES, Conditioned(30, 1e-150)], ids=lambda one: repr(one).split(" object")[0]
)
def test_each_of_many_has_the_points_of_its_own_seed(model, monkeypatch):
    monkeypatch.setattr(lockstep, "_GROUP", 22)
    assert_each_is_a_single_sample(model, 25)


@pytest.mark.parametrize("options", [{"method": "sweep"}, {"method": "matrix"}, {"proposal": "uniform"}])
def test_many_take_any_method_and_proposal(options):
    assert_each_is_a_single_sample(TruncatedDisc(6, 2), 25, **options)


def test_many_take_any_modes():
    assert_each_is_a_single_sample(Modes(lambda z: [1, z, z**2], Rectangle(0, 1, 0, 2)), 25)


def test_the_seed_of_many_is_pinned_and_more_samples_only_add():
    few, more = (sample(Disc(2), 0, size=size) for size in (3, 300))
    assert all(map(np.array_equal, few, more))
    assert few[2][0] == pytest.approx(-0.8222693993935137 - 1.2762057512144598j, abs=1e-12)


def test_a_generator_moves_on_and_progress_counts_samples():
    rng, told = np.random.default_rng(0), []
    first, second = (sample(Truncated(2), rng, size=300, progress=lambda *now: told.append(now)) for _ in range(2))
    assert len({*np.concatenate(first + second)}) == 1200
    assert told[:2] == [(256, 300), (300, 300)]


def test_groups_are_lazy_and_large_samples_come_singly():
    assert len(next(sample_groups(Truncated(3), count()))) == 256
    assert len(next(sample_groups(Truncated(101), count()))) == 1


@pytest.mark.parametrize("size", [-1, 2.5, (3, 4), True, 10**12])
def test_a_bad_size_is_named(size):
    assert sample(Truncated(3), size=0) == []
    with pytest.raises(ValueError, match=r"size must be a whole number from 0 to 1,000,000, got"):
        sample(Truncated(3), size=size)
