"""Follow the manual's recipes on a copy of the package, touching nothing else."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from ginibre_core import Model, sample, theory
from tests.harness.server import Server

ROOT = Path(__file__).parents[2]
TOY_MODEL = """
@dataclasses.dataclass(frozen=True)
class Doubled(Model):
    n: int
    radius: float
    extra: int

    rim = property(lambda self: self.radius)
    mode_count = property(lambda self: 2 * self.n + self.extra)
"""
TOY_SETTING = """
    extra: int = declare(0, Whole(0, 9), "Extra points", "how many more", symbol="X", stops=stops((0, 9, 1)))
"""
TOY_VIEW = """
from ..protocol.content import Gallery
from .base import View
from .cards import chart


class LineView(View):
    @classmethod
    def content(cls, settings, progress=None):
        line = chart("line", {"theory": ([0, 1], [0, settings.n])}, x=(0, 1), y=(0, 9))
        return Gallery(heading="A line", cards=[line])
"""
TOY_WORDS = """
models.doubled = { name = "Doubled", use = "Twice as many.", profile = "Crowded" }
views.line = { label = "Line", about = "It rises" }
chart.line = { title = "Up to N", x = "x", y = "y" }
"""


class Reference(Model):
    rim, mode_count = 3.0, 11


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    root = tmp_path_factory.mktemp("extended")
    package = shutil.copytree(ROOT / "dashboard", root / "dashboard", ignore=shutil.ignore_patterns("__pycache__"))

    def insert(name, before, text):
        path = package / "state" / name
        path.write_text(path.read_text("utf-8").replace(before, f"{text}{before}", 1), "utf-8")

    insert("catalogue.py", "MODELS:", TOY_MODEL)
    insert("catalogue.py", '    "disc": Disc', '    "doubled": Doubled,\n')
    insert("settings.py", "    seed: int", TOY_SETTING)
    insert("catalogue.py", '    "data": Tab(', '    "line": Tab(),\n')
    insert("../talks/scene.py", "    window: str", '    minutes: int = _key("minutes", int, 0)\n')
    (package / "views" / "line.py").write_text(TOY_VIEW)
    (root / "talk.md").write_text("# One\nlink: view=line\nminutes: 3\n")
    (package / "words" / "toy.toml").write_text(TOY_WORDS)
    return {"cwd": root, "env": os.environ | {"PYTHONPATH": str(ROOT)}}


def test_a_toy_setting_model_tab_and_scene_key_reach_the_commands_and_param(extended):
    def python(*words):
        return subprocess.check_output([sys.executable, *words], text=True, **extended)

    rows = python("-m", "dashboard", "sample", "--model=doubled", "--n=4", "--radius=3", "--extra=3", "--seed=0")
    np.testing.assert_allclose(np.loadtxt(rows.splitlines()[1:], delimiter=",") @ [1, 1j], sample(Reference(), 0))
    code = "import dashboard as d; e = d.explorer(model='doubled', n=2, step=9); e.extra = 1"
    assert (
        python("-c", f"{code}; print(e.param.extra.bounds, e.link)").strip()
        == "(0, 9) ?model=doubled&n=2&radius=4&extra=1&seed=0&step=4"
    )
    assert "minutes: 3" in python("-m", "dashboard", "scenes", "talk.md")
    python("-m", "dashboard", "export", "--view=line", "--n=7", "-o", "line.csv")
    assert (extended["cwd"] / "line.csv").read_text("utf-8").endswith("1.0,7.0\n")


def test_they_reach_the_page_and_its_views(new_tab, extended):
    with Server(**extended) as server:
        tab = new_tab(server.url).open(f"{server.url}?model=doubled&n=4&radius=3&extra=2&seed=0&step=1")
        tab.shows(1, 10)
        tab.says("#model-why", "Twice as many")
        tab.frame.get_by_label("Extra points X, slider").press("ArrowRight")
        tab.shows(1, 11)
        tab.link(extra="3")
        tab.click("Which model?")
        tab.says(".cards h3:text-is('Doubled')", "Doubled")
        expect(tab.find(".gallery[data-shown^=compare]")).to_be_visible()
        profile = tab.drawn("theory", ".cards .chart", 1)
        assert profile["y"] == pytest.approx(np.pi * theory.intensity(Reference(), profile["x"]))
        assert len({plane.bounding_box()["y"] for plane in tab.find(".cards .plane-card").all()}) == 1  # a column each
        tab.click("Line")
        tab.says(".cards h3", "Up to N")
        assert tab.drawn("theory", ".cards .chart")["y"] == [0, 4]
        tab.click("Sampler")
        tab.find(".stops span").last.click()
        expect(tab.find("#extra")).to_be_disabled()
        tab.page.close()
        assert "Traceback" not in server.output
