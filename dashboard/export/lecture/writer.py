"""Put the page, its blueprint and the recordings into one file."""

from pathlib import Path

from ginibre_core.sampling.sampler import Progress

from ...page import blueprint
from ...page.description import described
from ...page.spellings import spellings
from ...protocol import wire
from ...state.link import ESSENTIAL
from ...state.settings import Settings
from ..page import write_page
from ..request import Request
from .recorder import Recorder


def write(request: Request, path: Path, progress: Progress) -> None:
    lecture = request.lecture
    assert lecture
    states, recorder, recordings = lecture.states(), Recorder(lecture), []
    for done, state in enumerate(states):
        progress(done, len(states))
        recordings.append(recorder.record(state))
    page = blueprint.page(lecture.scenes)
    page |= {"recorded": True, "tours": {lecture.tour: blueprint.tour_of(lecture.tour, lecture.scenes)}}
    data = {
        "blueprint": page,
        "recordings": recordings,
        "scenes": [described(scene.settings)["settings"] for scene in lecture.scenes],
        "defaults": described(Settings())["settings"],
        "spellings": spellings(),
        "essential": ESSENTIAL,
        "panels": sorted(lecture.panels),
        "start": {"tour": lecture.tour, "theme": request.settings.theme},
    }
    write_page(request, path, entry="lecture/start.js", styles="", data=wire.dumps(data), lines=recorder.lines)
