"""One HTML file that holds the page's player and every frame."""

from pathlib import Path

from bokeh.util.paths import static_path
from jinja2 import Template

from ginibre_core.sampling.sampler import Progress

from ..components import assets, wire
from ..picture import captions, frames, plots
from ..picture.run import checked_run
from .request import SOFTWARE, Request


def write(request: Request, path: Path, progress: Progress) -> None:
    settings, step = request.settings, request.steps[0] if request.steps else 0
    run = checked_run(settings, [step])
    encoded = []
    for placed in range(run.count):
        progress(placed, run.count)
        encoded.append(frames.encode(run.grid("density", placed)))
    data = {
        "blueprint": plots.blueprint() | {"html": assets.fragments("standalone")},
        "run": run.described,
        "frames": encoded,
        "step": step,
        "settings": {"scale": settings.scale, "theme": settings.theme, "present": settings.present},
    }
    page = Template(assets.text("html/export.html"), autoescape=True).render(
        title=captions.title(settings),
        provenance=request.provenance,
        software=SOFTWARE,
        styles=assets.styles("base", "stage", "standalone", "print"),
        # Bokeh's own inline resources would also link to Panel's scripts.
        bokeh=(static_path() / "js" / "bokeh.min.js").read_text(encoding="utf-8"),
        data=wire.dumps(data),
        script=assets.script("standalone.js"),
        **assets.loading(),
    )
    path.write_text(page, encoding="utf-8")
