import dataclasses
import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from ginibre_core import Conditioned, Disc, Truncated, TruncatedDisc, sample, steps
from ginibre_core.ginibre.basis import NaturalBasis
from ginibre_core.sampling import projection
from tests.core import reference

sizes, radii = st.integers(1, 30), st.floats(1e-3, 5)
models = st.one_of(
    st.builds(Truncated, sizes),
    st.builds(Disc, radii, st.floats(0.05, 1)),
    st.builds(TruncatedDisc, sizes, radii | st.floats(1e-150, 1e150)),
    st.builds(Conditioned, sizes, radii | st.floats(1e-150, 1e150)),
)


@given(models, st.integers(0, 2**64))
def test_steps_end_at_the_sample(model, seed):
    run, points = list(steps(model, rng=seed)), sample(model, rng=seed)
    assert points.dtype == complex
    assert model.contains(points).all()
    assert [step.remaining for step in run] == list(range(len(points), -1, -1))
    assert len(run[0].modes) == len(points)
    for placed, step in enumerate(run):
        np.testing.assert_array_equal(step.points, points[:placed])


@pytest.mark.parametrize("model", [Conditioned(150, 1), Disc(9, 0.5), Truncated(120)], ids=repr)
def test_points_do_not_depend_on_the_batch_size(model, monkeypatch):
    expected = sample(model, rng=5)
    monkeypatch.setattr(projection.Projection, "_batch_size", lambda self, total: 1)
    np.testing.assert_array_equal(sample(model, rng=5), expected)


def test_steps_are_immutable_and_outlive_the_generator():
    run = steps(Conditioned(200, 1), rng=0)
    early = [next(run) for _ in range(5)][-1]
    before = early.density([0.1, 0.5j])
    list(run)
    np.testing.assert_array_equal(early.density([0.1, 0.5j]), before)
    for array in (early.points, early.modes, early.given, early.proposals.points):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0
    with pytest.raises(dataclasses.FrozenInstanceError):
        early.remaining = 3


def test_steps_are_lazy():
    rng = np.random.default_rng(0)
    state = rng.bit_generator.state
    assert next(steps(Truncated(1000), rng)).remaining == 1000
    assert rng.bit_generator.state == state


def test_all_steps_together_hold_one_matrix():
    tracemalloc.start()
    run = list(steps(Conditioned(500, 1), rng=0))
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < 1.5 * 16 * (len(run) - 1) ** 2


def test_empty_sample_is_one_finished_step():
    (only,) = steps(Disc(1e-3), rng=0)
    assert (len(only.points), only.remaining, only.choice.last) == (0, 0, -1)
    assert only.density(0) == only.bound(0) == only.removed(0) == 0
    assert not only.density_grid([0], [0]).any()


@pytest.mark.parametrize("proposal", ["mixture", "uniform"])
@pytest.mark.parametrize("model", [Conditioned(130, 2), Disc(3, 0.5)], ids=repr)
def test_proposals_are_the_record_of_the_run(model, proposal):
    run = list(steps(model, rng=2, proposal=proposal))
    np.testing.assert_array_equal(run[-1].points, sample(model, rng=2, proposal=proposal))
    assert run[0].proposals is None
    for step in run[1:]:
        tried = step.proposals
        assert tried.points[-1] == step.points[-1]
        assert (tried.draws < tried.chances).tolist() == [False] * (len(tried) - 1) + [True]
        assert tried.chances.max() <= 1 + 1e-12


@pytest.mark.slow
@pytest.mark.parametrize("proposal", ["mixture", "uniform"])
def test_expected_number_of_proposals(proposal):
    lasts = [list(steps(Conditioned(5, 1), seed, proposal=proposal))[-1].proposals for seed in range(600)]
    mean = np.mean([len(tried) for tried in lasts])
    assert mean == pytest.approx(lasts[0].expected, rel=0.12)
    assert (lasts[0].expected == 5) == (proposal == "mixture")


@given(st.sets(st.integers(0, 60), min_size=1), st.floats(4, 80))
def test_the_uniform_proposal_has_a_true_and_tight_bound(modes, cut):
    basis = NaturalBasis(np.array(sorted(modes)), cut)
    highest = np.exp(2 * basis.log_amplitudes(np.linspace(0, cut**0.5, 5000))).sum(axis=0).max()
    assert highest <= basis.ceiling < 1.1 * highest


def test_given_points_come_first_and_positions_interleave():
    model = Conditioned(9, 2)
    last = list(steps(model, rng=0, given=np.array([0.5j, 2])))[-1]
    assert last.points[:2].tolist() == [0.5j, 2]
    run = list(steps(model, rng=0, given={6: 1.0, 3: 0.5j}))
    np.testing.assert_array_equal(run[3].points, sample(model, rng=0)[:3])
    assert run[-1].points[[3, 6]].tolist() == [0.5j, 1.0]
    assert np.flatnonzero(run[-1].given).tolist() == [3, 6]
    assert run[4].proposals is None


