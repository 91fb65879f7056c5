"""The tours: those that are built in, and a speaker's own talk or folder of scenes."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from . import limits
from .catalogue import GIVES_WAY, OWN_TOUR, TOURS
from .folder import Folder
from .scene import Check, Scene, SceneError, Talk

TALK_SUFFIXES = (".md", ".markdown", ".qmd", ".rmd")


def built_in_path(name: str) -> Path:
    """The Markdown file of the built-in tour `name`."""
    return Path(__file__).parents[1] / "tours" / f"{name}.md"


@cache
def built_in(name: str = "how") -> tuple[Scene, ...]:
    """The scenes of the built-in tour `name`."""
    return load(built_in_path(name), lambda _settings: None).scenes  # the tests draw them


def on_offer(talk: Talk | None) -> dict[str, Sequence[Scene]]:
    """The scenes of each tour, by name and in order. A speaker's `talk` is offered instead of the tour `GIVES_WAY`."""
    names = [OWN_TOUR if talk and name == GIVES_WAY else name for name in TOURS]
    return {name: talk.scenes if talk and name == OWN_TOUR else built_in(name) for name in names}


def load(path: Path, check: Check, folder: Folder | None = None) -> Talk:
    """A talk in Markdown, one `.txt` scene, or a folder of those in the order of their names.

    Each scene's settings are put to `check`. A talk's images and data come from `folder`, by default its own.
    """
    from . import talk, text_scene  # most commands read no tour, and need no Markdown

    if path.suffix.lower() in TALK_SUFFIXES and not path.is_dir():
        text, assumed = _decode(path)
        read = talk.read(text, path, folder or Folder(path.parent), check)
        return replace(read, warnings=assumed + read.warnings)
    if path.is_file() and path.suffix.lower() != ".txt" and not _starts_as_scene(path):
        problem = "a talk is a Markdown file, whose name ends in .md, .markdown, .qmd or .Rmd"
        raise SceneError(f"{path}:1: {problem}. To put our figures in Beamer or other slides, see docs/exports.md")
    scenes, warnings, mistakes = [], list[str](), []
    for file in _text_files(path) if path.is_dir() else [path]:
        try:
            text, assumed = _decode(file)
            warnings += assumed
            scenes.append(text_scene.read(text, file, check))
        except SceneError as error:
            mistakes.append(str(error))
    if mistakes:
        raise SceneError("\n".join(mistakes))
    return Talk(scenes[0].title, tuple(scenes), notes=((),) * len(scenes), warnings=tuple(warnings))


def _starts_as_scene(path: Path) -> bool:
    """A scene file may have any name."""
    from .text_scene import FIELDS

    try:
        text, _assumed = _decode(path)
    except SceneError as error:
        return isinstance(error.__cause__, OSError)  # which is then the thing to report
    return text.partition(":")[0].strip().lower() in FIELDS


def _text_files(folder: Path) -> list[Path]:
    paths = [path for path in folder.iterdir() if path.suffix.lower() == ".txt" and not path.name.startswith(".")]
    if not 1 <= len(paths) <= limits.SCENES:
        hint = "" if paths else "; for a talk in Markdown, name its .md file"
        raise SceneError(f"{folder}: a tour needs from 1 to {limits.SCENES} .txt scene files, found {len(paths)}{hint}")
    if folders := [path for path in paths if path.is_dir()]:
        raise SceneError(f"{folders[0]}:1: it is a folder, not a scene")
    return sorted(paths, key=lambda path: re.sub(r"\d+", lambda digits: digits[0].zfill(12), path.name.lower()))


def _decode(path: Path) -> tuple[str, tuple[str, ...]]:
    from ginibre_core.reading import decoding  # it loads every reader of point files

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
        text, notes = decoding.decode(data)
    except ValueError as error:
        raise SceneError(f"{path}:1: {error}") from error
    return text, tuple(f"{path}: {note}" for note in notes)
