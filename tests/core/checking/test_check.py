import numpy as np
import pandas as pd
import pytest

from ginibre_core import Conditioned, Disc, Truncated, TruncatedDisc, sample
from ginibre_core.checking import check_samples
from tests.core.checking import mistakes
from tests.core.checking.mistakes import DISC, FIXED, MISTAKES, PLANE, right
from tests.harness.toys import TOYS

pytestmark = pytest.mark.filterwarnings("error")


def words(result):
    return " ".join(str(result).split())


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * (name != "no Gram–Schmidt")) for name in MISTAKES]
)
def test_a_mistake_is_caught_and_gets_no_wrong_cause(name):
    model, draw, test, expected, cause = MISTAKES[name]
    result = check_samples(draw(np.random.default_rng(1), 2000), model)
    assert not result.passed
    assert result.p_value <= result.tests[test].p_value < 1e-4
    assert expected in result.tests[test].finding
    assert f"{test} FAILED" in words(result)
    assert expected in words(result)
    assert [cause in stated for stated in result.causes] == [True] * bool(cause)


@pytest.mark.slow
def test_the_same_samplers_pass_without_their_mistakes():
    rng = np.random.default_rng(1)
    assert check_samples(mistakes.fixed(rng, 2000), FIXED)
    assert check_samples(mistakes.on_disc(rng, 2000), DISC)
    result = check_samples(np.linalg.eigvals(mistakes.gaussian(rng, 2000)), PLANE)
    assert list(result.tests) == ["support", "count", "radii", "angles", "close pairs"]
    assert words(result).startswith("Passed: 2,000 samples against Truncated(n=8)")
    assert "missed" not in words(result)


@pytest.mark.parametrize(
    "model",
    [*TOYS, Truncated(1), Disc(1e-3), Disc(2, 0.02), TruncatedDisc(3, 1e150), Conditioned(5, 1e-150), Truncated(41)],
    ids=lambda model: repr(model).split(" object")[0],
)
def test_any_model_passes_with_its_own_samples(model):
    samples = right(model, np.random.default_rng(0), 25)
    assert check_samples(samples, model).passed
    assert check_samples(samples[:1], model).passed
    assert not check_samples([np.append(3 * z, 1e-4j) for z in samples], model).passed


@pytest.mark.slow
def test_false_alarms_are_rare_with_few_samples():
    rng = np.random.default_rng(0)
    cases = [(Disc(0.6), 30), (Disc(1.5), 3), (Truncated(3), 10)] * 30
    p_values = np.array([check_samples(right(model, rng, count), model, rng).p_value for model, count in cases])
    assert (p_values <= 0.01).sum() <= 2
    assert 0 < (p_values <= 0.3).mean() < 0.3


def test_one_large_sample_at_the_wrong_scale():
    z = sample(Truncated(100), 0)
    assert check_samples([z], Truncated(100))
    assert "too near the centre" in words(check_samples([0.95 * z], Truncated(100)))


def test_few_samples_say_what_they_could_have_missed():
    samples = right(PLANE, np.random.default_rng(0), 40)
    assert "missed a scale that is off by 7%, a sampler with no Gram–Schmidt or" in words(check_samples(samples, PLANE))
    assert not check_samples([1.1 * z for z in samples], PLANE)


def test_the_seed_fixes_the_result_and_the_form_of_the_points_does_not_matter():
    samples = right(FIXED, np.random.default_rng(5), 30)
    samples = mistakes.spun(samples, np.random.default_rng(0))
    expected = check_samples(samples, FIXED).p_value
    assert check_samples(samples, FIXED, rng=1).p_value != expected
    tables = [np.column_stack([z.real, z.imag]) for z in samples]
    for form in (np.array(samples), iter(samples), np.array(tables), [pd.DataFrame(table[::-1]) for table in tables]):
        assert check_samples(form, FIXED).p_value == pytest.approx(expected)


@pytest.mark.parametrize("points", [[], [0, 0, 0], [1e200j, -1e200]], ids=str)
def test_degenerate_samples_fail_in_words(points):
    assert "FAILED" in words(check_samples([np.array(points, complex)] * 30, DISC))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([], PLANE), "at least one sample"),
        ((sample(PLANE, 0), PLANE), r"for one sample pass \[points\]"),
        (([[1j, np.nan]], PLANE), "must be finite"),
        ((PLANE, [[1j]]), "model must be"),
        (([[1j]], Truncated), "model must be"),
        (([[1j]], PLANE, -1), "rng must be"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises((ValueError, TypeError), match=message):
        check_samples(*arguments)
