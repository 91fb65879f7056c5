"""What the panels draw must be what the generator recorded."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy.special import gammainc

from dashboard.export import Request
from dashboard.export.sheet import Sheet
from dashboard.picture.run import Run
from dashboard.state import link
from ginibre_core import Conditioned, Disc, steps, theory
from tests.browser.pictures import NINE, assert_heatmap

RUN = list(steps(Conditioned(9, 2), 0))


def test_coin_flips(visit):
    tab = visit("model=disc&radius=3&seed=1&step=4")
    choice = next(steps(Disc(3), 1)).choice
    tab.click("Coin flips")
    tab.shows(0, len(choice.kept))
    chart = "[data-panel=coins] .chart"
    tab.says("[data-panel=coins] .short h3", f"T = {choice.last}")
    bars = tab.drawn("bars", chart)
    np.testing.assert_allclose(np.add(bars["left"], bars["right"]) / 2, choice.kept, atol=1e-9)
    np.testing.assert_allclose(bars["top"], choice.chances[choice.kept])
    assert tab.drawn("bars", chart, 1)["top"] == pytest.approx([choice.last_pmf[choice.last + 1]])
    tab.page.mouse.move(*tab.screen(3 + 0.3j, chart))
    tab.says(".caption", "ring of mode 3")
    assert_heatmap(tab, lambda z: theory.mode_density(Disc(3), 3, z), 3, pixel=1.8)
    tab.page.mouse.move(*tab.screen(11 + 0.1j, chart))
    tab.says(".caption", f"{gammainc(12, 9):.0%} of it lies inside")
    on_ring, beyond = (alpha for *_, alpha in tab.colours([11**0.5 + 0j, 5 + 5j]))
    assert (100 < on_ring < 200, beyond) == (True, 0)  # outside the rim, the ring alone shows, and faintly
    tab.page.mouse.move(*tab.screen(3 + 0.3j, chart))
    tab.says(".caption", "ring of mode 3")
    tab.find("[data-panel=coins] input").press("ArrowRight")
    tab.says(".caption", "ring of mode 4")


@pytest.mark.parametrize("proposal", ["mixture", "uniform"])
def test_slow_motion(visit, proposal):
    run = list(steps(Conditioned(9, 2), 0, proposal=proposal))
    placed = next(placed for placed in range(3, 9) if 2 <= len(run[placed + 1].proposals) <= 12)
    record = run[placed + 1].proposals
    tab = visit(f"{NINE}&step={placed}&algorithm=1")
    tab.click("Slow motion")
    tab.find(f"[value={proposal}]").check()
    tab.link(**({"proposal": proposal} if proposal == "uniform" else {}))
    tab.until(f"player.proposals?.[{placed}].x.at(-1).toFixed(9) === '{record.points[-1].real:.9f}'")
    tab.says(".costs", f"{proposal.title()}: {sum(len(step.proposals) for step in run[1:])} proposals")
    expect(tab.find(".proposal [data-landed]")).to_be_visible()
    for tried in range(1, len(record) + 1):
        tab.press("ArrowRight")
        expect(tab.find(".proposal [data-landed]")).to_be_hidden()
        accepted = tried == len(record)
        tab.says(".caption", f"Proposal {tried} for point {placed + 1}")
        tab.says(".caption", "accepted" if accepted else "rejected")
        np.testing.assert_allclose(tab.points()[placed:], record.points[:tried], atol=1e-12)
        label = float(tab.drawn("labels")["text"][-1].strip("<%"))
        assert label == pytest.approx(100 * record.chances[tried - 1], abs=0.51)
        tab.says(".proposal .verdict b", "accepted" if accepted else "rejected")
        bar, left = (
            tab.find(f".proposal {part}").bounding_box()["height"] for part in (".mass-bar", ".mass-bar .left")
        )
        assert left / bar == pytest.approx(record.chances[tried - 1], abs=0.01)
        circles = tab.drawn("slice")
        if proposal == "mixture":
            mode = record.modes[tried - 1]
            tab.says(".proposal [data-slot=mode]", str(mode))
            squares = (1.5 * np.array(circles["x"], float)[[0, -2]]) ** 2
            assert gammainc(mode + 1, squares) / gammainc(mode + 1, 9) == pytest.approx([0.01, 0.99], abs=1e-3)
        else:
            assert not circles["x"]
        expect(tab.find(".algorithm [aria-current]").last).to_contain_text("place the point" if accepted else "retry")
    tab.press("ArrowRight")
    tab.shows(placed + 1, 9)
    tab.says(".algorithm [aria-current]", f"/ {8 - placed}")
    chart = "[data-panel=proposals] .chart"
    assert tab.drawn("simulation", chart)["y"] == [len(step.proposals) for step in run[1 : placed + 2]]
    assert tab.drawn("theory", chart)["y"] == pytest.approx([step.proposals.expected for step in run[1:]])


def test_removed_term_and_bound(visit):
    tab = visit(f"{NINE}&step=6")
    tab.click("What it took")
    tab.says(".caption", "point 6 (the star) took")
    assert_heatmap(tab, RUN[6].removed, 2)
    tab.click("The bound")
    tab.says("[data-panel=bound] h3", "proposals")
    spots = 2 * np.sqrt(np.linspace(0, 1, 20_000)) * np.exp(2.39996j * np.arange(20_000))  # even over the disc
    cost = float(re.search(r"cost ([\d.]+)", tab.find("[data-panel=bound] h3").inner_text())[1])
    assert cost == pytest.approx(4 * np.pi * RUN[6].bound(spots).mean(), abs=0.07)
    assert_heatmap(tab, RUN[6].density, 2)
    tab.says("[data-panel=bound] h3", "not used here")
    curves = {"theory": RUN[6].density, "bound": RUN[6].bound, "limit": lambda z: theory.intensity(RUN[6].model, z) / 3}
    for layer, function in curves.items():
        curve = tab.drawn(layer, "[data-panel=bound] .chart")
        z = np.array(curve["x"]) + 1j * RUN[6].points[-1].imag
        np.testing.assert_allclose(np.nan_to_num(np.array(curve["y"], float)), function(z), atol=1e-12)


def test_placing_by_click_survives_in_the_link_and_can_be_undone(visit):
    tab = visit(f"{NINE}&step=3")
    for refused, sentence in [(1.9 + 1.9j, "outside the disc"), (RUN[3].points[0], "a point there already")]:
        tab.page.mouse.click(*tab.screen(refused))
        tab.says(".notices", sentence)
        assert tab.points() == pytest.approx(RUN[3].points)
    tab.page.mouse.click(*tab.screen(-0.5 + 0.5j))
    tab.shows(4, 9)
    mine = tab.points()[-1]
    assert mine == pytest.approx(-0.5 + 0.5j, abs=0.02)
    tab.says(".caption", "conditional sample")
    tab.press("ArrowRight", "ArrowRight")
    tab.link(step="6")
    tab.page.reload()
    tab.shows(6, 9)
    expected = list(steps(Conditioned(9, 2), 0, given={3: mine}))[6]
    assert tab.points() == pytest.approx(expected.points)
    assert tab.drawn("marks")["shape"][3] == "square"
    assert_heatmap(tab, expected.density, 2)
    tab.click("Undo")
    tab.shows(3, 9)
    tab.press("End")
    tab.shows(9, 9)
    assert tab.points() == pytest.approx(RUN[9].points)
    tab.page.mouse.click(*tab.screen(0j))
    tab.says(".notices", "already placed")


def test_placing_from_the_keyboard(visit):
    tab = visit("model=disc&radius=3&seed=1&step=0&panel=place")
    tab.find("[name=x]").fill("1,5")
    tab.press("Enter")
    tab.link(placed="0:1.5:0")
    tab.says(".caption", "and the kept modes")
    tab.find("[name=y]").fill("up")
    tab.press("Enter")
    tab.says(".notices", "not “up”")
    tab.press("Tab", "u")
    tab.link(placed=None, step="0")


def test_leaving_the_coin_flips_returns_to_the_step(visit):
    tab = visit("model=disc&radius=3&seed=1&step=4")
    for leave in ("Coin flips", "The bound"):
        tab.click("Coin flips")
        tab.shows(0, 10)
        tab.click(leave)
        tab.shows(4, 10)
    tab.find(".stops span").last.click()
    tab.shows(4, 16)
    tab.click("Coin flips")
    tab.says("[data-panel=coins] h3", "No coins here")
    tab.shows(4, 16)


def in_view(tab):
    return tab.player("plane.figure.x_range.start"), tab.player("plane.figure.y_range.end")


def test_coin_flips_keeps_a_zoomed_view_and_its_link_and_file_show_that(visit):
    tab = visit("model=disc&radius=3&seed=1&step=4&zoom=2:0.5:-0.25")
    assert in_view(tab) == pytest.approx((0, 0.78))
    tab.click("Coin flips")
    tab.until("player.coins && !player.shown.step")
    assert in_view(tab) == pytest.approx((0, 0.78), abs=1e-3)
    settings = link.strictly(list(tab.link(panel="coins").items()))
    axes = Sheet(Run(settings), Request(settings, ".png"), heat=True).canvas.figure.axes[0]
    assert (axes.get_xlim()[0], axes.get_ylim()[1]) == pytest.approx((0, 0.78), abs=1e-3)
    tab.page.reload()
    tab.page.wait_for_selector(".app.ready")
    assert in_view(tab) == pytest.approx((0, 0.78), abs=1e-3)
    tab.click("What it took")
    tab.until("player.shown.layer === 'removed'")
    assert in_view(tab) == pytest.approx((0, 0.78), abs=1e-3)


def test_slow_motion_after_a_drag_promises_and_counts_only_what_it_has(visit):
    tab = visit(f"{NINE}&step=1&moved=5:3:0.5:-1&panel=proposals")
    tab.says(".costs", "proposals for 6 points")
    expect(tab.find("[data-promise]:visible")).to_have_count(1)
    tab.press(*["ArrowRight"] * len(RUN[2].proposals))
    tab.says(".caption", f"Proposal {len(RUN[2].proposals)} for point 2")
    tab.press("ArrowRight")
    tab.says("[data-unproposed]:visible", "Point 3 has no proposals")
    expect(tab.find("[data-promise]:visible")).to_have_count(0)


def test_a_placed_point_is_not_in_the_link_of_check_it_and_comes_back_after_a_reload(visit):
    tab = visit(f"{NINE}&step=1&placed=0:0.5:1&view=check&samples=0")
    tab.page.wait_for_function("!location.search.includes('placed')")
    tab.page.reload()
    tab.page.wait_for_selector(".gallery[data-shown]")
    tab.session("change({ view: 'sampler' })")
    tab.link(placed="0:0.5:1")
    assert tab.points() == [0.5 + 1j]
