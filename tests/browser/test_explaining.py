"""The matrix, the symbols, guessing and the glossary."""

import base64
import io
import re

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from dashboard.picture import phases
from ginibre_core import Conditioned, Truncated, sample, steps, theory
from tests.browser.pictures import NINE, assert_heatmap
from tests.core.reference import psi

MODEL = Conditioned(9, 2)
RUN = list(steps(MODEL, 0))


def pixels(address):
    return np.asarray(Image.open(io.BytesIO(base64.b64decode(address.split(",")[1].strip('")')))))


def angles(colours):
    """Read the angle back from a colour: the three channels are cosines a third of a turn apart."""
    return np.angle(colours[..., :3] @ np.exp(2j * np.pi * np.arange(3) / 3))


def test_the_stirred_matrix_and_its_eigenvalues(visit):
    tab = visit("view=matrix&n=6&seed=2")
    first, second = np.random.default_rng(2).normal(scale=0.5**0.5, size=(2, 6, 12)).view(complex)
    tab.click("Play")
    tab.page.wait_for_function("(slider) => slider.value > 35", arg=tab.find(".stir input").element_handle())
    tab.click("Pause")
    tab.page.wait_for_timeout(300)
    t = np.radians(int(tab.find(".stir input").input_value()))
    matrix = first * np.cos(t) + second * np.sin(t)
    shown = np.array(tab.points(".matrix .plane")[-6:])
    np.testing.assert_allclose(np.poly(shown), np.poly(matrix), atol=0.2)
    address = tab.find(".matrix .cells img").get_attribute("src")
    assert np.abs(np.angle(np.exp(1j * angles(pixels(address))) / matrix))[np.abs(matrix) > 0.3].max() < 0.1
    assert (pixels(address) == pixels(phases.image(matrix, 1.8))).all()
    outside = (np.abs(shown) > 6**0.5).sum()
    tab.says(".moment", f"Outside the circle: {outside} of 6" if outside else "All 6 are inside")
    tab.click("Draw such points one by one")
    tab.shows(0, 6)
    tab.press("End")
    tab.shows(6, 6)
    assert tab.points() == pytest.approx(sample(Truncated(6), 2))


def test_each_symbol_has_a_sentence_and_a_picture(visit):
    tab = visit(f"{NINE}&step=4")
    tab.find(".formula [data-symbol=norm]:visible").click()
    tab.says(".card[data-when=norm] h3", "9 rings")
    top = tab.drawn("theory", ".card[data-when=norm] .chart")
    assert top["y"] == pytest.approx(theory.intensity(MODEL, top["x"]))
    tab.find(".formula [data-symbol=e]:visible").click()
    tab.says(".sentence", "that point 4 took")
    tab.until("player.shown.layer === 'removed'")
    assert_heatmap(tab, RUN[4].removed, 2)
    tab.says(".card[data-when=e] h3", "add up to 1.000")
    lists = np.array(psi(MODEL, range(9), RUN[4].points).tolist(), complex).T
    unused = lists[:, 3] - lists[:, :3] @ np.linalg.lstsq(lists[:, :3], lists[:, 3])[0]
    squares = np.abs(unused / np.linalg.norm(unused)) ** 2
    assert tab.drawn("bars", ".card[data-when=e] .chart")["top"] == pytest.approx(squares)

    tab.click("See them cancel")
    tab.find(".mode input").fill("5")
    tab.says(".mode", "turns 5 times")
    tab.says(".caption", "ring of mode 5")
    tab.page.wait_for_timeout(500)
    colours = pixels(tab.find(".mode .cells").evaluate("(cells) => cells.style.backgroundImage"))
    circle = 47.5 + 47.5j + 34 * np.exp(-1j * np.linspace(0, 2 * np.pi, 200))  # anticlockwise, as rows run down
    turned = np.unwrap(angles(colours[np.rint(circle.imag).astype(int), np.rint(circle.real).astype(int)]))
    assert (turned[-1] - turned[0]) / (2 * np.pi) == pytest.approx(5, abs=0.05)
    expect(tab.find(".products [data-pair]")).to_have_text(["5", "4"] * 2)
    own, cross = (
        tab.find(".products .chain").nth(which).evaluate("(path) => path.getBBox().height") for which in (0, 1)
    )
    assert own < 5 < 30 < cross  # a line, and a loop

    tab.find("[data-explains=v]").click()
    tab.page.mouse.click(*tab.screen(-1 + 0.5j))
    tab.until("player.aim?.x < 0")
    tab.page.wait_for_timeout(300)
    sizes = [float(abs(value)) for value in psi(MODEL, range(9), [complex(*tab.player("aim").values())])]
    assert tab.drawn("bars", ".card[data-when=v] .chart")["top"] == pytest.approx(sizes)
    tab.click("Close the symbols")

    tab.press("Tab")
    tab.find(".formula [data-symbol=i]:visible").focus()
    tab.says(".sentence", "now 5 of the 9")
    expect(tab.find(".tokens .placed")).to_have_count(4)
    tab.press("Tab")
    expect(tab.find("[data-panel=symbols]")).to_be_hidden()


