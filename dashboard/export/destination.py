"""Where an export goes. An old file gives way only to a complete new one."""

import errno
import itertools
import os
import re
import secrets
import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from .request import SUFFIXES

SET_MARK = "ginibre export --pages"
"""In the metadata of each numbered file. It tells an old page from a file of the user's with a name like one."""


class SavedUnderOtherName(OSError):
    """The work is done and saved, but not under the name that was asked for.

    Windows does not replace a file that a viewer holds open. `talk.pdf` is then saved as `talk-new.pdf`, and a whole
    numbered set as `talk-new-0.png` and so on. The message gives the names.
    """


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
    with replacing_set(path) as draft_for:
        yield draft_for("")


@contextmanager
def replacing_set(path: Path) -> Iterator[Callable[[str], Path]]:
    """Gives a draft for each ending, such as "-3" for `talk-3.png`. All take their places at the end, or none does.

    The pages of an earlier set of that name then go, or they would pass for pages of this one.
    """
    drafts: dict[str, Path] = {}

    def draft_for(ending: str) -> Path:
        if ending:
            check_destination(_named(path, ending), [path.suffix.lower()])
        return drafts.setdefault(ending, _beside(_named(path, ending).resolve()))

    try:
        yield draft_for
        try:
            _move_all({draft: _named(path, ending).resolve() for ending, draft in drafts.items()})
        except _Held as held:
            raise SavedUnderOtherName(f"{held}; {_save_under_other_name(path, drafts)}") from held
        if "" not in drafts:
            for page in _pages_of(path) - {_named(path, ending) for ending in drafts}:
                page.unlink()
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise OSError(f"there is no room for {path.name!r}: {error.strerror}") from error
        raise
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


class _Held(OSError):
    """Windows does not replace a file that a viewer holds open."""


def _move_all(targets: dict[Path, Path]) -> None:
    """Move each draft to its target. After a failure or Ctrl-C, the drafts and the old files are back as they were."""
    backups: dict[Path, Path] = {}
    try:
        for draft, target in targets.items():
            try:
                if target.exists():
                    shutil.copymode(target, draft)
                    if len(targets) > 1:
                        shutil.copy2(target, backups.setdefault(target, _beside(target)))
                draft.replace(target)
            except OSError as error:
                if target.exists() and (isinstance(error, PermissionError) or error.errno == errno.EBUSY):
                    raise _Held(f"could not replace {target.name!r}, which may be open in another program") from error
                raise
    except BaseException:
        for draft, target in targets.items():
            if len(targets) > 1 and not draft.exists():
                backup = backups.pop(target, None)  # if it cannot go back, it must not be deleted
                with suppress(OSError):
                    target.replace(draft)
                    if backup:
                        backup.replace(target)
        raise
    finally:
        for backup in backups.values():
            backup.unlink(missing_ok=True)


def _save_under_other_name(path: Path, drafts: dict[str, Path]) -> str:
    """Save the drafts under the first names that are all free, and say which those are."""
    for attempt in itertools.count(1):
        other = _named(path, f"-new{attempt if attempt > 1 else ''}")
        names = [_named(other, ending) for ending in drafts]
        if not any(map(os.path.lexists, names)):
            break
    for draft, name in zip(drafts.values(), names, strict=True):
        shutil.move(draft, name)
    if len(names) == 1:
        return f"the new file is {str(names[0])!r}"
    return f"the old files are unchanged, and the new ones are {str(names[0])!r} to {str(names[-1])!r}"


def _pages_of(path: Path) -> set[Path]:
    name = re.compile(rf"{re.escape(path.stem)}-\d+{re.escape(path.suffix)}")
    named = (file for file in path.parent.iterdir() if name.fullmatch(file.name) and file.is_file())
    return {file for file in named if SET_MARK.encode() in file.read_bytes()}


def _named(path: Path, ending: str) -> Path:
    return path.with_stem(path.stem + ending)


def _beside(path: Path) -> Path:
    return path.with_name(f".ginibre-{secrets.token_hex(4)}.part")
