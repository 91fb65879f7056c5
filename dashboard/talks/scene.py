"""A scene of a tour. Its keys are declared here alone; both file formats and `ginibre scenes` follow."""

import csv
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any, NamedTuple

from cachetools import LRUCache, cached

import ginibre_core  # its readers load on first use

from ..state import limits, link, readers
from ..state.fields import canonical
from ..state.fields import read as read_setting
from ..state.points import PointFile
from ..state.settings import SCENE_START, Settings
from .findings import Findings
from .folder import Folder

Pairs = tuple[tuple[str, str], ...]
Check = Callable[[Settings], object]
"""Raises a ValueError for settings that cannot be drawn."""


class SceneError(ValueError):
    """Each line of the message is one problem, and starts with its file and line."""


class Entry(NamedTuple):
    """The text after a key's colon, and its line, from 0."""

    text: str
    line: int


class Option(NamedTuple):
    """One of the answers to choose from and its reason, as HTML, and the answer as it was `typed`."""

    html: str
    right: bool
    reason: str
    typed: str = ""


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
    images: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    """The data of each image that `html` names by its digest. The scenes of a talk share one table."""
    pauses: int = 0
    """How many its text has."""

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


@dataclass(frozen=True)
class Talk:
    """A speaker's own scenes, with what only the speaker may see."""

    title: str
    scenes: tuple[Scene, ...]
    macros: Mapping[str, str] = field(default_factory=dict, compare=False)
    """The definition of each command, as it stands at the end."""
    notes: tuple[tuple[str, ...], ...] = field(default=(), compare=False)
    """Those of each scene, as typed. They are no part of a `Scene`, which goes to every viewer."""
    warnings: tuple[str, ...] = field(default=(), compare=False)
    """Each starts with its file."""


def read_text(path: Path) -> tuple[str, tuple[str, ...]]:
    """The text of a talk or a scene file, and any warning about its encoding."""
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


def build(
    scene: Scene, entries: Mapping[str, Entry], number: int, folder: Folder, check: Check, findings: Findings
) -> Scene:
    """`scene`, which has only its words, with its keys read from `entries`. It is scene `number` of its talk."""
    failed: set[str] = set()

    @contextmanager
    def blaming(*keys: str) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            failed.add(key := next(key for key in keys if key in entries))
            findings.mistake(entries[key].line, str(error))

    for key, entry in entries.items():
        with blaming(key):
            if not entry.text:
                raise ValueError(f"“{key}:” needs something after the colon")
            if key in ("steps", "example link") and not entries.keys() & {"link", "data"}:
                raise ValueError(f"“{key}:” needs a line “link: …” in the same scene")
            if key in ("window", "columns", "where", "degrees") and "data" not in entries:
                raise ValueError(f"“{key}:” needs a line “data: …” in the same scene")
            scene = replace(scene, **{KEYS[key].name: KEYS[key].metadata["read"](entry.text)})
    for key, linked in (("link", scene.link), ("example link", scene.example)):
        for name, value in linked or ():
            with blaming(key):
                read_setting(name, value)
    if scene.link is None and not scene.data:
        return scene
    pairs, settings = dict(scene.link or {"view": "data"}), Settings()
    if "link" not in failed:
        with blaming("link", "data"):
            settings = replace(link.strictly(list(scene.link or pairs.items())), data=0, **SCENE_START)
            settings = settings if "step" in pairs else replace(settings, step=0)
            check(settings)
    if "link" not in failed and scene.steps:
        with blaming("steps"):
            check(replace(settings, **{settings.scene_counter: scene.steps[1]}))  # type: ignore[arg-type]
            settings = replace(settings, **{settings.scene_counter: scene.steps[0]})  # type: ignore[arg-type]
    if scene.example and not failed & {"link", "example link"}:
        with blaming("example link"):
            check(link.strictly(list((dict(link.to_pairs(settings)) | dict(scene.example)).items())))
    if scene.data:
        with blaming("data"):
            if settings.view != "data" and "link" not in failed:
                raise ValueError(f"“data:” is for a link with view=data, not view={settings.view}")
            points = PointFile(
                Path(scene.data).name, folder.read(scene.data), scene.columns, scene.where, scene.degrees
            )
            with blaming("where", "columns", "data"):
                _ambiguity(points)
                with blaming("window"):
                    points = _with_window(points, scene.window, folder) if scene.window else points
                    if unclear := _ambiguity(points):
                        findings.warn(entries["data"].line, f"this scene shows no fit until this is settled: {unclear}")
            settings = replace(settings, data=number, points=points)
    return replace(scene, settings=settings, link=tuple(pairs.items()))


@cached(LRUCache(2 * limits.SCENES), key=hash)  # so that saving a talk does not read its points again
def _ambiguity(points: PointFile) -> str:
    """What the file leaves open, with which its talk still opens. Any other problem is a ValueError."""
    try:
        points.read()
    except ginibre_core.UnclearInput as error:
        return str(error)
    return ""


def _with_window(points: PointFile, text: str, folder: Folder) -> PointFile:
    outline = re.fullmatch(r"(?:(degrees|km):)?\s*(.*\.[a-z]{2,})", text, re.IGNORECASE)
    if outline:
        return replace(points, window=folder.read(outline[2]), window_unit=outline[1] and outline[1].lower())
    return replace(points, window=text)
