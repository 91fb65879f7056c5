"""PNG, SVG and PDF of one step, of a strip of steps, or of a page for each."""

import io
from collections.abc import Callable, Iterator
from pathlib import Path

from matplotlib.backends.backend_pdf import PdfPages

from ginibre_core.process import Progress

from ..picture.run import colours_the_end
from .canvas import Canvas, house_style, metadata
from .request import Request
from .sheet import Sheet


@house_style()
def write(request: Request, path: Path, progress: Progress) -> None:
    """Save the steps of `request` at `path`: one picture, or the pages of a PDF."""
    if request.pages:
        file = io.BytesIO()  # as in `Canvas.save`
        with PdfPages(file, metadata=metadata(request)) as pdf:
            for _ending, canvas in _pages(request, progress):
                pdf.savefig(canvas.figure)
        path.write_bytes(file.getbuffer())
        return
    run, steps = request.run(progress)
    # Once every point is down no density is left, so the finished sample on its own needs no colours.
    finished = set(steps) == {run.count} and not colours_the_end(run, request.settings)
    sheet = Sheet(run, request, len(steps), heat=not finished)
    for panel, placed in zip(sheet.panels, steps, strict=True):
        panel.show(placed)
    sheet.canvas.save(path)


@house_style()
def write_numbered(request: Request, draft_for: Callable[[str], Path], progress: Progress) -> None:
    """Save each step of `request` at the path that `draft_for` gives for its ending, such as "-3"."""
    for ending, canvas in _pages(request, progress):
        canvas.save(draft_for(ending))


def _pages(request: Request, progress: Progress) -> Iterator[tuple[str, Canvas]]:
    """One canvas, showing each step in turn, with the ending of that step's file."""
    run, steps = request.run()
    sheet, digits = Sheet(run, request, heat=True), len(str(max(steps)))
    for done, placed in enumerate(steps):
        progress(done, len(steps))
        sheet.panels[0].show(placed)
        yield f"-{placed:0{digits}}", sheet.canvas
    progress(len(steps), len(steps))
