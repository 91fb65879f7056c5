from playwright.sync_api import expect

from tests.browser.pictures import NINE


def test_a_socket_that_closes_as_the_page_unloads_gets_no_goodbye_and_is_mended(new_tab, relay):
    """Firefox closes it between `beforeunload` and `pagehide`, and the viewer may yet stop the navigation."""
    tab = new_tab(relay.url, bad_network=True).open(f"{relay.url}?{NINE}&step=4")
    tab.page.evaluate("dispatchEvent(new Event('beforeunload'))")
    relay.cut()
    tab.page.wait_for_timeout(200)
    tab.page.evaluate("dispatchEvent(new PageTransitionEvent('pagehide'))")
    tab.says(".offline:visible", "Reconnecting")
    relay.mend()
    expect(tab.find(".offline")).to_be_hidden()
    tab.type("n", 12)
    tab.shows(4, 12)
    assert [problem for problem in tab.problems if "not connected" in problem] == []
