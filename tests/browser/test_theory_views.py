import numpy as np
import pytest
from playwright.sync_api import expect

from ginibre_core import Conditioned, Disc, Truncated, TruncatedDisc, sample, theory

PLANES, CHARTS = ".cards .plane", ".cards .chart"


def test_beside_poisson_zooms_together(visit):
    tab = visit("view=poisson&model=disc&radius=8&seed=1")
    assert tab.points(PLANES) == pytest.approx(sample(Disc(8), 1))
    assert 35 < len(tab.points(PLANES, 1)) < 95
    tab.page.mouse.move(*tab.screen(2 + 1j, PLANES, 1))
    tab.page.mouse.wheel(0, -300)
    expect(tab.find(".cards .unzoom").first).to_be_visible()
    ranges = tab.find(PLANES).evaluate_all(
        "(hosts) => hosts.map(({plot}) => [plot.figure.x_range.start, plot.figure.y_range.end])"
    )
    assert ranges[0] == ranges[1]
    assert ranges[0][0] > -8


def test_check_it_starts_pauses_and_resets(visit):
    tab = visit("view=check&model=disc&radius=3&seed=0")
    expect(tab.find(".tally .count")).to_have_text("2,000 samples")
    assert len(tab.drawn("simulation", CHARTS, 4)["y"]) == 16
    tab.press("PageDown")
    tab.page.wait_for_function(
        "(count) => count.textContent !== '2,000 samples'", arg=tab.find(".tally .count").element_handle()
    )
    tab.click("Pause")
    tab.says("[data-action=start]", "Start")
    count = tab.find(".tally .count").inner_text()
    variance = tab.drawn("theory", CHARTS, 4)
    assert variance["y"] == pytest.approx(theory.count_variance(Disc(3), variance["x"]))
    assert tab.drawn("simulation", CHARTS, 4)["y"] == pytest.approx(variance["y"], rel=0.5, abs=0.05)
    tab.page.wait_for_timeout(700)
    assert tab.find(".tally .count").inner_text() == count
    tab.click("Reset")
    expect(tab.find(".tally .count")).to_have_text("0 samples")
    tab.find(".stops span").last.click()
    tab.says(".cards .card:nth-child(2)", "only in the bulk")
    tab.type("n", 5)
    tab.says(".cards .card:nth-child(2)", "all edge")


def test_which_model(visit):
    tab = visit("view=compare&model=disc&n=20&radius=3&seed=2")
    for index, model in enumerate([Truncated(20), Disc(3), TruncatedDisc(20, 3), Conditioned(20, 3)]):
        assert tab.points(PLANES, index) == pytest.approx(sample(model, 2))
        profile = tab.drawn("theory", CHARTS, index)
        assert profile["y"] == pytest.approx(np.pi * theory.intensity(model, profile["x"]))
    for index, sign in ((4, -1), (5, 1)):
        assert np.all(sign * np.diff(tab.drawn("theory", CHARTS, index)["y"]) > 0)
    assert tab.drawn("here", CHARTS, 5)["y"] == pytest.approx([1 / theory.all_inside_probability(Truncated(20))])


def test_the_four_figures_stay_live(visit):
    tab = visit()
    titles = tab.find(".cards h3")
    tab.click("Paper’s figures")
    expect(titles).to_have_text(["i = 7: 1 of 8 placed", "i = 4: 4 of 8 placed", "i = 1: 7 of 8 placed"])
    tab.click("The edge, N = 600")
    tab.says(".cards h3", "At N = 600")
    edge = tab.drawn("theory", CHARTS)
    assert edge["y"] == pytest.approx(theory.intensity(Truncated(600), edge["x"]))
    tab.type("n", 50)
    tab.says(".cards h3", "At N = 50")
    tab.click("Unit circle, N = 200")
    tab.says(".cards h3", "of 200 fell outside")
    assert tab.points(PLANES) == pytest.approx(sample(Truncated(200), 0) / 200**0.5)
    tab.click("Conditioned, N = 9")
    expect(titles).to_have_text(["i = 8: 1 of 9 placed", "i = 5: 4 of 9 placed", "i = 2: 7 of 9 placed"])
    tab.find(".cards .card > button:not(.enlarge)").nth(1).click()
    tab.shows(4, 9)
    assert tab.points() == pytest.approx(sample(Conditioned(9, 2), 0)[:4])
