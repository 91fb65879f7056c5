"""All that a page needs and that never changes while it is open."""

import re
from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial
from typing import Any

from ..picture import plots
from ..protocol import wire
from ..state import fields
from ..state.catalogue import OWN_TOUR, TABS
from ..state.declaration import Choice, Whole
from ..state.settings import DECLARED, LAPSES, SLIDERS, SURVIVORS
from ..talks import tour
from ..talks.scene import Scene, Talk
from ..talks.stages import stages_of
from ..talks.typesetting.drawing import without_glyphs
from ..words import SOFTWARE, WORDS
from ..your_points import page as data_page
from . import assets


@lru_cache(maxsize=4)
def page_text(talk: Talk | None) -> str:
    """`page(talk)` as JSON."""
    return wire.dumps(page(talk))


@cache
def player_text() -> str:
    """What `StepPlayer` needs, as JSON."""
    parts = {
        "html": assets.fragments("player"),
        "styles": assets.styles("base", "stage", "messages", "embedded", "print"),
    }
    return wire.dumps(plots.blueprint() | parts | rules())


def page(talk: Talk | None) -> dict[str, Any]:
    """What the whole page needs, with the speaker's `talk` if there is one."""
    return plots.blueprint() | {
        "html": assets.fragments("shell") | assets.fragments("speaker") | assets.fragments("handout"),
        "styles": assets.styles("page"),
        "handoutPage": assets.styles("handout-page"),
        "speakerScript": assets.script("talks/speaker/window.js"),
        "speakerWords": WORDS["speaker"],
        "views": {
            name: WORDS["views"][name] | {"theory": tab.theory, "figures": bool(tab.figures)}
            for name, tab in TABS.items()
        },
        "data": data_page.blueprint(),
        "glossary": list(WORDS["glossary"].values()),
        "software": SOFTWARE,
        "sliders": {name: _slider(name) for name in SLIDERS},
        **rules(),
        "tours": {name: tour_of(name, story) for name, story in tour.on_offer(talk).items()},
    }


def tour_of(name: str, scenes: Sequence[Scene]) -> dict[str, Any]:
    """The tour `name` for the browser, with each of its `images` once, and each of its formulas' `glyphs`."""
    glyphs, images = dict[str, str](), dict[str, str]()

    def shortened(scene: Scene, html: str) -> str:
        images.update((digest, scene.images[digest]) for digest in re.findall(r'<img data-image="(\w+)"', html))
        return without_glyphs(html, glyphs)

    return {
        "label": WORDS["tours"][name],
        "own": name == OWN_TOUR,
        "scenes": [_scene(scene, partial(shortened, scene)) for scene in scenes],
        "glyphs": "".join(glyphs.values()),
        "images": images,
    }


def _scene(scene: Scene, shortened: Callable[[str], str]) -> dict[str, Any]:
    """Every viewer gets this, so it lists only what the page reads: no file's name, and nothing as it was typed."""
    return {
        "link": scene.link is not None,
        "html": {name: shortened(html) for name, html in scene.html.items()},
        "options": [(shortened(one.html), one.right, shortened(one.reason)) for one in scene.options],
        "moment": scene.settings.moment,
        "guess": scene.settings.guess,
        "example": scene.example and [(name, fields.written(fields.read(name, text))) for name, text in scene.example],
        "counter": scene.settings.scene_counter,
        "stages": [stage._asdict() for stage in stages_of(scene)],
    }


def rules() -> dict[str, Any]:
    """The settings that the browser can show with no server, with their defaults, and how long each setting lasts."""
    looks = {name: setting.default for name, setting in DECLARED.items() if setting.decides == "look"}
    return {"looks": looks, "lapses": LAPSES, "survivors": SURVIVORS}


def _slider(name: str) -> dict[str, Any]:
    setting = DECLARED[name]
    slider = {key: getattr(setting, key) for key in ("label", "symbol", "help", "stops")}
    if isinstance(setting.kind, Choice):
        words = WORDS.get(f"{name}s", {})
        return slider | {"options": {option: words.get(option, {"name": option}) for option in setting.kind.options}}
    return slider | {"whole": isinstance(setting.kind, Whole)}
