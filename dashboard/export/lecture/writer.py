"""Put the page, its blueprint and the recordings into one file."""

import time
from dataclasses import replace
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from ginibre_core.process import Progress

from ...page import blueprint
from ...page.description import described
from ...page.spellings import spellings
from ...protocol import wire
from ...state.link import ESSENTIAL
from ...state.settings import Settings
from ..page import write_page
from ..recording.recorder import Recorder
from ..request import Request

_REPORT_SECONDS = 1.0  # within one state, which may take minutes


def write(request: Request, path: Path, progress: Progress) -> None:
    """Write `request.lecture` to `path`. `progress` counts the states that have been recorded."""
    lecture = request.lecture
    assert lecture
    recorder = Recorder(lecture)
    with threadpool_limits(1):  # its many small products gain nothing from threads, and lose much on a busy machine
        recordings = _recordings(recorder, lecture.states(), progress)
    page = blueprint.page(None)
    page |= {"recorded": True, "notes": lecture.notes}
    shown = [replace(scene, html={**scene.html, "task": ""}) for scene in lecture.scenes]  # a recording sets no task
    page["tours"] = {lecture.tour: blueprint.tour_of(lecture.tour, shown)}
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


def _recordings(recorder: Recorder, states: list[Settings], progress: Progress) -> list[dict[str, Any]]:
    recordings: list[dict[str, Any]] = []
    reported = time.monotonic()

    def tick(*_within: object) -> None:
        nonlocal reported
        if time.monotonic() - reported >= _REPORT_SECONDS:
            reported = time.monotonic()
            progress(len(recordings), len(states))

    for state in states:
        progress(len(recordings), len(states))
        recordings.append(recorder.record(state, tick))
    return recordings
