"""What is kept on the disk between runs. A stale, damaged or unwritable cache only costs time."""

import hashlib
import json
import secrets
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import platformdirs


def folder(name: str) -> Path:
    """The part `name` of the user's cache. It may not exist yet."""
    return platformdirs.user_cache_path("ginibre-explorer", appauthor=False) / name


def kept(name: str, key: object, make: Callable[[], Any]) -> Any:
    """What `make()` gives, or gave in an earlier run for the same `key`. Both must be plain JSON."""
    path = folder(name) / _digest(json.dumps(key))
    with suppress(OSError, ValueError):
        check, _, text = path.read_text(encoding="ascii").partition("\n")
        if check == _digest(path.name + text):
            return json.loads(text)
    text = json.dumps(value := make())
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(f".{secrets.token_hex(4)}")
        draft.write_text(f"{_digest(path.name + text)}\n{text}", encoding="ascii")
        draft.replace(path)
    return value


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]
