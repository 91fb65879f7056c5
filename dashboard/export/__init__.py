"""Files to take away. Each format's module is imported only when it is asked for."""

from importlib import import_module
from pathlib import Path

from ginibre_core.process import Progress

from .destination import SavedUnderOtherName, check_destination, replacing, replacing_set
from .request import SUFFIXES, WITH_STEP, Request


def write(request: Request, path: Path, progress: Progress | None = None) -> None:
    """Save what `request` asks for at `path`, and tell `progress` how many of how many parts are done.

    Numbered files take their names from `path`: `talk.png` gives `talk-0.png`, `talk-1.png` and so on.
    """
    module = import_module(f".{request.module}", __name__)
    progress = progress or (lambda _done, _total: None)
    if request.numbered:
        with replacing_set(path) as draft_for:
            module.write_numbered(request, draft_for, progress)
    else:
        with replacing(path) as draft:
            module.write(request, draft, progress)
