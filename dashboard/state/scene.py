"""A scene of a tour. Its keys are declared here alone; both file formats, the page and `ginibre scenes` follow."""

import csv
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any, NamedTuple

from . import link, readers
from .fields import canonical
from .fields import read as read_setting
from .folder import Folder
from .points import PointFile
from .settings import SCENE_START, Settings

Pairs = tuple[tuple[str, str], ...]
Check = Callable[[Settings], object]
"""Raises a ValueError for settings that cannot be drawn."""


class SceneError(ValueError):
    """The message starts with the file and the line."""


class Entry(NamedTuple):
    """The text after a key's colon, and its line."""

    text: str
    line: int


class Option(NamedTuple):
    """One of the answers to choose from, as HTML."""

    html: str
    right: bool
    reason: str


def _pairs(text: str) -> Pairs:
    return tuple((canonical(name), value) for name, value in link.split(text))


def _range(text: str) -> tuple[int, int]:
    ends = [read_setting("step", end) for end in re.split(r"[-–−]|\.\.| to ", text, maxsplit=1)]
    if ends[0] > ends[-1]:
        raise ValueError(f"steps must run upwards, as in {ends[-1]}-{ends[0]}, not {readers.shown(text)}")
    return ends[0], ends[-1]


def _listed(text: str) -> tuple[str, ...]:
    return tuple(word.strip() for word in next(csv.reader([text], skipinitialspace=True)))


def _filters(text: str) -> Pairs:
    parts = [part.partition("=") for part in _listed(text)]
    if not all(column and equals for column, equals, _value in parts):
        raise ValueError(f"where must list COLUMN=VALUE, as in species=pine, year=2, not {readers.shown(text)}")
    return tuple((column.strip(), value.strip()) for column, _equals, value in parts)


def _key(name: str, read: Callable[[str], Any] = str, default: Any = None) -> Any:
    return field(default=default, metadata={"key": name, "read": read})


@dataclass(frozen=True)
class Scene:
    """The words are as they were typed, and `html` has each of them ready for the page."""

    title: str
    settings: Settings
    text: str = ""
    question: str = ""
    answer: str = ""
    task: str = ""
    """What to try by hand. It shows only where the controls are there to try it with."""
    options: tuple[Option, ...] = ()
    html: Mapping[str, str] = field(default_factory=dict, hash=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    """For the author: what had to be assumed in reading the file. Each starts with the file."""

    link: Pairs | None = _key("link", _pairs)
    """None for a scene of words alone."""
    steps: tuple[int, int] | None = _key("steps", _range)
    """The first and the last value of `settings.scene_counter` that a clicker goes through."""
    example: Pairs | None = _key("example link", _pairs)
    """Changes that act out the task with the answer, where nobody can click: in presenter mode or a lecture file."""
    data: str | None = _key("data")
    window: str | None = _key("window")
    columns: tuple[str, ...] = _key("columns", _listed, ())
    where: Pairs = _key("where", _filters, ())
    degrees: bool | None = _key("degrees", readers.flag("degrees"))


KEYS = {one.metadata["key"]: one for one in fields(Scene) if one.metadata}


def build(scene: Scene, entries: Mapping[str, Entry], number: int, path: Path, folder: Folder, check: Check) -> Scene:
    """`scene`, which has only its words, with its keys read from `entries`. It is scene `number` of the file `path`."""

    @contextmanager
    def blaming(*keys: str) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            raise SceneError(f"{path}:{next(entries[key].line for key in keys if key in entries)}: {error}") from error

    for key, entry in entries.items():
        with blaming(key):
            if not entry.text:
                raise ValueError(f"“{key}:” needs something after the colon")
            if key in ("steps", "example link") and not entries.keys() & {"link", "data"}:
                raise ValueError(f"“{key}:” needs a line “link: …” in the same scene")
            if key in ("window", "columns", "where", "degrees") and "data" not in entries:
                raise ValueError(f"“{key}:” needs a line “data: …” in the same scene")
            scene = replace(scene, **{KEYS[key].name: KEYS[key].metadata["read"](entry.text)})
    if scene.link is None and not scene.data:
        return scene
    with blaming("link", "data"):
        pairs = dict(scene.link or {"view": "data"})
        settings = replace(link.strictly(list(scene.link or pairs.items())), data=0, **SCENE_START)
        settings = settings if "step" in pairs else replace(settings, step=0)
        check(settings)
    with blaming("steps"):
        if scene.steps:
            check(replace(settings, **{settings.scene_counter: scene.steps[1]}))  # type: ignore[arg-type]
            settings = replace(settings, **{settings.scene_counter: scene.steps[0]})  # type: ignore[arg-type]
    with blaming("example link"):
        if scene.example:
            check(link.strictly(list((dict(link.to_pairs(settings)) | dict(scene.example)).items())))
    if scene.data:
        with blaming("data"):
            if settings.view != "data":
                raise ValueError(f"“data:” is for a link with view=data, not view={settings.view}")
            data = folder.read(scene.data)
            points = PointFile(Path(scene.data).name, data, scene.columns, scene.where, scene.degrees)
        with blaming("where", "columns", "data"):
            points.read()
        with blaming("window"):
            points = _with_window(points, scene.window, folder) if scene.window else points
        settings = replace(settings, data=number, points=points)
    return replace(scene, settings=settings, link=tuple(pairs.items()))


def _with_window(points: PointFile, text: str, folder: Folder) -> PointFile:
    outline = re.fullmatch(r"(?:(degrees|km):)?\s*(.*\.[a-z]{2,})", text, re.IGNORECASE)
    if outline:
        unit = outline[1] and outline[1].lower()
        points = replace(points, window=folder.read(outline[2]), window_unit=unit)
    else:
        points = replace(points, window=text)
    points.read()
    return points