def test_guess_first(visit):
    tab = visit(f"{NINE}&step=4&guess=1")
    tab.says(".caption", "Where is the next point likeliest?")
    assert {tuple(colour) for colour in tab.colours([1j, -1 + 0.5j, 0.1j])} == {(169, 176, 186, 255)}
    tab.page.mouse.click(*tab.screen(0.3j))
    tab.says(".caption", "At your guess")
    best, guess = tab.points()[-2:]
    rng = np.random.default_rng(0)
    anywhere = RUN[4].density(2 * np.sqrt(rng.random(40_000)) * np.exp(2j * np.pi * rng.random(40_000)))
    share, beaten = map(float, re.findall(r"(\d+)%", tab.find(".caption").inner_text()))
    assert share == pytest.approx(100 * RUN[4].density(guess) / anywhere.max(), abs=1)
    assert beaten == pytest.approx(100 * np.mean(anywhere < RUN[4].density(guess)), abs=1.5)
    assert RUN[4].density(best) == pytest.approx(anywhere.max(), rel=1e-3)
    assert_heatmap(tab, RUN[4].density, 2)
    tab.press("ArrowRight")
    tab.says(".caption", "Where is the next point likeliest?")
    tab.press("ArrowRight")
    tab.says(".caption", "Point 5 (the star) landed")


def test_a_term_opens_its_entry_and_about_cites_the_paper(visit):
    tab = visit("view=check&n=30")
    tab.find(".cards .term", has_text="bulk").first.click()
    expect(tab.find(".sought dt")).to_contain_text("Bulk")
    expect(tab.find(".sought")).to_be_in_viewport()
    tab.press("Escape")
    tab.click("About")
    tab.says("dialog[open]", "arXiv:1310.0800")


def test_gram_schmidt_follows_the_pointer_with_the_runs_numbers(visit):
    tab = visit(f"{NINE}&step=4")
    tab.click("Gram–Schmidt")
    spot = RUN[4].points[0] + 0.3
    tab.page.mouse.move(*tab.screen(spot))
    tab.until(f"Math.abs(player.aim?.x - {spot.real}) < 0.02 && Math.abs(player.aim.y - {spot.imag}) < 0.02")
    vectors = np.array(psi(MODEL, range(9), [*RUN[4].points, complex(*tab.player("aim").values())]).tolist(), complex).T
    shadow = vectors[:, :4] @ np.linalg.lstsq(vectors[:, :4], vectors[:, 4])[0]
    taken, left = np.linalg.norm(shadow) ** 2, np.linalg.norm(vectors[:, 4] - shadow) ** 2

    def number(part):
        return float(tab.find(f".height [data-part={part}]").text_content())

    assert [number(part) for part in ("taken", "left", "density")] == pytest.approx([taken, left, left / 5], abs=2e-3)
    assert number("added") == pytest.approx(np.linalg.det(vectors.conj().T @ vectors).real, rel=0.01)
    across, up = (tab.find(f".height path.{side}").evaluate("(p) => p.getTotalLength()") for side in ("shadow", "rise"))
    assert (across / up) ** 2 == pytest.approx(taken / left, rel=1e-3)
    tab.page.mouse.move(*tab.screen(RUN[4].points[1]))
    expect(tab.find(".height [data-part=added]")).to_have_text("0")


