import re

import numpy as np
import pytest
from playwright.sync_api import expect

from ginibre_core import Conditioned, Disc, Truncated, TruncatedDisc, rings, sample, steps
from tests.browser.pictures import NINE, PALETTE, assert_heatmap, disc_size

RUN = list(steps(Conditioned(9, 2), 0))


@pytest.mark.parametrize(
    ("query", "model", "radius"),
    [
        ("model=truncated&n=8&radius=2", Truncated(8), 4.5),
        ("model=disc&radius=3&beta=0.5", Disc(3, 0.5), 3),
        ("model=truncated-disc&n=12&radius=3", TruncatedDisc(12, 3), 3),
        ("model=conditioned&n=9&radius=2", Conditioned(9, 2), 2),
    ],
)
def test_a_link_shows_the_density_of_its_step(visit, query, model, radius):
    tab = visit(f"{query}&seed=1&step=4")
    step = list(steps(model, 1))[4]
    tab.shows(4, len(step.modes))
    np.testing.assert_allclose(tab.points(), step.points, atol=1e-12)
    assert tab.drawn("marks")["shape"] == ["circle", "circle", "circle", "star"]
    assert_heatmap(tab, step.density, radius)
    assert tab.find(".formula [data-slot=i]:visible").first.text_content() == str(step.remaining)
    expect(tab.find(".notices .notice")).to_have_count(0)
    if isinstance(model, Truncated):
        tab.says(".caption", f"Outside the circle: {(np.abs(step.points) > 2).sum()} of 4")
    else:
        assert tab.colours([radius * (0.9 + 0.9j)])[0][3] == 0  # background, not density 0


def test_keys_and_transport(visit):
    tab = visit(f"{NINE}&step=4")
    for keys, placed in [(["ArrowRight"], 5), (["ArrowLeft"] * 2, 3), (["PageDown"], 4), (["Home", "PageUp"], 0)]:
        tab.press(*keys)
        tab.shows(placed, 9)
        assert_heatmap(tab, RUN[placed].density, 2)
        tab.link(step=str(placed))
    with pytest.raises(AssertionError):
        assert_heatmap(tab, RUN[1].density, 2)
    tab.press("End", "ArrowRight")
    tab.shows(9, 9)
    tab.says(".caption", "finished")
    for name, placed in [("Back one step", 8), ("First step", 0), ("Forward one step", 1)]:
        tab.click(name)
        tab.shows(placed, 9)
    tab.find(".scrubber").fill("6")
    tab.shows(6, 9)
    tab.find(".speed").select_option("15")
    tab.click("Play")
    tab.shows(9, 9)


def test_keys_pressed_while_loading_count(new_tab, server):
    tab = new_tab(server.url)
    tab.page.goto(f"{server.url}?{NINE}&step=4")
    tab.press("ArrowRight", "ArrowRight")
    tab.shows(6, 9)


def test_controls_change_the_picture_and_leave_the_keys_to_the_player(visit):
    tab = visit(f"{NINE}&step=4")
    tab.find("[data-control=n] [type=range]").press("ArrowRight")
    tab.shows(4, 10)
    tab.type("radius", " 2,5 ")
    tab.until("player.shown.run.plane.outline.radius === 2.5")
    assert_heatmap(tab, list(steps(Conditioned(10, 2.5), 0))[4].density, 2.5)
    tab.find("#model").click(position={"x": 70, "y": 10})
    tab.until("player.shown.run.title.startsWith('Disc,')")
    expect(tab.find("#n")).to_be_disabled()
    tab.says("#n-why", "There is no N")
    tab.type("beta", "0.5")
    tab.link(model="disc", beta="0.5")
    tab.until("player.shown.run.title.includes('β')")
    tab.press("Home", "ArrowRight")
    tab.shows(1, len(sample(Disc(2.5, 0.5), 0)))
    tab.click("New sample")
    tab.until("!player.shown.run.title.endsWith('seed 0')")
    assert tab.link()["seed"] != "0"


@pytest.mark.smoke
def test_hover_fixed_scale_and_zoom(visit):
    tab = visit(f"{NINE}&step=4")
    tab.page.mouse.move(*tab.screen(-0.8 + 0.6j))
    tab.says(".readout", "p5(z) =")
    value = float(re.search(r"= ([\d.]+)", tab.find(".readout").inner_text())[1])
    assert value == pytest.approx(RUN[4].density(-0.8 + 0.6j), abs=2e-3)
    tab.reveal(tab.find("[value=fixed]"))
    tab.find("[value=fixed]").check()
    tab.says(".colourbar .label", "mass left")
    top = 9 * RUN[0].density(np.linspace(0, 2, 500)).max()
    assert_heatmap(tab, lambda z: 5 * RUN[4].density(z), 2, top)
    tab.page.mouse.move(*tab.screen(0j))
    tab.page.mouse.wheel(0, -300)
    expect(tab.find(".unzoom")).to_be_visible()
    zoomed = tab.screen(0.5 + 0.5j)
    tab.press("ArrowRight")
    tab.shows(5, 9)
    assert tab.screen(0.5 + 0.5j) == zoomed
    (left, low), (right, high) = tab.screen(0j), zoomed
    assert right - left == pytest.approx(low - high, abs=0.5)
    tab.page.mouse.dblclick(left, low)
    expect(tab.find(".unzoom")).to_be_hidden()
    tab.page.wait_for_timeout(600)
    assert "placed" not in tab.link()


