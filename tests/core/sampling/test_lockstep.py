from itertools import count

import numpy as np
import pytest

from ginibre_core import Conditioned, Disc, Truncated, sample
from ginibre_core.sampling import lockstep
from tests.core import reference
from tests.harness.toys import TOYS


@pytest.mark.parametrize(
    "model",
    [*reference.MODELS, *TOYS, Truncated(1), Truncated(50), Truncated(51), Disc(0.7), Disc(1e-4), Disc(2, 0.01)],
    ids=lambda model: repr(model).split(" object")[0],
)
def test_each_seed_has_the_points_of_sample(model, monkeypatch):
    monkeypatch.setattr(lockstep, "_GROUP", 22)
    seeds = [[7, number] for number in range(25)]
    for points, seed in zip(lockstep.sample_each(model, seeds), seeds, strict=True):
        np.testing.assert_array_equal(points, sample(model, seed), strict=True)


def test_groups_are_lazy_and_large_samples_come_singly():
    assert len(next(lockstep.sample_groups(Truncated(3), count()))) == 256
    assert len(next(lockstep.sample_groups(Truncated(51), count()))) == 1


def test_no_seeds_give_no_samples_and_a_bad_one_is_named():
    assert lockstep.sample_each(Conditioned(9, 1), []) == []
    with pytest.raises(ValueError, match=r"rng must be.*got -1"):
        lockstep.sample_each(Conditioned(9, 1), range(-1, 30))