def test_the_gaps_histogram_fills_in_and_beta_moves_the_thinning(visit):
    tab = visit("view=matrix")
    tab.click("The law of the eigenvalues")
    tab.says(".matrix .chart-card h3", "3,000 matrices")
    expect(tab.find(".passage .maths").first).to_have_attribute("aria-label", re.compile("prod"))
    tab.press("Home")
    tab.says(".matrix .chart-card h3", "1 matrix")
    tab.click("Beside Poisson")
    tab.click("What β does")
    tab.says(".cards .card:nth-child(2) h3", "chance 0.4")
    tab.type("beta", 0.25)
    tab.says(".cards .card:nth-child(3) h3", "0.50")
    start, shrunk = (np.array(tab.points(".cards .plane", index)) for index in (0, 2))
    assert np.abs(2 * shrunk[:, None] - start).min(axis=1).max() < 1e-9


def test_opening_an_answer_goes_to_the_step_that_it_speaks_of(visit):
    tab = visit("tour=how&scene=3")
    tab.shows(13, 16)
    tab.find(".tour summary").click()
    tab.shows(15, 16)


def test_a_picture_that_is_laid_out_again_as_it_opens_has_the_colours_of_its_caption(visit):
    tab = visit("n=3&radius=0.8&seed=3&step=0&zoom=1.8:0.28:0.24&panel=symbols&symbol=e&present=1")
    tab.says(".caption", "nothing has been taken")
    assert tab.colours([0.3 + 0.3j]) == [[68, 1, 84, 255]]


def test_without_gram_schmidt_two_close_points_make_the_density_negative(visit):
    tab = visit(f"{NINE}&step=4&panel=symbols&symbol=height")
    tab.click("Switch Gram–Schmidt off")
    tab.says(".caption", "Wrong algorithm")
    tab.click("Put two points close together")
    tab.shows(2, 9)
    tab.link(wrong="1", step="2")
    tab.page.reload()
    tab.until("player.shown?.layer === 'wrong'")
    tab.says(".card[data-when=wrong] h3", "below 0")
    points = tab.points()
    assert abs(points[0] - points[1]) == pytest.approx(1 / 3, abs=0.01)

    def wrong(z):
        placed, v = (np.array(psi(MODEL, range(9), places).tolist(), complex) for places in (points, z))
        taken = np.abs(v @ placed.conj().T) ** 2 / (np.abs(placed) ** 2).sum(axis=1)
        return ((np.abs(v) ** 2).sum(axis=1) - taken.sum(axis=1)) / 7

    curve = tab.drawn("limit", ".card[data-when=wrong] .chart")
    z = np.array(curve["x"]) + 1j * tab.drawn("slice")["y"][0]
    np.testing.assert_allclose(np.array(curve["y"])[abs(z) < 2], wrong(z[abs(z) < 2]), atol=1e-12)
    assert min(curve["y"]) < -0.05
    spots = [spot for spot in points[0] + np.outer([0.2, 0.3, 0.8, 1.2], [1j, -1j, 1 - 1j]).ravel() if abs(spot) < 1.9]
    pink = [colour == [255, 158, 203, 255] for colour in tab.colours(spots)]
    assert pink == (wrong(spots) < 0).tolist() != [pink[0]] * len(pink)
    tab.press("End")
    tab.says(".caption", "should now be 0 everywhere")
    tab.says(".card[data-when=wrong] h3", "The mass left can never")
    expect(tab.find(".formula .equation:visible")).to_contain_text("≠ 0", use_inner_text=True)
    assert tab.player("shown.frame.levels.includes(65535)")
    tab.click("Download")
    with tab.page.expect_download(timeout=90_000):
        tab.find(".downloads [data-suffix='.png']:visible").first.click()
    tab.says("dialog.downloads", "leaves out the open panel “Symbols”.")
    tab.press("Escape")
    tab.click("What it took")
    tab.link(wrong=None)
