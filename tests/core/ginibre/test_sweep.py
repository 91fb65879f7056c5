import dataclasses
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ginibre_core import Conditioned, Disc, Truncated, TruncatedDisc, rings, sample, steps
from ginibre_core.ginibre.methods import fastest_method
from ginibre_core.processes.waves import Waves
from ginibre_core.sampling import projection, sampler
from tests.core.sampling.test_sampler import models


@given(models | st.builds(Disc, st.floats(0.1, 3), st.floats(1e-3, 0.05)), st.integers(0, 2**64))
def test_rings_make_up_the_sample(model, seed):
    drawn = list(rings(model, seed))
    points = np.concatenate([ring.points for ring in drawn])
    np.testing.assert_array_equal(points, sample(model, seed, "sweep"))
    assert model.contains(points).all()
    assert {ring.total for ring in drawn} == {len(points)} == {len(next(steps(model, seed)).modes)}
    assert [ring.placed for ring in drawn] == np.cumsum([len(ring.points) for ring in drawn]).tolist()
    radii = [ring.radius for ring in drawn]
    assert radii == [ring.radius for ring in rings(model, seed + 1)]
    assert radii[-1] == model.rim
    for inner, ring in zip([0, *radii], drawn, strict=False):
        assert np.all((inner <= np.abs(ring.points)) & (np.abs(ring.points) <= ring.radius))


@pytest.mark.parametrize("model", [Conditioned(400, 1), Disc(14, 0.5)], ids=repr)
def test_points_do_not_depend_on_the_batch_size(model, monkeypatch):
    expected = sample(model, 5, "sweep")
    monkeypatch.setattr(projection, "BLOCK", 7)
    np.testing.assert_array_equal(sample(model, 5, "sweep"), expected)


def test_rings_are_lazy_and_immutable():
    first = next(rings(Truncated(100_000), 0))
    assert (first.total, first.placed) == (100_000, len(first.points))
    assert first.placed < 100
    with pytest.raises(ValueError, match="read-only"):
        first.points[0] = 0
    with pytest.raises(dataclasses.FrozenInstanceError):
        first.radius = 3


def test_progress_counts_the_rings():
    seen = []
    sample(Disc(10), 4, "sweep", progress=lambda *state: seen.append(state))
    drawn = list(rings(Disc(10), 4))
    assert len(drawn) > 1
    assert seen == [(0, drawn[0].total), *((ring.placed, ring.total) for ring in drawn)]


@pytest.mark.parametrize(
    ("model", "default", "fastest"),
    [
        (Truncated(50), "sequential", "sequential"),
        (TruncatedDisc(100_000, 5), "sequential", "sequential"),
        (Conditioned(2000, 1), "sequential", "sweep"),
        (TruncatedDisc(2000, 1e9), "sequential", "sweep"),
        (Disc(math.sqrt(2000)), "sequential", "sweep"),
        (Disc(math.sqrt(2000), 0.021), "sequential", "sweep"),
        (Truncated(2001), "sweep", "sweep"),
        (Disc(math.sqrt(2000.1)), "sweep", "sweep"),
        (TruncatedDisc(2001, math.sqrt(2001)), "sweep", "sweep"),
        (Disc(141.5), "sweep", "sweep"),
        (Disc(math.sqrt(100_000)), "sweep", "sweep"),
    ],
    ids=repr,
)
def test_the_model_decides_the_method(model, default, fastest):
    assert (model.default_method(), fastest_method(model)) == (default, fastest)


def test_past_the_limit_sample_sweeps_where_the_sweep_can_serve(monkeypatch):
    monkeypatch.setattr(sampler.limits, "SEQUENTIAL_POINTS", 30)
    np.testing.assert_array_equal(sample(Truncated(31), 0), sample(Truncated(31), 0, "sweep"))
    np.testing.assert_array_equal(sample(Truncated(30), 0), sample(Truncated(30), 0, "sequential"))
    seed = np.random.default_rng(0).integers(2**63)
    np.testing.assert_array_equal(sample(Truncated(31), 0, size=25)[0], sample(Truncated(31), seed, "sweep"))
    for model, proposal in [(Conditioned(31, 1), "uniform"), (Waves(31), "mixture")]:
        last = list(steps(model, 0, proposal=proposal))[-1]
        np.testing.assert_allclose(sample(model, 0, proposal=proposal), last.points)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: steps(Truncated(20_001)), "at most 20,000 points, got 20,001; the sweep method takes up to 100,000"),
        (lambda: sample(Disc(200), method="sequential"), "sequential method takes at most 20,000 points, got 40,000"),
        (lambda: sample(TruncatedDisc(30_000, 2), method="matrix"), "matrix method takes at most 20,000"),
        (lambda: sample(Disc(2), method="sweep", proposal="uniform"), "only proposal='mixture', got 'uniform'"),
        (lambda: rings(Disc(2), rng=-1), "rng must be"),
    ],
)
def test_refusals_come_from_the_call(call, message):
    with pytest.raises(ValueError, match=message):
        call()
