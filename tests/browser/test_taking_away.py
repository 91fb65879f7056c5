import csv

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from dashboard.cli import main
from ginibre_core import Conditioned, steps
from tests.browser.pictures import NINE, assert_heatmap, disc_size


@pytest.mark.smoke
def test_the_exported_file_steps_with_no_network(new_tab, tmp_path):
    path = tmp_path / "talk.html"
    assert main(["export", "--n", "100", "--radius", "2", "--seed", "0", "--step", "4", "-o", str(path)]) == 0
    assert path.stat().st_size < 12e6
    run = list(steps(Conditioned(100, 2), 0))
    tab = new_tab(path.as_uri(), offline=True).open(path.as_uri())
    tab.shows(4, 100)
    tab.press("End", "ArrowLeft")
    tab.shows(99, 100)
    assert_heatmap(tab, run[99].density, 2)
    assert tab.find(".formula [data-when]:visible [data-slot=m]").text_content() == "99"
    tab.press("Home")
    tab.shows(0, 100)
    across, down = disc_size(tab)
    assert abs(across - down) <= 2

    slide = tmp_path / "slide.html"
    slide.write_text('<iframe src="talk.html?step=50" width="900" height="520" sandbox="allow-scripts"></iframe>')
    tab = new_tab(tmp_path.as_uri(), offline=True)
    tab.page.goto(slide.as_uri())
    tab.frame = tab.page.frames[1]
    tab.shows(50, 100)
    tab.click("Forward one step")
    tab.press("ArrowRight")
    tab.shows(52, 100)


def test_download_buttons(visit):
    tab = visit(f"{NINE}&step=4&placed=1:0.5:0")

    def download(name):
        with tab.page.expect_download(timeout=90_000) as started:
            tab.click(name)
        return started.value.path()

    tab.click("Download")
    table = np.loadtxt(download("Points as CSV"), delimiter=",", skiprows=1)
    assert table @ [1, 1j] == pytest.approx(list(steps(Conditioned(9, 2), 0, given={1: 0.5}))[-1].points)
    assert "step=4&placed=1:0.5:0" in Image.open(download("This step as PNG")).info["Description"]
    assert download("Strip as PDF").read_bytes().startswith(b"%PDF")
    assert Image.open(download("Animation as GIF")).n_frames == 10
    assert download("Player as HTML").read_text(encoding="utf-8").endswith("</html>")
    tab.find(".downloads input").fill("1, 40")
    tab.click("Strip as SVG")
    tab.says(".outcome", "step must be from 0 to 9 for this sample, not 40")


def test_cancel_stops_the_bytes_and_stepping_carries_on(new_tab, relay):
    tab = new_tab(relay.url, bad_network=True).open(f"{relay.url}?n=100&radius=2&seed=0&step=4")
    saved = []
    tab.page.on("download", lambda download: saved.append(download.suggested_filename))
    tab.click("Download")
    tab.until("player.framesHeld === 100")
    relay.bytes_a_second = 200_000
    tab.click("Player as HTML")
    expect(tab.find(".outcome")).to_contain_text("Fetching", timeout=90_000)
    tab.click("Close")
    tab.press("ArrowRight")
    tab.shows(5, 100)
    tab.click("Download")
    tab.click("Cancel")
    tab.page.wait_for_timeout(1000)
    stopped = relay.delivered
    tab.page.wait_for_timeout(1000)
    assert relay.delivered - stopped < 5000
    with tab.page.expect_download() as started:
        tab.click("Points as CSV")
    assert len(started.value.path().read_text().splitlines()) == 101
    assert saved == ["ginibre-conditioned-seed-0.csv"]
    expect(tab.find(".offline")).to_be_hidden()


def test_a_file_that_is_cut_off_is_not_saved(new_tab, relay):
    tab = new_tab(relay.url, bad_network=True).open(f"{relay.url}?{NINE}&step=4")
    saved = []
    tab.page.on("download", saved.append)
    tab.click("Download")
    relay.bytes_a_second = 100_000
    tab.click("Player as HTML")
    expect(tab.find(".outcome")).to_contain_text("Fetching", timeout=90_000)
    relay.cut()
    tab.says(".outcome", "nothing was saved")
    assert not saved


def test_a_views_charts_are_saved_as_they_are_shown(visit):
    tab = visit("view=check&model=disc&radius=3&seed=0", color_scheme="dark")
    tab.says(".tally .count", "2,000 samples")
    tab.click("Download")
    with tab.page.expect_download(timeout=90_000) as started:
        tab.click("This view as CSV")
    rows = csv.DictReader(started.value.path().read_text("utf-8-sig").splitlines())
    saved = [float(row["y"]) for row in rows if (row["card"], row["series"]) == ("5", "simulation")]
    assert saved == tab.drawn("simulation", ".cards .chart", 4)["y"]
    with tab.page.expect_download(timeout=90_000) as started:
        tab.click("This view as PNG")
    assert max(Image.open(started.value.path()).convert("RGB").getpixel((0, 0))) < 40
