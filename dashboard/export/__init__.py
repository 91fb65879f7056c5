"""Files to take away. Each format's module is imported only when it is asked for."""

from importlib import import_module
from pathlib import Path

from ginibre_core.sampling.sampler import Progress

from .destination import check_destination, replacing
from .request import MODULES, SUFFIXES, WITH_STEP, Request

__all__ = ["SUFFIXES", "WITH_STEP", "Request", "check_destination", "replacing", "write"]


def write(request: Request, path: Path, progress: Progress | None = None) -> None:
    module = import_module(f".{MODULES[request.suffix]}", __name__)
    with replacing(path) as draft:
        module.write(request, draft, progress or (lambda _done, _total: None))
