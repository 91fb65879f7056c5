"""A job that waits says so."""

import os

import pytest
from playwright.sync_api import expect

from tests.harness import quick_fits
from tests.harness.server import Server

pytestmark = pytest.mark.slow

WAITING = "Waiting for a turn: 1 job is ahead."


def test_a_viewers_second_long_job_says_that_it_waits_and_then_runs(new_tab):
    threads = os.environ | {"PANEL_NUM_THREADS": "2"}  # Panel's threads must make no difference
    with Server(command=quick_fits.SERVE, env=threads) as server:
        tab = new_tab(server.url).open(f"{server.url}?n=9")
        tab.session("send({ kind: 'download', job: 99, suffix: '.html', tour: 'why' })")
        tab.type("n", 3000)
        tab.says(".busy", WAITING)
        tab.click("Your points")
        tab.says(".data .doing", WAITING)
        tab.session("send({ kind: 'discard', job: 99 })")
        expect(tab.find(".gallery").first).to_have_attribute("data-stage", "done", timeout=90_000)
        expect(tab.page.get_by_text(WAITING).locator("visible=true")).to_have_count(0)
        tab.page.close()
