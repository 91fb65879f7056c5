"""Write a site into a folder. An old site stays whole until the new one is, and no other file is touched."""

import hashlib
import os
import re
import shutil
from pathlib import Path

from filelock import FileLock

from ...export.destination import replacing
from .runtime import Files

MARK = '<meta name="generator" content="ginibre site">'
LOCK = ".ginibre.lock"

_PAGE = "index.html"
_OURS = re.compile(r"ginibre-[0-9a-f]{16}")


def address_of(name: str, data: bytes) -> str:
    """Where the file `name` goes. Its folder is named by its `data`, so no cache can mix two builds."""
    return f"ginibre-{hashlib.sha256(name.encode() + data).hexdigest()[:16]}/{name}"


def check(folder: Path) -> None:
    """Raise a ValueError, before any work is done, unless `folder` is new, empty or one of our sites."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise ValueError(f"{str(nearest)!r} is a file; give the name of a folder")
    if not os.access(nearest, os.W_OK):
        raise ValueError(f"you may not write in {str(nearest)!r}; choose another place")
    page = folder / _PAGE
    if nearest != folder or (page.is_file() and MARK.encode() in page.read_bytes()):
        return
    # A repository's own hidden files, and what an interrupted build left, are no reason to refuse.
    names = sorted(path.name for path in folder.iterdir() if path.name[0] != "." and not _OURS.fullmatch(path.name))
    if names:
        raise ValueError(
            f"{str(folder)!r} holds {names[0]!r} and is not a site that ginibre wrote, so it was left alone; "
            f"give a new or empty folder, such as {str(folder / 'ginibre')!r}"
        )


def write(folder: Path, page: str, files: Files) -> None:
    """Put `files` at their addresses, then `page`, and only then remove the files of an earlier build."""
    folder.mkdir(parents=True, exist_ok=True)
    with FileLock(folder / LOCK):  # or two builds would remove each other's files
        for address, data in (files | {_PAGE: page.encode()}).items():
            (folder / address).parent.mkdir(exist_ok=True)
            with replacing(folder / address) as draft:
                draft.write_bytes(data)
        needed = {address.partition("/")[0] for address in files}
        for path in folder.iterdir():
            if _OURS.fullmatch(path.name) and path.name not in needed:
                shutil.rmtree(path)
