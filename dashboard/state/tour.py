"""Read the scenes of a guided tour from a folder of plain text files."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from ginibre_core.patterns.reading import decoding

from . import fields, limits, link
from .readers import shown
from .settings import Settings

_FIELDS = ("title", "link", "example link", "text", "question", "answer")
_ONE_LINE = ("title", "link", "example link")
_MAX_BYTES = 100_000


Check = Callable[[Settings], object]
"""Raises a ValueError for settings that cannot be drawn."""


class SceneError(ValueError):
    """The message starts with the file and the line."""


@dataclass(frozen=True)
class Scene:
    title: str
    settings: Settings
    text: str
    """Paragraphs, with a blank line between them."""
    question: str
    answer: str
    example: tuple[tuple[str, str], ...] = ()
    """Changes that act out what the scene asks for, where nobody can: with a clicker, or in a lecture file."""
    notes: tuple[str, ...] = ()
    """For the author: what had to be assumed in reading the file. Each starts with the file."""


@cache
def built_in(name: str = "how") -> tuple[Scene, ...]:
    return load(Path(__file__).parents[1] / "scenes" / name, lambda _settings: None)  # the tests draw them


def on_offer(first: Sequence[Scene]) -> dict[str, Sequence[Scene]]:
    """The tours by name. A lecturer's own scenes take the place of the default one, `how`."""
    return {"how": first, "why": built_in("why")}


def load(folder: Path, check: Check) -> tuple[Scene, ...]:
    """The `.txt` files of `folder`, in the order of their names, with 2 before 10."""
    if not folder.is_dir():
        raise SceneError(f"{folder}: no such folder; give a folder of .txt scene files")
    paths = [path for path in folder.iterdir() if path.suffix.lower() == ".txt" and not path.name.startswith(".")]
    if not 1 <= len(paths) <= limits.SCENES:
        raise SceneError(f"{folder}: a tour needs from 1 to {limits.SCENES} .txt scene files, found {len(paths)}")
    paths.sort(key=lambda path: re.sub(r"\d+", lambda digits: digits[0].zfill(12), path.name.lower()))
    return tuple(read(path, check) for path in paths)


def read(path: Path, check: Check) -> Scene:
    text, assumed = _decode(path)
    lines = text.split("\n")
    found: dict[str, list[str]] = {}
    starts: dict[str, int] = {}
    current = None
    for number, line in enumerate(lines, 1):
        label, colon, rest = line.partition(":")
        if colon and (name := label.strip().lower()) in _FIELDS:
            if name in found:
                raise SceneError(f"{path}:{number}: “{name}:” appears twice; the first is on line {starts[name]}")
            current, found[name], starts[name] = name, [rest.strip()], number
        elif current and (current not in _ONE_LINE or not any(found[current])):
            found[current].append(line.strip())
        elif line.strip():
            allowed = ", ".join(f"{name}:" for name in _FIELDS)
            raise SceneError(f"{path}:{number}: expected one of {allowed} but found {shown(line.strip())}")
    values = {name: _paragraphs(found.get(name, [])) for name in _FIELDS}
    for name in _FIELDS:
        optional = name == "example link" or (
            name in ("question", "answer") and not found.keys() & {"question", "answer"}
        )
        if not values[name] and not optional:
            number = starts.get(name, len("\n".join(lines).rstrip().split("\n")))
            raise SceneError(f"{path}:{number}: the scene needs a line “{name}: …” with something after the colon")
    field = "link"
    try:
        pairs = link.split(values.pop(field))
        settings = _settings(pairs, check)
        field = "example link"
        example = tuple((fields.canonical(name), value) for name, value in link.split(values.pop(field)))
        if example:
            _settings(list((dict(link.to_pairs(settings)) | dict(example)).items()), check)
    except ValueError as error:
        raise SceneError(f"{path}:{starts[field]}: {error}") from error
    notes = (f"{path}: {decoding.assumption(assumed)}",) if assumed else ()
    return Scene(settings=settings, example=example, notes=notes, **values)


def _settings(pairs: link.Pairs, check: Check) -> Settings:
    settings = link.strictly(pairs)
    if "step" not in dict(pairs):
        settings = replace(settings, step=0)
    check(settings)
    return settings


def _paragraphs(lines: list[str]) -> str:
    return "\n\n".join(" ".join(part.split()) for part in re.split(r"\n{2,}", "\n".join(lines).strip()))


def _decode(path: Path) -> tuple[str, str | None]:
    try:
        with path.open("rb") as file:
            data = file.read(_MAX_BYTES + 1)
    except OSError as error:
        raise SceneError(f"{path}:1: cannot be read: {error.strerror}") from error
    if len(data) > _MAX_BYTES:
        raise SceneError(f"{path}:1: a scene may have at most {_MAX_BYTES:,} bytes")
    try:
        return decoding.decode(data)
    except decoding.DecodingError as error:
        line, problem = error.args
        raise SceneError(f"{path}:{line}: {problem}") from error
