"""The panels' numbers belong to the state that shows, and have their digits."""

import numpy as np
import pytest

from dashboard.picture.run import Run
from dashboard.protocol.messages import Ask
from dashboard.state.settings import Settings
from dashboard.views.paper import PaperView
from dashboard.views.sampler import SamplerView
from ginibre_core import Conditioned, steps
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
