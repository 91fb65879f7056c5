"""What a server keeps in the user's data folder. One that cannot be written is reported, and stops nothing."""

import hashlib
import os
import secrets
import sys
import tempfile
from pathlib import Path

import platformdirs

from .keys import stored_secret


def talk_id(path: Path | None) -> str:
    """Tells the talk at `path` from any other, however it is edited."""
    return hashlib.sha256(os.fsencode(path.resolve())).hexdigest()[:12] if path else ""


def votes_folder(path: Path | None) -> Path:
    """Where the classes of the talk at `path` are saved. It is made at the first vote."""
    return _folder() / "votes" / (f"{path.resolve().stem[:40]}-{talk_id(path)}" if path else "tours")


def signing_secret() -> bytes:
    """The user's own, or else one for this start alone."""
    try:
        return stored_secret(_folder())
    except OSError as error:
        _warn(f"cannot keep a secret in {_folder()}: {error.strerror}. After a restart, open the new speaker's address")
        return secrets.token_bytes(32)


def check_writable(folder: Path) -> bool:
    """Whether votes can be saved in `folder`."""
    try:
        tempfile.TemporaryFile(dir=next(one for one in (folder, *folder.parents) if one.exists())).close()
    except OSError as error:
        _warn(f"cannot save votes in {folder}: {error.strerror}. Take Votes, under Download, before you stop")
        return False
    return True


def _folder() -> Path:
    return platformdirs.user_data_path("ginibre-explorer", appauthor=False)


def _warn(text: str) -> None:
    print(f"ginibre: {text}", file=sys.stderr, flush=True)
