"""Find a Chromium or Chrome. Run as a module, it exits with 0 only if one starts."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"]
PLACES = [
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
]


@contextmanager
def chromium():
    """The browser named by $CHROMIUM, or the system's, or Playwright's own. Without one this raises."""
    found = [os.environ.get("CHROMIUM"), *map(shutil.which, NAMES), *(path for path in PLACES if Path(path).exists())]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=next(filter(None, found), None), args=["--disable-gpu"])
        try:
            yield browser
        finally:
            browser.close()


if __name__ == "__main__":
    with chromium() as started:
        print(started.version)
