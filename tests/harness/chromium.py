"""Find a Chromium or Chrome. Run as a module, it exits with 0 only if one starts."""

import os
import re
import shutil
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path

from playwright.sync_api import sync_playwright

NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"]
PLACES = [
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
]
# Chromium loads these pages of its address bar for every new window, at a third of the cost of opening the explorer.
UNWANTED_FEATURES = ["WebUIOmniboxPopup", "WebUIOmniboxAimPopup"]


def executable():
    """The browser named by $CHROMIUM, or the system's; or None for Playwright's own."""
    found = [os.environ.get("CHROMIUM"), *map(shutil.which, NAMES), *(path for path in PLACES if Path(path).exists())]
    return next(filter(None, found), None)


@contextmanager
def chromium():
    """The browser, started. Without one this raises."""
    with sync_playwright() as playwright:
        launch = partial(playwright.chromium.launch, executable_path=executable())
        # Only the last --disable-features counts, so ours must repeat Playwright's, which a first start reveals.
        with closing(launch(args=["--disable-gpu"])) as probe:
            command = probe.new_browser_cdp_session().send("SystemInfo.getInfo")["commandLine"]
        features = ",".join([*re.findall(r"--disable-features=(\S+)", command), *UNWANTED_FEATURES])
        with closing(launch(args=["--disable-gpu", f"--disable-features={features}"])) as browser:
            yield browser


if __name__ == "__main__":
    with chromium() as started:
        print(started.version)
