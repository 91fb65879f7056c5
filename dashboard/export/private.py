"""The cards of a viewer's own points as the bytes of a file, which must never touch the disk."""

import io
import warnings

from ginibre_core.process import Progress

from .request import Request


def file_of(request: Request, credit: str, progress: Progress) -> bytes:
    """The file that `request` asks for. `credit` stands in for the link, which would not show the same thing."""
    from . import canvas, cards, table  # Matplotlib is slow to import, and only a worker needs it

    if request.suffix == ".csv":
        text = io.StringIO(newline="")
        table.write_cards(request.cards, text, progress)
        return text.getvalue().encode(table.ENCODING)
    about = {key: credit if text == request.provenance else text for key, text in canvas.metadata(request).items()}
    file = io.BytesIO()
    # A warning of a missing letter would spell the file's name into the log.
    with canvas.house_style(), warnings.catch_warnings(action="ignore"):
        cards.drawn(request, credit, progress).figure.savefig(file, format=request.suffix[1:], metadata=about)
    return file.getvalue()