def test_the_disc_is_round_and_the_page_fits(visit):
    tab = visit(f"{NINE}&step=0")
    for width, height, least in [(1280, 720, 450), (1920, 1080, 710), (1024, 768, 340), (390, 844, 250)]:
        tab.page.set_viewport_size({"width": width, "height": height})
        tab.page.wait_for_timeout(600)
        across, down = disc_size(tab)
        assert abs(across - down) <= 2
        assert across > least
        page = tab.page.evaluate("[document.documentElement.scrollWidth, document.documentElement.scrollHeight]")
        assert page[0] <= width
        if width > 1000:
            assert page[1] <= height
            assert tab.find(".side").evaluate("(side) => side.scrollHeight <= side.clientHeight")


def test_nothing_moves_on_a_step(visit):
    tab = visit("model=truncated&n=9&radius=3&seed=0&step=0")
    corner = tab.screen(1 + 1j)
    for placed in range(1, 10):
        tab.press("ArrowRight")
        tab.shows(placed, 9)
        assert tab.screen(1 + 1j) == corner


def test_whole_sample_with_progress_and_the_empty_sample(visit):
    tab = visit("model=disc&radius=0.3&seed=0&step=0")
    tab.shows(0, 0)
    tab.says(".caption", "this sample is empty")
    tab.type("radius", 26)
    expect(tab.find(".busy")).to_be_visible()
    points = sample(Disc(26), 0)
    tab.shows(len(points), len(points))
    np.testing.assert_allclose(tab.points(), points, atol=1e-12)
    tab.says("[data-control=mode] .why", "up to 500")
    expect(tab.find(".busy")).to_be_hidden()


def test_presenter_mode_and_copy_link(visit):
    tab = visit(f"{NINE}&step=4", permissions=["clipboard-read", "clipboard-write"])
    before = disc_size(tab)[0]
    tab.click("Copy link")
    tab.says(".notices", "Link copied")
    assert tab.page.evaluate("navigator.clipboard.readText()") == tab.page.url
    tab.press("?")
    tab.says("dialog[open]", "PageDown")
    tab.press("Escape", "p")
    tab.link(present="1")
    tab.page.reload()
    tab.shows(4, 9)
    for hidden in ("header", ".side", ".aside"):
        expect(tab.find(hidden)).to_be_hidden()
    assert disc_size(tab)[0] > 1.2 * before
    tab.press("PageDown", "Escape")
    tab.shows(5, 9)
    expect(tab.find(".side")).to_be_visible()


def test_a_large_sample_appears_ring_by_ring(visit):
    tab = visit(f"{NINE}&step=4")
    tab.find(".app").evaluate("(app) => app.player.on('shown', ({ run }) => (window.seen ??= []).push(run.count))")
    tab.type("n", 2500)
    expect(tab.find(".caption")).to_contain_text("The finished sample, with 2,500", timeout=120_000)
    np.testing.assert_allclose(tab.points(), sample(Conditioned(2500, 2), 0, "sweep"), atol=1e-9)
    counts = {ring.placed for ring in rings(Conditioned(2500, 2), 0)}
    assert len(counts & set(tab.page.evaluate("seen"))) >= 4


def test_zooming_fetches_a_sharp_frame_of_one_hole(visit):
    tab = visit("model=conditioned&n=500&radius=1&seed=0&step=100")
    step = list(steps(Conditioned(500, 1), 0))[100]
    hole = max(step.points[np.abs(step.points) < 0.8], key=lambda z: step.density(z + 0.045))
    for across in (hole.real, hole.real + 0.01):  # the second is a pan
        tab.player(f"plane.setRanges([{across - 0.04}, {across + 0.04}], [{hole.imag - 0.04}, {hole.imag + 0.04}])")
        tab.until(f"Math.abs(player.plane.heat.box[0] - {across - 0.04}) < 1e-4")
    tab.page.wait_for_timeout(300)
    places = hole + np.linspace(0.005, 0.045, 60)  # nine pixels of the whole frame
    shades = np.abs(np.array(tab.colours(places))[:, None, :3] - PALETTE).sum(axis=2).argmin(axis=1)
    assert len(set(shades)) > 40
    assert np.abs(shades - 256 * step.density(places) / tab.player("shown.top")).max() < 2.5


def test_a_radius_that_only_scales_the_sample_is_seen_against_the_old_axes_first(visit):
    tab = visit("model=conditioned&n=9&radius=8&step=4")
    tab.says("[data-control=radius] .why", "only changes the scale")
    tab.player(
        "on('shown', ({ run }) => (window.seen ??= []).push([run.plane.box[1], app.player.plane.figure.x_range.end]))"
    )
    tab.type("radius", 3)
    tab.until("player.shown.run.plane.box[1] < 4 && player.shown.geometry === player.shown.run.plane")
    axes = [end / 1.04 for half, end in tab.page.evaluate("seen") if half < 4]
    assert (axes[0], axes[-1]) == pytest.approx((8, 3))
    assert axes == sorted(axes, reverse=True)
    assert "zoom" not in tab.link(radius="3")
    tab.type("radius", 30)
    tab.until("player.shown.geometry.former === 3 && player.plane.labels.text.includes('R was 3')")
    assert tab.player("plane.figure.x_range.end") > 27  # the points stay in view
    tab.session("change({ radius: 4, seed: 1 })")  # other points, so there is no old scale to compare
    tab.until("Math.floor(player.shown.run.plane.box[1]) === 4")
    assert tab.page.evaluate("seen.filter(([half, end]) => half > 4 && half < 5 && Math.abs(half - end) > 1e-9)") == []
