from itertools import pairwise

import numpy as np
import pytest
from scipy.stats import ks_2samp

from dashboard.picture.sampling import steps_of
from dashboard.state import link
from ginibre_core import Conditioned, sample, steps

NINE = sample(Conditioned(9, 2), 0)


def run(query):
    return list(steps_of(link.strictly(link.split(f"n=9&radius=2&{query}"))))


def test_a_move_leaves_the_other_placed_points_where_they_were():
    step = run("moved=5:2:0.5:-1")[5]
    np.testing.assert_allclose(step.points, [NINE[0], 0.5 - 1j, *NINE[2:5]])
    assert step.given.tolist() == [False, True, False, False, False]


def test_moves_apply_in_order_to_what_the_last_one_left():
    first = run("placed=0:1:0&moved=3:reverse")
    second = run("placed=0:1:0&moved=3:reverse,6:5:0:1,6:7:0:-1")[7]
    assert first[3].points[2] == 1
    np.testing.assert_allclose(second.points, [*first[4].points, 1j, first[6].points[5], -1j])
    assert np.flatnonzero(second.given).tolist() == [2, 4, 6]
    np.testing.assert_allclose(run("moved=5:2:0.5:-1,3:1:0:0")[3].points, [0, 0.5 - 1j, NINE[2]])


def test_the_order_does_not_change_the_density():
    z = np.linspace(-1.9, 1.9, 50) * (0.6 + 0.8j)
    np.testing.assert_allclose(run("moved=6:reverse")[6].density(z), run("")[6].density(z), atol=1e-12)


def test_a_saved_link_keeps_its_points():
    assert run("moved=5:2:0.5:-1,7:reverse")[9].points[-1] == pytest.approx(0.2824944680 + 0.4079832629j, abs=1e-9)


def test_the_next_point_is_drawn_afresh():
    """Replaying the seed's own proposals would put it back where the moved point had been."""
    seeds, model = range(300), Conditioned(9, 2)
    starts = [sample(model, seed)[0] for seed in seeds]

    def gaps(draw):
        return [abs(draw(seed)[2].points[1] - start) for seed, start in zip(seeds, starts, strict=True)]

    independent = gaps(lambda seed: list(steps(model, seed + 1000, [1.5])))
    assert ks_2samp(gaps(lambda seed: run(f"seed={seed}&moved=1:1:1.5:0")), independent).pvalue > 0.01
    assert ks_2samp(gaps(lambda seed: list(steps(model, seed, [1.5]))), independent).pvalue < 1e-6


@pytest.mark.parametrize(("moved", "problem"), [("12:1:0:0", "no step 12"), ("2:1:3:0", "outside the support")])
def test_an_impossible_move_is_named(moved, problem):
    with pytest.raises(ValueError, match=problem):
        run(f"moved={moved}")


@pytest.mark.parametrize(
    ("moved", "without"),
    [("5:5:0.5:-1", [5]), ("5:3:0.5:-1", [3, 4, 5]), ("4:reverse", [1, 2, 3, 4]), ("3:2:0:1,7:7:1:0", [2, 3, 7])],
)
def test_a_point_keeps_its_proposals_until_it_or_an_earlier_one_is_moved(moved, without):
    found = run(f"moved={moved}")
    assert [placed for placed in range(1, 10) if not found[placed].proposals] == without
    for before, step in pairwise(found):
        if record := step.proposals:
            assert record.points[-1] == pytest.approx(step.points[-1])
            left = before.remaining * before.density(record.points) / (9 * found[0].density(record.points))
            assert record.chances == pytest.approx(left)
