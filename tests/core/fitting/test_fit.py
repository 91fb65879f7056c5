import dataclasses
import math
import pickle
import re
from functools import cache

import numpy as np
import pytest

from ginibre_core import Circle, Polygon, Rectangle, estimate, fit, simulate
from ginibre_core.fitting import fit as fitting
from ginibre_core.fitting.envelope import envelope_test
from ginibre_core.fitting.likelihood import log_ratios_of_each, nodes
from ginibre_core.spaces.windows import centred_rectangle

pytestmark = pytest.mark.filterwarnings("error")

SQUARE = Rectangle(0, 1, 0, 1)


@cache
def pattern(beta=0.8, n=50):
    return simulate(SQUARE, n, beta, rng=0)


@cache
def report():
    return fit(pattern(), SQUARE, 39, rng=0)


def noted(result, words):
    return any(words in note for note in result.notes)


def clusters(rng):
    z = np.repeat(simulate(SQUARE, 12, 0, rng), 5)
    return z + rng.normal(0, 0.02, (len(z), 2)) @ [1, 1j]


def lattice(rng):
    axis = (np.arange(7) + 0.5) / 7
    return (axis + 1j * axis[:, None]).ravel() + rng.normal(0, 0.01, (49, 2)) @ [1, 1j]


def slope(rng):
    z = simulate(SQUARE, 200, 0, rng)
    return np.sqrt(z.real) + 1j * z.imag


@pytest.mark.slow
@pytest.mark.parametrize(
    ("window", "n", "beta"),
    [
        (SQUARE, 500, 0.1),
        (SQUARE, 600, 0.5),
        (SQUARE, 300, 1),
        (Circle(9, 9, 2), 150, 0.7),
        (Circle(9, 9, 2), 600, 0.7),
        (Polygon([0, 2, 2 + 1j, 1 + 1j, 1 + 2j, 2j]), 90, 0.8),
        (Polygon([0, 5 + 1j, 2 + 4j], [[2 + 1j, 3 + 1j, 2 + 2j]]), 400, 0.6),
    ],
)
def test_beta_is_recovered(window, n, beta):
    z = simulate(window, n / window.area, beta, rng=0)
    result = fit(z, window, 0)
    low, high = result.interval
    assert low <= beta <= high < low + 5 / math.sqrt(n)
    assert (result.n, result.intensity, result.finding) == (len(z), len(z) / window.area, "repelling")
    assert result.p_poisson is result.p_fit is result.envelope is None


def test_the_report_on_a_ginibre_pattern():
    result = report()
    assert (result.p_poisson, result.finding) == (1 / 40, "repelling")
    assert result.p_fit > 0.05
    assert f"β = {result.beta:.2f}".rstrip("0") in result.verdict
    curve, envelope = result.likelihood, result.envelope
    assert (curve.beta[0], curve.beta[-1], curve.relative.max()) == (0, 1, 0)
    assert np.all((envelope.low <= envelope.observed) & (envelope.observed <= envelope.high))
    np.testing.assert_allclose(math.pi * envelope.observed**2, estimate.ripley_k([pattern()], envelope.r, SQUARE).value)
    hole, disc = result.beta / result.intensity, math.pi * envelope.r**2
    np.testing.assert_allclose(math.pi * envelope.model**2, disc + hole * np.expm1(-disc / hole), atol=1e-12)


def test_a_result_is_immutable_and_can_be_pickled():
    assert repr(pickle.loads(pickle.dumps(report()))) == repr(report())
    with pytest.raises(dataclasses.FrozenInstanceError):
        report().beta = 0
    with pytest.raises(ValueError, match="read-only"):
        report().envelope.low[0] = 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "finding", "words"),
    [
        (lambda rng: simulate(SQUARE, 60, 0, rng), "poisson", "no clear repulsion"),
        (clusters, "clustered", "cluster"),
        (lattice, "regular", "more regular"),
        (slope, "uneven", "denser in some parts"),
        (lambda rng: rng.random((6, 2)), "few", "too few"),
    ],
)
def test_verdicts(make, finding, words):
    result = fit(make(np.random.default_rng(0)), SQUARE, 39, rng=0)
    assert result.finding == finding
    assert words in result.verdict
    if finding in ("clustered", "regular"):
        assert result.p_fit <= 0.05
        assert np.any(
            (result.envelope.observed < result.envelope.low) | (result.envelope.observed > result.envelope.high)
        )


@pytest.mark.slow
def test_the_whole_report_in_a_polygon():
    window = Polygon([0, 2, 2 + 1j, 1 + 1j, 1 + 2j, 2j])
    result = fit(simulate(window, 15, 0.9, rng=0), window, 19, rng=0)
    assert (result.window, result.finding, result.p_poisson) == (window, "repelling", 0.05)
    assert np.abs(result.envelope.observed - result.envelope.model)[-1] < 0.05 * result.envelope.r[-1]


@pytest.mark.slow
def test_small_patterns_stand_in_for_a_large_poisson_one():
    """The peak that a quarter of large uniform patterns pass should get a p-value near a quarter."""
    window, rng = centred_rectangle(*[math.sqrt(130 * math.pi)] * 2), np.random.default_rng(0)
    patterns = window.from_square(*rng.random((2, 80, 130)))
    peak = np.quantile(log_ratios_of_each(patterns, window, nodes(130)[:-15], int).max(axis=1), 0.75)
    assert fitting._poisson_test(peak, *fitting._stand_in(130, window), 79, rng, int) == pytest.approx(0.25, abs=0.12)


