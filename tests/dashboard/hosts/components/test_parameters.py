import numpy as np
import panel as pn
import param
import pytest

from dashboard import StepPlayer, explorer
from ginibre_core import Conditioned, Disc, Truncated, sample
from tests.harness.toys import TOYS


def test_settings_are_parameters_with_bounds_labels_and_docs():
    shown = explorer(model="disk", radius="2,5", seed=2**100)
    assert (shown.model, shown.radius, shown.seed) == ("disc", 2.5, 2**100)
    for name in ("model", "n", "radius", "beta", "seed", "step", "points"):
        assert shown.param[name].doc
    assert (shown.param.n.bounds, shown.param.n.label) == ((1, 5000), "Number of points N")
    for name, value in [("n", 0), ("beta", 2), ("model", "hexagon")]:
        with pytest.raises(ValueError, match=name):
            setattr(shown, name, value)
    with pytest.raises(TypeError, match="Read-only"):
        shown.points = np.zeros(1, complex)


def test_points_follow_the_others_with_no_browser():
    shown, seen = explorer(n=9, radius=2, step=4), []
    pn.bind(lambda step, points: seen.append((step, len(points))), shown.param.step, shown.param.points, watch=True)
    count = shown.param.points.rx.len()
    np.testing.assert_allclose(shown.points, sample(Conditioned(9, 2), 0)[:4])
    shown.step = 7
    assert (seen[-1], count.rx.value) == ((7, 7), 7)
    shown.n = 3
    assert (shown.step, seen[-1], shown.link) == (3, (3, 3), "?model=conditioned&n=3&radius=2&seed=0&step=3")
    shown.update(model="disc", mode="whole")
    assert shown.model == "disc"
    np.testing.assert_allclose(shown.points, sample(Disc(2), 0))


def test_a_bound_function_never_sees_a_step_without_its_points():
    shown, seen = explorer(n=9, step=4), []
    shown.param.watch(lambda *_events: seen.append((shown.step, len(shown.points))), ["step", "points"])
    shown.step = 6
    assert set(seen) == {(6, 6)}


def test_references_and_widgets():
    slider = pn.widgets.IntSlider(start=1, end=50, value=12)
    shown = explorer(n=slider, radius=slider.rx() / 4, step=pn.bind(lambda n: n - 1, slider), height=400)
    assert (shown.n, shown.radius, shown.step, shown.height) == (12, 3, 11, 400)
    shown.update(n=30)  # as the page would; the slider must keep its hold
    slider.value = 20
    assert shown.link == "?model=conditioned&n=20&radius=5&seed=0&step=19"
    seed = pn.widgets.IntSlider.from_param(shown.param.seed)
    seed.value = 3
    np.testing.assert_allclose(shown.points, sample(Conditioned(20, 5), 3)[:19])
    shown.seed = 4
    assert seed.value == 4


def test_a_clone_starts_the_same_and_goes_its_own_way():
    shown = explorer("?n=9&step=4&panel=bound&placed=0:1:1", height=500)
    twin, other = shown.clone(), shown.clone(n=12, sizing_mode="fixed", width=900)
    assert (twin.link, twin.height) == (shown.link, 500)
    assert other.link == "?model=conditioned&n=12&radius=4&seed=0&step=4&panel=bound"
    twin.step = 1
    assert shown.step == 4
    assert StepPlayer(Truncated(5), seed=1, step=2).clone(step=3).points == pytest.approx(sample(Truncated(5), 1)[:3])


@pytest.mark.parametrize("model", [Truncated(5), *TOYS], ids=lambda model: type(model).__name__)
def test_the_step_player_takes_any_model(model):
    player = StepPlayer(model=model, seed=1, step=2)
    np.testing.assert_allclose(player.points, sample(model, 1)[:2])
    player.model = Disc(3)
    np.testing.assert_allclose(player.points, sample(Disc(3), 1)[:2])


def test_the_step_player_refuses_what_it_cannot_show():
    class Holder(param.Parameterized):
        model = param.Parameter(Truncated(5))

    holder = Holder()
    player = StepPlayer(model=holder.param.model)
    for bad, error in [("disc", TypeError), (Truncated(9000), ValueError)]:
        with pytest.raises(error, match="model must"):
            player.model = bad
    holder.model = Truncated(6)
    assert player.model == Truncated(6)
