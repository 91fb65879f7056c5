"""What is worked out when a site is built: the opening run for the page, and the tours and fits for the worker."""

import pickle
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain, count
from typing import Any, cast

import msgspec
import numpy as np
from threadpoolctl import threadpool_limits

from ginibre_core.process import Progress

from ...export.recording.recorder import Recorder, frames_of
from ...picture.run import Run
from ...protocol.cards import Picture
from ...protocol.content import Gallery
from ...state.catalogue import EXAMPLES, OWN_TOUR
from ...state.points import PointFile
from ...state.settings import Settings
from ...tabs import VIEWS
from ...talks.scene import Option, Scene
from ...views.passages import all_passages
from . import python, runtime
from .worker import Prepared, SiteState

Tours = Mapping[str, Sequence[Scene]]


def opening(tours: Tours) -> dict[str, Any]:
    """The recording that answers before Python has started: the opening run, and each other scene with no content."""
    first, recorder = SiteState(tours, []).settings, Recorder()
    run = Run(first.sample)
    recorder.add_run(first, run, frames_of("density", range(run.count)))
    for scene in chain(*tours.values()):
        if not (scene.settings.tab.steps and scene.settings.sample == first.sample):
            recorder.add_state(scene.settings)
    return recorder.index(first, tours) | {"lines": recorder.lines}


def for_worker(tours: Tours, progress: Progress) -> bytes:
    """A pickled `Prepared`. `progress` counts the fits."""
    staged = {scene.settings.data: scene.settings for scene in tours.get(OWN_TOUR, ()) if scene.settings.data}
    done = count()

    def fit(settings: Settings) -> Gallery:
        progress(next(done), len(EXAMPLES) + len(staged))
        return _fit(settings)

    def examples() -> runtime.Files:
        return {name: pickle.dumps(fit(Settings(view="data", example=name))) for name in EXAMPLES}

    kept = runtime.cached("examples", python.program_files() | {"numpy": np.__version__.encode()}, examples)
    fits: dict[int | str, Gallery] = {name: pickle.loads(data) for name, data in kept.items()}
    fits |= {number: fit(settings) for number, settings in staged.items()}
    bare = {name: [_bare(scene) for scene in scenes] for name, scenes in tours.items()}
    return pickle.dumps(Prepared(bare, fits, VIEWS["data"].disabled(Settings()), all_passages()), protocol=5)


def _fit(settings: Settings) -> Gallery:
    """Without the hints, which speak of moving the window."""
    with threadpool_limits(1):  # its many small products gain nothing from threads
        fit = cast(Gallery, VIEWS["data"].content(settings))
    cards = [msgspec.structs.replace(card, hint="") if isinstance(card, Picture) else card for card in fit.cards]
    return msgspec.structs.replace(fit, cards=cards)


def _bare(scene: Scene) -> Scene:
    """Only what the state reads. The page has the words, and a data file may hold more than its points."""
    settings = replace(scene.settings, points=scene.settings.points and PointFile("", b""))
    return Scene("", settings, options=(Option("", False, ""),) * len(scene.options))
