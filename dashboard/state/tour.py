"""The tours: those that are built in, and a speaker's own talk or folder of scenes."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from . import limits
from .catalogue import TOURS
from .folder import Folder
from .scene import Check, Scene, SceneError

TALK_SUFFIXES = (".md", ".markdown")


def built_in_path(name: str) -> Path:
    """The Markdown file of the built-in tour `name`."""
    return Path(__file__).parents[1] / "tours" / f"{name}.md"


@cache
def built_in(name: str = "how") -> tuple[Scene, ...]:
    """The scenes of the built-in tour `name`."""
    return load(built_in_path(name), lambda _settings: None)  # the tests draw them


def on_offer(first: Sequence[Scene]) -> dict[str, Sequence[Scene]]:
    """The tours by name. The scenes `first`, which may be a speaker's own, take the place of `how`."""
    return {name: first if name == "how" else built_in(name) for name in TOURS}


def load(path: Path, check: Check, folder: Folder | None = None) -> tuple[Scene, ...]:
    """The scenes of a talk, of one `.txt` scene, or of a folder of those in the order of their names.

    Each scene's settings are put to `check`. A talk's images and data come from `folder`, by default its own.
    """
    from . import talk, text_scene  # most commands read no tour, and need no Markdown

    if path.is_dir():
        return tuple(scene for one in _text_files(path) for scene in load(one, check))
    text, notes = _decode(path)
    if path.suffix.lower() in TALK_SUFFIXES:
        first, *rest = talk.read(text, path, folder or Folder(path.parent), check)
        return replace(first, notes=notes), *rest
    return (replace(text_scene.read(text, path, check), notes=notes),)


def _text_files(folder: Path) -> list[Path]:
    paths = [path for path in folder.iterdir() if path.suffix.lower() == ".txt" and not path.name.startswith(".")]
    if not 1 <= len(paths) <= limits.SCENES:
        hint = "" if paths else "; for a talk in Markdown, name its .md file"
        raise SceneError(f"{folder}: a tour needs from 1 to {limits.SCENES} .txt scene files, found {len(paths)}{hint}")
    if folders := [path for path in paths if path.is_dir()]:
        raise SceneError(f"{folders[0]}:1: it is a folder, not a scene")
    return sorted(paths, key=lambda path: re.sub(r"\d+", lambda digits: digits[0].zfill(12), path.name.lower()))


def _decode(path: Path) -> tuple[str, tuple[str, ...]]:
    from ginibre_core.patterns.reading import decoding  # it loads every reader of point files

    most = 1000 * limits.TALK_KILOBYTES
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except FileNotFoundError:
        raise SceneError(f"{path}: no such folder or file; give a .md talk or a folder of .txt scenes") from None
    except OSError as error:
        raise SceneError(f"{path}:1: cannot be read: {error.strerror}") from error
    if len(data) > most:
        raise SceneError(f"{path}:1: a talk or a scene may have at most {most:,} bytes")
    try:
        text, assumed = decoding.decode(data)
    except decoding.DecodingError as error:
        line, problem = error.args
        raise SceneError(f"{path}:{line}: {problem}") from error
    return text, (f"{path}: {decoding.assumption(assumed)}",) if assumed else ()
