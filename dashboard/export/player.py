"""One HTML file that holds the page's player and every frame."""

from dataclasses import replace
from pathlib import Path

from ginibre_core.process import Progress

from ..page import assets, description
from ..page.spellings import spellings
from ..picture import frames, plots
from ..picture.run import checked_run, layer_shown
from ..protocol import wire
from ..views.sampler import described
from .page import write_page
from .request import Request


def write(request: Request, path: Path, progress: Progress) -> None:
    """Save the player for `request` at `path`. `progress` counts its frames."""
    settings, step = request.settings, request.steps[0] if request.steps else 0
    run = checked_run(settings, [step])
    encoded, layer = [], "wrong" if layer_shown(settings) == "wrong" else "density"
    for placed in range(count := run.count + (layer == "wrong")):
        progress(placed, count)
        encoded.append(frames.encode(run.grid(layer, placed)))
    looks = description.described(replace(settings, zoom=run.zoom(settings)))["settings"]
    data = {
        "blueprint": plots.blueprint() | {"html": assets.fragments("standalone")},
        "run": described(run),
        "frames": encoded,
        "layer": layer,
        "spellings": spellings(),
        "step": step,
        "settings": {name: looks[name] for name in ("scale", "theme", "present", "zoom")},
    }
    styles = assets.styles("base", "stage", "standalone", "print")
    write_page(request, path, entry="standalone.js", styles=styles, data=wire.dumps(data))
