"""Where an export goes. An old file gives way only to a complete new one."""

import os
import secrets
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from .request import SUFFIXES


def check_destination(path: Path, suffixes: Sequence[str] = SUFFIXES) -> None:
    """Raise a ValueError, before any work is done, if `path` cannot be written."""
    if path.suffix.lower() not in suffixes:
        raise ValueError(f"cannot tell the format of {str(path)!r}; the name must end in {', '.join(suffixes)}")
    if not path.parent.is_dir():
        raise ValueError(f"the folder {str(path.parent)!r} does not exist; create it or choose another")
    if path.is_dir():
        raise ValueError(f"{str(path)!r} is a folder; give the name of a file")
    if not os.access(path.parent, os.W_OK) or (path.exists() and not os.access(path, os.W_OK)):
        raise ValueError(f"you may not write {str(path)!r}; choose another place")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft beside `path` that takes its place in one move, and only if all went well."""
    path = path.resolve()
    draft = path.with_name(f".ginibre-{secrets.token_hex(4)}.part")
    try:
        yield draft
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
