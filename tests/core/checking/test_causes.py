import re

import numpy as np
import pytest

from ginibre_core import Check, Conditioned, Disc, Truncated, TruncatedDisc, check_samples, sample
from ginibre_core.checking import Outcome
from ginibre_core.checking.check import sentences
from tests.core.checking.homework import ANSWERS, chains, exercise, in_disc, matrices

pytestmark = pytest.mark.filterwarnings("error")

FOUR = [Truncated(6), Disc(2.5), TruncatedDisc(6, 2.5), Conditioned(6, 2.5)]


def checked(draw, count=600):
    return check_samples(draw(np.random.default_rng(1), 8, count), Truncated(8))


@pytest.mark.slow
@pytest.mark.parametrize("name", ANSWERS)
def test_the_right_cause_comes_first(name):
    cause, draw = ANSWERS[name]
    result = checked(draw)
    assert result.cause.startswith(sentences()[cause].partition("{")[0])
    assert cause == "scale" or "variance 1" not in str(result)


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
    assert check_samples(samples, Truncated(8)).causes == (sentences()["fixed_count"],)


def test_the_report_leads_with_one_cause_and_is_brief_about_the_others():
    result = checked(lambda rng, n, count: 0.9 * matrices(rng, n, count), 200)
    report = " ".join(str(result).split())
    assert f"level. Likeliest cause: {result.cause} Also possible: a Markov chain" in report
    assert float(re.search(r"about (\S+) times", report)[1]) == pytest.approx(0.9, abs=0.02)
    assert result.causes[1] not in report


def test_only_a_narrow_failure_may_be_chance():
    samples = matrices(np.random.default_rng(1), 8, 100)
    failed = [result for s in np.arange(1.02, 1.08, 0.004) if not (result := check_samples(s * samples, Truncated(8)))]
    assert sentences()["chance"] in failed[0].causes
    assert sentences()["chance"] not in failed[-1].causes


def test_explaining_a_failure_draws_nothing_from_the_callers_generator():
    samples, generators = sample(Truncated(7), 1, size=50), [np.random.default_rng(0) for _ in range(2)]
    assert check_samples(samples, Truncated(7), generators[0])
    assert not check_samples(samples, Truncated(8), generators[1])
    assert generators[0].random() == generators[1].random()


def test_a_check_can_be_built_without_causes():
    result = Check(Truncated(8), 1, {"radii": Outcome(0.0, "Too far.", "the scale.")}, "")
    assert result.cause == ""
    assert "Too far." in str(result)


def test_three_real_matrices_are_enough():
    result = check_samples(np.linalg.eigvals(np.random.default_rng(0).normal(size=(3, 8, 8))), Truncated(8))
    assert result.cause.startswith("the matrix is real")


def test_matrices_kept_within_the_radius_are_told_what_conditioned_is():
    samples = [z for z in matrices(np.random.default_rng(0), 4, 12_000) if np.abs(z).max() < 1.7]
    assert sentences()["unscaled"] in check_samples(samples, Conditioned(4, 1.7)).causes
