import re

import numpy as np
import pytest

from ginibre_core import Conditioned, Disc, Truncated, TruncatedDisc, check_samples, sample
from tests.core.checking.homework import ANSWERS, chains, exercise, in_disc, matrices

pytestmark = pytest.mark.filterwarnings("error")

FOUR = [Truncated(6), Disc(2.5), TruncatedDisc(6, 2.5), Conditioned(6, 2.5)]


def checked(draw, count=600):
    return check_samples(draw(np.random.default_rng(1), 8, count), Truncated(8))


@pytest.mark.slow
@pytest.mark.parametrize("name", ANSWERS)
def test_a_cause_is_stated_only_if_it_is_the_true_one(name):
    cause, draw = ANSWERS[name]
    result = checked(draw)
    assert not result.passed
    assert [cause in stated for stated in result.causes] == [True] * bool(cause)


@pytest.mark.slow
@pytest.mark.parametrize("draw", [exercise(), chains(in_disc, 200)], ids=["exercise", "chains"])
def test_the_same_samplers_pass_without_their_mistakes(draw):
    result = checked(draw)
    assert (result.passed, result.cause, result.causes) == (True, "", ())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("drawn", "meant"),
    [
        *[(drawn, meant) for drawn in FOUR for meant in FOUR if drawn != meant],
        (Truncated(7), Truncated(6)),
        (Conditioned(5, 1.75), Conditioned(6, 2.5)),
        (TruncatedDisc(7, 2.5), TruncatedDisc(6, 2.5)),
        (Disc(2.2), Disc(2.5)),
        (Disc(2.5, 0.5), Disc(2.5)),
        (Disc(2.5), Disc(2.5, 0.5)),
    ],
    ids=repr,
)
def test_the_model_that_fits_is_named(drawn, meant):
    assert f"they pass as {drawn!r}." in check_samples(sample(drawn, 1, size=600), meant).cause


def test_a_model_is_not_named_for_its_count_and_radii_alone():
    samples = ANSWERS["Kostlan's radii"][1](np.random.default_rng(1), 7, 300)
    assert check_samples(samples, Truncated(7)).tests["radii"].passed
    assert check_samples(samples, Truncated(8)).causes == ()


def test_the_report_gives_the_scale_and_then_what_failed():
    result = checked(lambda rng, n, count: 0.9 * matrices(rng, n, count), 300)
    report = " ".join(str(result).split())
    assert re.search(f"level. Cause: {result.cause} .* too near the centre", report)
    assert float(re.search(r"about (\S+) times", report)[1]) == pytest.approx(0.9, abs=0.02)


def test_a_pass_of_few_samples_confirms_no_scale():
    samples = ANSWERS["longer chains from the origin"][1](np.random.default_rng(5), 8, 100)
    assert check_samples(samples / 0.93, Truncated(8))
    result = check_samples(samples, Truncated(8))
    assert (result.passed, result.causes) == (False, ())


def test_poisson_points_are_not_named_as_a_small_beta():
    rng = np.random.default_rng(0)
    samples = [np.sqrt(5 * rng.random(n)) * np.exp(2j * np.pi * rng.random(n)) for n in rng.poisson(5, 500)]
    assert check_samples(samples, Disc(5**0.5, 0.05))
    assert check_samples(samples, Disc(5**0.5)).causes == ()


def test_a_symmetry_of_quarter_turns_is_no_mirror_image():
    samples = [np.outer(z, [1, 1j, -1, -1j]).ravel() for z in matrices(np.random.default_rng(0), 2, 50)]
    assert "mirror" not in str(check_samples(samples, Truncated(8)))


def test_explaining_a_failure_draws_nothing_from_the_callers_generator():
    samples, generators = sample(Truncated(7), 1, size=300), [np.random.default_rng(0) for _ in range(2)]
    assert check_samples(samples, Truncated(7), generators[0])
    assert not check_samples(samples, Truncated(8), generators[1])
    assert generators[0].random() == generators[1].random()


def test_three_real_matrices_are_enough():
    result = check_samples(np.linalg.eigvals(np.random.default_rng(0).normal(size=(3, 8, 8))), Truncated(8))
    assert "real matrix" in result.cause


def test_copies_of_right_samples_fail():
    samples = sample(Truncated(6), rng=0, size=300)
    assert check_samples(samples, Truncated(6))
    for copies in (samples * 2, np.repeat(samples, 2, axis=0)):
        result = check_samples(copies, Truncated(6))
        assert (result.passed, "the same ones come again" in result.cause) == (False, True)
