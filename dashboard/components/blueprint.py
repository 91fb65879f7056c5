"""All that a page needs and that never changes while it is open."""

from collections.abc import Sequence
from typing import Any

from ..picture import plots
from ..state.declaration import Choice, Whole
from ..state.settings import DECLARED, SLIDERS
from ..state.tour import Scene
from ..text.words import WORDS
from . import assets


def page(scenes: Sequence[Scene]) -> dict[str, Any]:
    return plots.blueprint() | {
        "html": assets.fragments("shell", "controls", "closer", "algorithm", "downloads", "stage", "formula", "keys"),
        "sliders": {name: _slider(name) for name in SLIDERS},
        "looks": {name: setting.default for name, setting in DECLARED.items() if setting.decides == "look"},
        "scenes": [
            {name: getattr(scene, name) for name in ("title", "text", "question", "answer")} for scene in scenes
        ],
    }


def _slider(name: str) -> dict[str, Any]:
    setting = DECLARED[name]
    slider = {key: getattr(setting, key) for key in ("label", "symbol", "help", "stops")}
    if isinstance(setting.kind, Choice):
        words = WORDS.get(f"{name}s", {})
        return slider | {"options": {option: words.get(option, {"name": option}) for option in setting.stops}}
    return slider | {"whole": isinstance(setting.kind, Whole)}