def test_a_whole_large_sample_or_a_far_point_can_be_given():
    points = sample(Truncated(250), rng=1)
    np.testing.assert_array_equal(list(steps(Truncated(250), given=points))[-1].points, points)
    assert list(steps(Truncated(3), rng=0, given=[500]))[1].density(0) == pytest.approx(0.5 / np.pi)


@pytest.mark.parametrize(
    ("points", "message"),
    [
        ([2.01], "outside the support, the disc of radius 2"),
        ([np.nan], "must be finite"),
        ([1j, 0, 1j], "repeated"),
        ([1, 1 + 1e-14], "density is zero"),
        ([0, 0.1, 0.2, 0.3], "4 points.*at most 3"),
        (range(10**12), "at most 3"),
        ({3: 0}, "position in given must be a whole number from 0 to 2"),
        ([[0, 1, 2]], "flat list"),
        (["1"], "flat list"),
        (0.5j, "flat list"),
    ],
)
def test_bad_given_points_raise_at_once(points, message):
    with pytest.raises(ValueError, match=message):
        steps(Conditioned(3, 2), rng=0, given=points)


def test_the_centre_cannot_be_given_when_mode_0_was_dropped():
    model = Disc(2, beta=0.2)
    seed = next(seed for seed in range(50) if next(steps(model, seed)).modes[:1].tolist() not in ([], [0]))
    with pytest.raises(ValueError, match="density is zero"):
        steps(model, seed, given=[0])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Truncated(0), "n must be a whole number from 1 to 100,000, got 0"),
        (lambda: Truncated(2.5), "got 2.5"),
        (lambda: Truncated(True), "got True"),
        (lambda: Truncated(10**400), "n must"),
        (lambda: Conditioned("9", 1), "got '9'"),
        (lambda: Conditioned(9, -1), "radius must be a positive number.*got -1"),
        (lambda: TruncatedDisc(9, float("nan")), "radius.*got nan"),
        (lambda: Disc(1e9), "radius.*to 316"),
        (lambda: Disc(3, beta=0), "beta.*got 0"),
        (lambda: Disc(3, beta=1e-9), "radius²/beta must be at most 1,000,000"),
        (lambda: sample(Disc(2), method="matrix"), "Truncated and TruncatedDisc only"),
        (lambda: sample(Disc(2), method="mcmc"), "method must be.*'mcmc'"),
        (lambda: steps(Truncated(2), proposal="uniform"), "needs a disc"),
        (lambda: steps(Disc(2), proposal="best"), "proposal must be"),
        (lambda: steps(Disc(2), rng=-1), "rng must be"),
    ],
)
def test_bad_arguments_name_the_value_and_the_rule(call, message):
    with pytest.raises(ValueError, match=message):
        call()


anything = st.one_of(st.floats(), st.integers(), st.text(max_size=3), st.none(), st.complex_numbers())


@pytest.mark.slow
@given(st.sampled_from([Conditioned, TruncatedDisc, Disc]), anything | sizes, anything | radii)
def test_a_model_is_built_sound_or_refused(kind, first, second):
    try:
        model = kind(first, second)
    except ValueError as error:
        assert repr(first) in str(error) or repr(second) in str(error) or "radius²" in str(error)  # noqa: PT017
    else:
        assert model == kind(*dataclasses.astuple(model))
        assert np.all((model.keep_chances() >= 0) & (model.keep_chances() <= 1))


@pytest.mark.parametrize("model", reference.MODELS, ids=repr)
def test_progress_counts_up_to_the_total(model):
    seen = []
    points = sample(model, rng=4, progress=lambda *state: seen.append(state))
    assert seen == sorted(seen)
    assert (seen[0], seen[-1]) == ((0, len(points)), (len(points), len(points)))


@pytest.mark.parametrize("placed", [None, {2: 0.3j, 40: 1.0}])
def test_each_proposal_names_the_mode_whose_ring_it_came_from(placed):
    records = [step.proposals for step in steps(Truncated(150), 1, placed) if step.proposals]
    modes, points = (np.concatenate([getattr(one, name) for one in records]) for name in ("modes", "points"))

    def fit(modes):
        return stats.kstest(stats.gamma.cdf(np.abs(points) ** 2, modes + 1), "uniform").pvalue

    assert fit(modes) > 0.01 > 1e-9 > fit(np.roll(modes, 1))
    assert list(steps(Disc(2), 1, proposal="uniform"))[1].proposals.modes is None
