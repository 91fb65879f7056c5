"""The panels' numbers belong to the state that shows, and have their digits."""

from itertools import combinations

import mpmath as mp
import numpy as np
import pytest

from dashboard.picture import frames
from dashboard.picture.run import Run
from dashboard.protocol.messages import Ask
from dashboard.state.settings import Settings
from dashboard.stepper.sampler import SamplerView
from dashboard.views.paper import PaperView
from ginibre_core import Conditioned, steps
from ginibre_core.sampling.step import without_gram_schmidt
from tests.core.reference import psi

MODEL, RUN = Conditioned(9, 2), Run(Settings(n=9, radius=2))


def answer(run, topic, **details):
    return SamplerView.answers[topic](run, Ask.about(topic, **details))


def number(text):
    digits, _, power = text.partition(" × 10")
    return float(digits) * 10 ** int(power.translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")) or 0)


@pytest.mark.parametrize("index", [4, 9])
def test_during_a_drag_each_panel_has_the_dragged_points(index):
    drag = {"index": index, "point": index - 1, "dragged_to": (-0.5, 0.7)}
    points = [*RUN.step(index).points[:-1], -0.5 + 0.7j]
    vectors = np.array(psi(MODEL, range(9), points).tolist(), complex)
    shown = [answer(RUN, "height", **drag), answer(RUN, "dragged", **drag)["determinant"]]
    exact = np.linalg.det(vectors @ vectors.conj().T).real
    assert [number(one["determinant"]) for one in shown] == pytest.approx([exact, exact], rel=6e-3, abs=0)
    newest = np.linalg.qr(vectors.T)[0][:, -1]
    assert answer(RUN, "weights", **drag).series["bars"].y == pytest.approx(np.abs(newest) ** 2)
    curve = answer(RUN, "slice", **drag)["chart"].series["theory"]
    density = list(steps(MODEL, 0, points))[index].density(curve.x + 0.7j)
    np.testing.assert_allclose(np.nan_to_num(curve.y), density, atol=1e-12)


def test_there_is_no_answer_while_two_points_meet():
    first = RUN.last.points[0]
    assert answer(RUN, "height", index=4, point=1, dragged_to=(first.real, first.imag)) is None


def test_a_small_height_keeps_its_digits_and_is_the_ratio_of_the_determinants():
    run, heights = Run(Settings(n=200, radius=14)), []
    for index in (100, 190, 197, 199):
        for offset in (0.8, 0.03, 0.001):
            spot = run.last.points[0] + offset
            shown = answer(run, "height", index=index, x=spot.real, y=spot.imag)
            if shown["left"] != "too small to resolve":
                heights.append(number(shown["left"]))
                assert heights[-1] == pytest.approx(number(shown["ratio"]), rel=0.06, abs=0)
    assert min(heights) < 1e-6 < 1e-3 < max(heights)


def test_the_finished_sample_has_no_height():
    shown = answer(RUN, "height", index=9)
    assert (shown["left"], shown["i"], shown["whole"]) == ("0", 0, shown["taken"])


@pytest.mark.parametrize("figure", [1, 4])
def test_a_strip_names_the_model_that_it_shows(figure):
    assert PaperView.content(Settings(view="paper", figure=figure, model="disc", radius=2)).heading.endswith("Disc")


@pytest.mark.parametrize(
    "settings",
    [
        Settings(n=2, radius=7),
        Settings(n=9, radius=2),
        Settings(model="truncated", n=12),
        Settings(model="disc", radius=2, beta=0.9, seed=2),
    ],
)
def test_the_gaps_and_their_weights_multiply_to_the_determinant(settings):
    run = Run(settings)
    points, shown = run.last.points, answer(run, "determinant", index=run.count)
    exact = float(abs(mp.det(psi(run.model, run.last.modes.tolist(), points))) ** 2)
    factors = [number(shown[name]) for name in ("gaps", "gaussians", "constants")]
    assert factors[0] == pytest.approx(np.prod([abs(a - b) ** 2 for a, b in combinations(points, 2)]), rel=6e-3)
    assert np.log(factors[1]) == pytest.approx(-number(shown["rate"] or "1") * np.sum(np.abs(points) ** 2), rel=6e-3)
    assert [np.prod(factors), number(shown["product"])] == pytest.approx([exact, exact], rel=0.015, abs=0)


def test_the_two_determinants_agree_at_any_size_and_only_whole_runs_of_powers_have_gaps():
    for settings in (Settings(n=300, radius=0.001), Settings(n=300, radius=1000)):
        shown = answer(Run(settings), "determinant", index=300)
        assert shown["determinant"] == shown["product"]
    met = answer(RUN, "dragged", index=9, dragged_to=(RUN.last.points[1].real, RUN.last.points[1].imag))["determinant"]
    assert met["determinant"] == met["product"] == "0"
    for run in (Run(Settings(model="disc", beta=0.3)), Run(Settings(model="waves", n=5))):
        assert answer(run, "determinant", index=run.count).keys() & {"m", "gaps"} == {"m"}


@pytest.mark.parametrize("mode", [0, 1, 8])
def test_a_cross_term_cancels_round_a_circle_and_a_mass_does_not(mode):
    shown = answer(RUN, "phase", index=mode)
    own, cross = map(np.array, shown["products"])
    values = np.array(psi(MODEL, shown["pair"], np.exp(2j * np.pi * np.arange(12) / 12)).tolist(), complex)
    assert cross == pytest.approx(np.exp(1j * np.angle(values[:, 0] * values[:, 1].conj())), abs=1e-3)
    assert (own.sum(), cross.sum()) == pytest.approx((12, 0), abs=1e-9)


@pytest.mark.parametrize("model", ["conditioned", "disc", "waves", "hyperbolic"])
def test_the_wrong_density_still_totals_1_and_is_negative_at_the_points(model):
    run = Run(Settings(model=model, radius=3.5, seed=1))
    values = run.grid("wrong", 3)
    assert values.sum() * (2 * run.plane.box.half / len(values)) ** 2 == pytest.approx(1, abs=0.02)
    points = run.step(3).points
    kernel = run.basis.kernel_matrix(points)
    exact = (kernel.diagonal() - (np.abs(kernel) ** 2 / kernel.diagonal()).sum(axis=1)).real / (run.count - 3)
    assert without_gram_schmidt(run.step(3), points.real, points.imag).diagonal() == pytest.approx(exact, abs=1e-9)
    assert ((frames.decode(frames.encode(values)) < 0) == (values < 0)).all()


def test_with_the_uniform_proposal_the_samplers_bound_is_flat_and_costs_what_the_run_expects():
    run = Run(Settings(n=9, radius=2, proposal="uniform"))
    card = answer(run, "slice", index=6)["chart"]
    level = card.series["limit"].y[np.isfinite(card.series["limit"].y)]
    assert 4 * np.pi * level == pytest.approx(run.step(7).proposals.expected)
    assert f"It costs {run.step(7).proposals.expected:.1f}," in card.note
