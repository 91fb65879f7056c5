"""The Sampler on modes that are not Ginibre's."""

import numpy as np
import pytest
from bokeh.palettes import Viridis256
from playwright.sync_api import expect

from dashboard.picture.run import Run
from dashboard.state.settings import Settings
from ginibre_core import sample
from ginibre_core.processes.waves import Waves


def test_they_are_chosen_under_more_settings_and_the_slider_keeps_four(visit):
    tab = visit("n=9&step=3")
    expect(tab.find("#modes")).to_be_hidden()
    tab.find(".more summary").click()
    tab.find("#modes").select_option("Plane waves")
    tab.link(model="waves")
    tab.until("player.shown.run.title.startsWith('Plane waves')")
    assert tab.points() == pytest.approx(sample(Waves(9), 0)[:3])
    expect(tab.find(".stops span")).to_have_count(4)
    expect(tab.find("#radius")).to_be_disabled()
    tab.find("#modes").select_option("Ginibre")
    tab.link(model="conditioned")


def test_a_point_is_placed_and_dragged_in_a_square_that_is_not_about_0(visit):
    tab = visit("model=waves&n=9&step=0&zoom=1.2:-0.2:0")
    tab.shows(0, 9)
    tab.page.mouse.click(*tab.screen(0.3 + 0.6j))
    tab.shows(1, 9)
    assert tab.points() == pytest.approx([0.3 + 0.6j], abs=0.01)
    tab.page.mouse.down()
    tab.page.mouse.move(*tab.screen(-0.1 + 0.4j), steps=5)
    tab.page.mouse.up()
    tab.until("app.session.settings.moved.length && player.shown.run.x[0] < 0.01")
    assert 0 <= tab.points()[0].real < 0.01


@pytest.mark.parametrize("model", ["legendre", "hyperbolic"])
def test_the_colours_agree_with_the_log_scale_on_the_bar(visit, model):
    tab, run = visit(f"model={model}&n=9&radius=3&step=0"), Run(Settings(model=model, n=9, radius=3))
    tab.says(".colourbar .label", "log scale")
    ticks = tab.find(".stage .ticks span").evaluate_all(
        "(all) => all.map((one) => [Number(one.textContent), parseFloat(one.style.getPropertyValue('--at'))])"
    )[1:]
    palette = np.array([[int(colour[at : at + 2], 16) for at in (1, 3, 5)] for colour in Viridis256])
    r = np.linspace(0, 0.85, 2000) * (1 + 1j if model == "legendre" else 1)
    density = run.step(0).density(r)
    inside = [(value, at) for value, at in ticks if density.min() < value < density.max()]
    assert inside
    for value, at in inside:
        (colour,) = tab.colours([r[np.abs(density - value).argmin()]])
        assert np.abs(palette - colour[:3]).sum(axis=1).argmin() == pytest.approx(2.56 * at, abs=4)


def test_no_word_calls_their_modes_rings(visit):
    tab = visit("model=legendre&n=4&step=1&panel=symbols&symbol=mode")
    tab.says("[data-panel=symbols]", "Legendre polynomial")
    for opener in ("[data-explains=norm]", "[data-opens=coins]", "[data-opens=proposals]"):
        assert " ring" not in tab.find("main").inner_text().lower()
        tab.find(opener).click()
        expect(tab.find("[data-panel]:visible .chart:visible").first).to_be_visible()


def test_a_link_with_points_too_packed_to_compute_with_opens_and_says_why(visit):
    placed = ",".join(f"{k}:{(k % 10 - 4.5) * 0.055:.4f}:{(k // 10 - 4.5) * 0.055:.4f}" for k in range(100))
    tab = visit(f"model=legendre&n=200&step=101&placed={placed}")
    expect(tab.page.get_by_text("packed so tightly")).to_be_visible()
    tab.shows(101, 200)
