"""The built-in tours as files, against a single export at N = 100."""

import tempfile
from pathlib import Path
from statistics import median

from dashboard.cli import main as ginibre
from dashboard.state.catalogue import TOURS
from tests.harness.chromium import chromium
from tests.harness.page import Tab

from .report import HEADER, at_most, within

OPENINGS = 7
FIRST_PICTURE = Path(__file__).parent / "first-picture.js"


def measure():
    """The rows of the table."""
    yield HEADER
    exports = {"single": ["--n", "100", "--seed", "0"]} | {name: ["--tour", name] for name in TOURS}
    with tempfile.TemporaryDirectory() as folder:
        files = {name: Path(folder) / f"{name}.html" for name in exports}
        for name, options in exports.items():
            assert ginibre(["export", *options, "-o", str(files[name])]) == 0
        with chromium() as browser:
            rounds = [{name: first_picture(browser, file) for name, file in files.items()} for _ in range(OPENINGS)]
        times = {name: median(one[name] for one in rounds) for name in files}
        for name in TOURS:
            yield at_most(f"size of `--tour {name}`", files[name].stat().st_size / 1e3, 15_000, "kB")
            yield within("its first picture", times[name], times["single"], 1.5)


def first_picture(browser, file):
    """The seconds from opening `file` to its first picture."""
    tab = Tab(browser, file.as_uri(), offline=True)
    tab.context.add_init_script(path=FIRST_PICTURE)
    tab.page.goto(file.as_uri())
    taken = tab.page.evaluate("firstPicture") / 1000
    tab.context.close()
    return taken
