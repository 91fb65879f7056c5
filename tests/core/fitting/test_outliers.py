from functools import cache

import numpy as np
import pytest

from ginibre_core import Rectangle, fit, simulate
from ginibre_core.fitting.outliers import near_repeats

pytestmark = pytest.mark.filterwarnings("error")

PLOT = Rectangle(5000, 5100, 3000, 3100)
CLEAN = simulate(PLOT, 0.0065, 1, rng=0)
N = len(CLEAN)
TWICE = CLEAN[[3, 20, 41]] + [0.02, 0.3j, -0.1]


@cache
def clean(window):
    return fit(CLEAN, window, 0)


def test_objects_detected_twice_are_kept_and_named():
    result = fit([*CLEAN, *TWICE], PLOT, 0)
    found = result.suspects
    assert (result.n, found.repeats, found.strays) == (N + 3, ((3, N), (20, N + 1), (41, N + 2)), ())
    assert (found.beta, found.interval) == (clean(PLOT).beta, clean(PLOT).interval)
    assert result.beta < 0.3 < 0.85 < found.beta
    assert result.finding == "undecided"
    assert f"without them β = {found.beta:.2f}" in result.verdict
    assert any(f"indices 3 and {N} at (" in note for note in result.notes)


def test_one_loose_repeat_among_repelling_points_is_named():
    assert fit([*CLEAN, CLEAN[7] + 0.3], PLOT, 0).suspects.repeats == ((7, N),)


def test_a_large_uniform_pattern_has_no_near_repeats_until_some_are_added():
    rng = np.random.default_rng(0)
    patterns = rng.random((20, 4000, 2)) @ [1, 1j]
    assert not any(len(near_repeats(z, 1, 0.002)) for z in patterns)
    assert len(near_repeats(np.append(patterns[0], patterns[0, :40] + 1e-6 * rng.random(40)), 1, 0.002)) == 40


def test_rows_at_zero_are_kept_and_named():
    result = fit([0, *CLEAN, 0], simulations=0)
    assert (result.n, result.suspects.strays, result.suspects.beta) == (N + 1, (0, N + 1), clean(None).beta)
    assert "outline" not in result.verdict


def test_a_stray_that_flattens_the_window_is_named_in_the_error():
    with pytest.raises(ValueError, match=r"look at \(0, 0\)"):
        fit([0, *(CLEAN + 5e8 - 3000j)], simulations=0)


@pytest.mark.slow
def test_chance_pairs_are_not_suspected():
    rng = np.random.default_rng(0)
    assert not any(fit(simulate(PLOT, 0.003, 0, rng), simulations=0).suspects for _ in range(40))