@pytest.mark.slow
def test_the_test_against_poisson_has_uniform_p_values():
    rng = np.random.default_rng(0)
    p_values = np.array([fit(rng.random((8, 2)), SQUARE, 9, rng).p_poisson for _ in range(80)])
    assert 0.15 < np.mean(p_values <= 0.3) < 0.45


def test_points_with_no_repulsion_at_all_have_a_p_value_of_one():
    z = pattern(0, 12)
    assert fit([*z, *(z + 1e-3), *(z + 1e-3j)], SQUARE, 9, rng=0).p_poisson == 1


def test_the_envelope_rejects_one_in_twenty_exchangeable_patterns():
    window, rng = Circle(0, 0, 5), np.random.default_rng(0)
    drawn = [simulate(window, 1 / math.pi, 0, rng) for _ in range(20)]
    p_values = [envelope_test(z, window, 0, drawn[:i] + drawn[i + 1 :])[0] for i, z in enumerate(drawn)]
    assert sorted(p_values) == pytest.approx(np.arange(1, 21) / 20)


@pytest.mark.parametrize(("scale", "origin"), [(100, 5e5 + 6e6j), (1e-120, 0), (1e120, -1e121)])
def test_place_and_units_do_not_matter(scale, origin):
    window = Rectangle(origin.real, origin.real + scale, origin.imag, origin.imag + scale)
    z = origin + scale * pattern()
    result = fit(np.column_stack([z.real, z.imag]), window, 0)
    assert result.beta == pytest.approx(report().beta, abs=1e-3)
    assert result.intensity * scale**2 == pytest.approx(report().intensity)


def test_outside_and_repeated_points_are_left_out_with_a_note():
    result = fit([*pattern(), *pattern()[:2], 5j], SQUARE, 0)
    assert (result.n, result.beta) == (len(pattern()), report().beta)
    assert noted(result, "1 point was outside")
    assert noted(result, "2 points were at the same place")


def test_a_missing_window_is_estimated_with_a_note():
    result = fit(pattern(), simulations=0)
    assert result.window.contains(pattern()).all()
    assert result.window.area == pytest.approx(1, abs=0.1)
    assert noted(result, "No window was given")


def test_awkward_patterns_are_not_taken_for_ginibre():
    z = pattern(0, 300)
    assert fit([*z, *(z + 1e-15)], simulations=0).beta == 0
    assert fit([*z, 1e6 + 1e6j], simulations=0).finding == "undecided"
    assert "rounded" in fit(np.round(50 * z), Rectangle(-0.5, 50.5, -0.5, 50.5), 0).verdict


def test_a_window_in_another_unit_gets_no_verdict():
    result = fit(pattern(), Rectangle(0, 2, 0, 2), 0)
    assert (result.finding, "of the window's width" in result.verdict) == ("undecided", True)


@pytest.mark.slow
def test_a_large_pattern_says_what_was_done_on_a_part(monkeypatch):
    monkeypatch.setattr(fitting, "LIKELIHOOD_POINTS", 200)
    monkeypatch.setattr(fitting, "ENVELOPE_POINTS", 40)
    calls = []
    result = fit(pattern(0.8, 300), SQUARE, 19, rng=0, progress=lambda *call: calls.append(call))
    assert (result.n, result.finding) == (len(pattern(0.8, 300)), "repelling")
    assert noted(result, "from the 200 most central")
    assert noted(result, "only the 40 most central")
    done, (total,) = [call[0] for call in calls], {call[1] for call in calls}
    assert (done[0], done[-1]) == (0, total)
    assert 0 < np.diff(done).min() <= np.diff(done).max() < total / 20


@pytest.mark.parametrize("digits", [1, 2, 9])
def test_calibrated_pixels_are_seen_to_be_rounded(digits):
    pixels = np.round(50 * pattern(0, 300))
    z = np.round(0.645 * pixels + 3.21, digits)
    assert "rounded" in fit(z, simulations=0).verdict


def test_an_uneven_verdict_leads_to_an_even_part():
    z = simulate(SQUARE, 300, 0, rng=0)
    result = fit(10 * np.sqrt(z.real) + 1j * z.imag, Rectangle(0, 10, 0, 1), 0)
    assert "choose an even part" in result.verdict
    assert noted(result, "densest towards (9.")
    assert noted(result, "sparsest towards (0.")


def test_a_report_says_what_trend_it_would_miss():
    assert any(re.search(r"less than about [2-4][.\d]*-fold", note) for note in report().notes)


def test_too_few_simulations_test_nothing_and_a_seed_repeats():
    first, second = (fit(pattern(), SQUARE, 5, rng=3) for _ in range(2))
    assert noted(first, "fewer than 19 simulations")
    assert "not yet tested" in first.verdict
    assert np.array_equal(first.envelope.high, second.envelope.high)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (([],), ValueError, "too few points"),
        (([0, 1j, 1j], SQUARE), ValueError, "too few points"),
        (([5, 5j, 6], SQUARE), ValueError, "got 0 in the rectangle"),
        (([0, 1, 1j, np.nan],), ValueError, "finite"),
        (([0, 1, 2, 3],), ValueError, "one line"),
        (([0.1, 0.2, 0.5, 0.9], SQUARE), ValueError, "one line"),
        (([0, 1, 2 + 1e-6j, 3],), ValueError, "almost on one line"),
        (([0, 1, 1j], (0, 1, 0, 1)), TypeError, "must be a Rectangle"),
        (([0, 1, 1j], SQUARE, -1), ValueError, "simulations must be"),
    ],
)
def test_refusals(arguments, error, message):
    with pytest.raises(error, match=message):
        fit(*arguments)
