"""Put the page, its blueprint and the recording of a lecture into one file."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import msgspec
from threadpoolctl import threadpool_limits

from ginibre_core.process import Progress

from ...page import blueprint
from ...picture.run import Run
from ...protocol.content import Gallery
from ...protocol.messages import Ask
from ...state.settings import Settings
from ...stepper import panels
from ...tabs import VIEWS
from ...words import say
from ..page import write_page
from ..recording.recorder import Recorder, frames_of
from ..request import Request
from .plan import Lecture

_REPORT_SECONDS = 1.0  # within one state, which may take minutes


def write(request: Request, path: Path, progress: Progress) -> None:
    """Write `request.lecture` to `path`. `progress` counts the states that have been recorded."""
    lecture = request.lecture
    assert lecture
    recorder, states, reported = Recorder(compact=True), lecture.states(), time.monotonic()

    def tick(*_within: object) -> None:
        nonlocal reported
        if time.monotonic() - reported >= _REPORT_SECONDS:
            reported = time.monotonic()
            progress(done, len(states))

    with threadpool_limits(1):  # its many small products gain nothing from threads, and lose much on a busy machine
        for done, settings in enumerate(states):
            progress(done, len(states))
            _record(recorder, lecture, settings, tick)
    page = blueprint.page(None) | {"recorded": True, "recordedPanels": sorted(lecture.panels), "notes": lecture.notes}
    shown = [replace(scene, html={**scene.html, "task": ""}) for scene in lecture.scenes]  # a recording sets no task
    page["tours"] = {lecture.tour: blueprint.tour_of(lecture.tour, shown)}
    index = recorder.index(Settings(scene=1, theme=request.settings.theme), {lecture.tour: lecture.scenes})
    write_page(request, path, entry="hosts/lecture/start.js", data=index | {"blueprint": page}, lines=recorder.lines)


def _record(recorder: Recorder, lecture: Lecture, settings: Settings, tick: Callable[..., None]) -> None:
    if settings.shows_heatmap:
        run = Run(settings.sample)
        state = recorder.add_run(settings, run, _questions(lecture, run), tick)
    else:
        content = VIEWS[settings.view].content_or_refusal(settings, tick)
        if isinstance(content, Gallery) and content.action and content.action.live:
            content = msgspec.structs.replace(content, action=None)
        state = recorder.add_view(settings, content)
    if settings.sample not in lecture.wrong_samples:
        state["disabled"] |= {"wrong": say("browser.needs_live")}


def _questions(lecture: Lecture, run: Run) -> Iterator[Ask]:
    """All that the page could ask about `run`, with the panels that the lecture opens."""
    steps, opened = range(run.count + 1), lecture.panels
    yield from frames_of("density", steps[:-1])
    if "removed" in lecture.layers:
        yield from frames_of("removed", steps[1:])
    if run.settings in lecture.wrong_samples:
        yield from frames_of("wrong", steps)
        yield from (Ask.about("wrong", index=step) for step in steps)
    if "coins" in opened:
        coins = panels.coins(run, Ask.about("coins"))
        yield Ask.about("coins")
        yield from frames_of("ring" if "shares" in coins else "mode", range(len(coins["chances"])))
    if "proposals" in opened:
        yield Ask.about("proposals")
    if "symbols" in opened:
        modes = sorted({0, *run.last.modes.tolist()})
        yield from frames_of("mode", modes)
        yield from (Ask.about("rings"), Ask.about("vector"), *(Ask.about("phase", index=k) for k in modes))
        yield from (Ask.about("weights", index=step) for step in steps[1:])
        yield from (Ask.about("height", index=step) for step in steps)
    if "bound" in opened:
        yield from (Ask.about("slice", index=step) for step in steps)
    if "determinant" in opened:  # nobody can point, so the added row is for where the next point lands
        yield from (Ask.about("determinant", index=m, x=z.real, y=z.imag) for m, z in enumerate(run.last.points))
        yield from (Ask.about("determinant", index=step) for step in steps)
