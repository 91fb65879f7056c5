"""The view: an example, or the viewer's own points."""

from collections.abc import Hashable

from ginibre_core import fit
from ginibre_core.sampling.sampler import Progress

from ...components.messages import Body
from ...state.settings import SLIDERS, Settings
from ...text.words import say
from ..base import View
from ..cards import remark
from . import examples


class DataView(View):
    name = "data"

    @classmethod
    def is_heavy(cls, settings: Settings) -> bool:
        return True

    @classmethod
    def disabled(cls, settings: Settings) -> dict[str, str]:
        return dict.fromkeys((*SLIDERS, "seed"), say("disabled.data"))

    @classmethod
    def key(cls, settings: Settings) -> Hashable:
        return settings.example

    @classmethod
    def content(cls, settings: Settings, progress: Progress | None = None) -> Body:
        reading = examples.example(settings.example)
        result = fit(reading.points, examples.WINDOW, rng=0, progress=progress)
        cards = [remark(reading.name, " ".join([*reading.notes, *result.notes]))]
        return {"heading": result.verdict, "note": "", "cards": cards, "layout": "charts"}
