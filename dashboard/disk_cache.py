"""What is kept on the disk between runs. A stale, damaged or unwritable cache only costs time."""

import hashlib
import json
import secrets
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import platformdirs

_PACKAGE = Path(__file__).parent


def folder(name: str) -> Path:
    """The part `name` of the user's cache. It may not exist yet."""
    return platformdirs.user_cache_path("ginibre-explorer", appauthor=False) / name


def cached(name: str, key: object, make: Callable[[], Any], edition: str = "") -> Any:
    """What `make()` gives, or gave in an earlier run for the same `key` and `edition`. All must be plain JSON.

    Each key has one file, so a new edition takes the place of the old one.
    """
    path = folder(name) / _digest(json.dumps(key))
    with suppress(OSError, ValueError):
        check, _, text = path.read_text(encoding="ascii").partition("\n")
        if check == _digest(path.name + edition + text):
            return json.loads(text)
    text = json.dumps(make())
    draft = path.with_suffix(f".{secrets.token_hex(4)}")
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_text(f"{_digest(path.name + edition + text)}\n{text}", encoding="ascii")
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    return json.loads(text)


def cached_for_this_code(key: str, make: Callable[[], Any]) -> Any:
    """As `cached`, for what depends on nothing but this package and its libraries."""
    return cached("start", [str(_PACKAGE), key], make, code_edition())


@cache
def code_edition() -> str:
    """A digest of every file of the package, and of the versions of the libraries that shape the page."""
    digest = hashlib.sha256(" ".join(map(version, ("bokeh", "holoviews", "panel", "markdown-it-py"))).encode())
    for package in (_PACKAGE, _PACKAGE.with_name("ginibre_core")):
        for path in sorted(package.rglob("*.*")):
            with suppress(OSError):  # an editor's lock file may be a broken link
                digest.update(b"" if path.suffix == ".pyc" else path.read_bytes())
    return digest.hexdigest()


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]
