"""PNG, SVG and PDF of one step or of a strip of steps."""

from pathlib import Path

import matplotlib as mpl

from ginibre_core.sampling.sampler import Progress

from ..picture import captions
from ..picture.run import checked_run
from .drawing import Sheet
from .request import SOFTWARE, Request


def write(request: Request, path: Path, progress: Progress) -> None:
    run = checked_run(request.settings, request.steps, progress)
    steps = request.steps or (run.count,)
    by_format: dict[str, dict[str, str | None]] = {
        ".png": {"Description": request.provenance, "Software": SOFTWARE},
        ".svg": {"Description": request.provenance, "Creator": SOFTWARE, "Date": None},
        ".pdf": {"Subject": request.provenance, "Creator": SOFTWARE, "CreationDate": None},
    }
    metadata = by_format[request.suffix] | {"Title": captions.title(request.settings)}
    # Journals refuse Type 3 fonts, and a fixed salt makes the same export the same file.
    with mpl.rc_context({"pdf.fonttype": 42, "svg.hashsalt": "ginibre"}):
        sheet = Sheet(run, request.settings, len(steps))
        for panel, placed in zip(sheet.panels, steps, strict=True):
            panel.show(placed)
        sheet.figure.savefig(path, format=request.suffix[1:], dpi=300, metadata=metadata)
