"""One HTML file that holds the page's player and every frame."""

from dataclasses import replace
from pathlib import Path

from ginibre_core.process import Progress

from ..page import assets, blueprint
from ..picture import plots
from ..picture.run import checked_run, layer_shown
from .page import write_page
from .recording.recorder import Recorder, frames_of
from .request import Request


def write(request: Request, path: Path, progress: Progress) -> None:
    """Save the player for `request` at `path`. `progress` counts its frames."""
    settings, step = request.settings, request.steps[0] if request.steps else 0
    run = checked_run(settings, [step])
    layer = "wrong" if layer_shown(settings) == "wrong" else "density"
    start = replace(settings, scene=0, step=step, zoom=run.zoom(settings))
    recorder, questions = Recorder(), frames_of(layer, range(run.count + (layer == "wrong")))
    recorder.add_run(start, run, questions, lambda done: progress(done, len(questions)))
    page = plots.blueprint() | blueprint.rules() | {"html": assets.fragments("standalone")}
    data = recorder.index(start, {}) | {"blueprint": page, "layer": layer}
    styles = assets.styles("base", "stage", "standalone", "print")
    write_page(request, path, entry="js/standalone.js", styles=styles, data=data, lines=recorder.lines)
