"""Whatever a viewer has done, the address reopens what they see, and a CSV holds the numbers of its cards.

For a longer walk, or other ones, set WALK_STOPS or WALK_SEED.
"""

import csv
import os
import time

import numpy as np
import pytest
from scipy.spatial import KDTree

from tests.harness.walker import PATIENCE, SHOWING, Walker, settled, showing

STOPS, SEED = int(os.environ.get("WALK_STOPS", 10)), int(os.environ.get("WALK_SEED", 0))
# As on a laptop with a touch screen: a finger can tap, and the wheel still zooms.
FINE_POINTER = "{ const real = matchMedia; matchMedia = (query) => real(query.replace('coarse', 'none')); }"
STARTS = [
    "n=9&radius=2&seed=0&step=6&panel=proposals",
    "model=disc&radius=3&seed=1&step=3&panel=determinant&guess=1",
    "tour=why&scene=5",
    "view=matrix&topic=law",
    "view=check&model=disc&radius=3",
]


def differences(mine, theirs, path=""):
    if isinstance(mine, dict) and isinstance(theirs, dict):
        return [one for key in mine | theirs for one in differences(mine.get(key), theirs.get(key), f"{path}/{key}")]
    return [] if mine == theirs else [f"{path}: {mine!r:.900} is now {theirs!r:.900}"]


def assert_reopens(tab, twin, log):
    deadline, opened = time.monotonic() + 2 * PATIENCE, None  # each tab has its own work to do
    while True:
        address, shown = settled(tab)
        if address != opened:
            twin.open(opened := address)
        if not (found := differences(shown, showing(twin))):
            return
        assert time.monotonic() < deadline, "\n".join([*log, address, *found])


def assert_csv_holds_the_cards(tab, log):
    if not (cards := tab.find(".app").evaluate("(app) => showing.cards(app)")):
        return
    tab.find("[data-action=download]").dispatch_event("click")
    with tab.page.expect_download(timeout=90_000) as started:
        tab.find(".downloads [data-suffix='.csv']:visible").click()
    tab.press("Escape")
    with started.value.path().open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    for number, plotted in cards.items():
        saved = np.array([(row["x"], row["y"]) for row in rows if row["card"] == number], float)
        assert len(saved) == len(plotted), (number, log)
        if plotted:  # the page has eigenvalues to three decimals
            assert max(KDTree(one).query(other)[0].max() for one, other in [(saved, plotted), (plotted, saved)]) < 1e-3


@pytest.mark.parametrize("start", STARTS)
def test_the_address_reopens_the_page_and_a_csv_holds_its_cards(new_tab, server, start):
    tab, twin = (new_tab(server.url, has_touch=True) for _ in range(2))
    for one in (tab, twin):
        one.context.add_init_script(f"{SHOWING};{FINE_POINTER}")
    walker = Walker(tab, 100 * SEED + STARTS.index(start))
    tab.open(f"{server.url}?{start}")
    for _ in range(STOPS):
        for _ in range(walker.random.randint(1, 3)):
            walker.act()
        walker.pause()
        assert_reopens(tab, twin, walker.log)
        if tab.session("settings.view") != "sampler":
            assert_csv_holds_the_cards(tab, walker.log)
