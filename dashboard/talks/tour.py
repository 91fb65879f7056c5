"""The tours: those that are built in, and a speaker's own talk or folder of scenes."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from ..state.catalogue import OWN_TOUR, REPLACED_TOUR, TOURS
from .folder import Folder
from .scene import Check, Scene, Talk, read_text

TALK_SUFFIXES = (".md", ".markdown", ".qmd", ".rmd")


def built_in_path(name: str) -> Path:
    """The Markdown file of the built-in tour `name`."""
    return Path(__file__).parents[1] / "tours" / f"{name}.md"


@cache
def built_in(name: str = "how") -> tuple[Scene, ...]:
    """The scenes of the built-in tour `name`."""
    return load(built_in_path(name), lambda _settings: None).scenes  # the tests draw them


def on_offer(talk: Talk | None) -> dict[str, Sequence[Scene]]:
    """The scenes of each tour, by name and in order. A speaker's `talk` is offered instead of `REPLACED_TOUR`."""
    names = [OWN_TOUR if talk and name == REPLACED_TOUR else name for name in TOURS]
    return {name: talk.scenes if talk and name == OWN_TOUR else built_in(name) for name in names}


def load(path: Path, check: Check, folder: Folder | None = None) -> Talk:
    """A talk in Markdown, one `.txt` scene, or a folder of those in the order of their names.

    Each scene's settings are put to `check`. A talk's images and data come from `folder`, by default its own.
    """
    from . import reading, text_scene  # most commands read no tour, and need no Markdown

    if path.suffix.lower() not in TALK_SUFFIXES or path.is_dir():
        return text_scene.as_talk(path, check)
    text, warnings = read_text(path)
    read = reading.read(text, path, folder or Folder(path.parent), check)
    return replace(read, warnings=warnings + read.warnings)
