"""Turn `.txt` scenes into a talk. Their words are shown exactly as typed, so they never pass through Markdown."""

import re
from html import escape
from pathlib import Path

from ..state import limits
from ..state.readers import shown
from ..state.settings import Settings
from .findings import Findings
from .folder import Folder
from .scene import KEYS, Check, Entry, Scene, SceneError, Talk, build, read_text

_WORDS = ("text", "question", "answer")
_FIELDS = ("title", "link", "example link", *_WORDS)  # no more, since any other line may be someone's text


def as_talk(path: Path, check: Check) -> Talk:
    """The scene file `path`, or the files in that folder in the order of their names."""
    if path.is_file() and path.suffix.lower() != ".txt" and not _starts_as_scene(path):
        problem = "a talk is a Markdown file, whose name ends in .md, .markdown, .qmd or .Rmd"
        raise SceneError(f"{path}:1: {problem}. To put our figures in Beamer or other slides, see docs/exports.md")
    scenes, warnings, mistakes = [], list[str](), []
    for file in _text_files(path) if path.is_dir() else [path]:
        try:
            text, assumed = read_text(file)
            warnings += assumed
            scenes.append(_scene(text, file, check))
        except SceneError as error:
            mistakes.append(str(error))
    if mistakes:
        raise SceneError("\n".join(mistakes))
    return Talk(scenes[0].title, tuple(scenes), notes=((),) * len(scenes), warnings=tuple(warnings))


def _starts_as_scene(path: Path) -> bool:
    """A scene file may have any name."""
    try:
        text, _warnings = read_text(path)
    except SceneError as error:
        return isinstance(error.__cause__, OSError)  # which is then the thing to report
    return text.partition(":")[0].strip().lower() in _FIELDS


def _text_files(folder: Path) -> list[Path]:
    paths = [path for path in folder.iterdir() if path.suffix.lower() == ".txt" and not path.name.startswith(".")]
    if not 1 <= len(paths) <= limits.SCENES:
        hint = "" if paths else "; for a talk in Markdown, name its .md file"
        raise SceneError(f"{folder}: a tour needs from 1 to {limits.SCENES} .txt scene files, found {len(paths)}{hint}")
    if folders := [path for path in paths if path.is_dir()]:
        raise SceneError(f"{folders[0]}:1: it is a folder, not a scene")
    return sorted(paths, key=lambda path: re.sub(r"\d+", lambda digits: digits[0].zfill(12), path.name.lower()))


def _scene(text: str, path: Path, check: Check) -> Scene:
    found: dict[str, list[str]] = {}
    starts: dict[str, int] = {}
    current = None
    for number, line in enumerate(text.split("\n"), 1):
        label, colon, rest = line.partition(":")
        if colon and (name := label.strip().lower()) in _FIELDS:
            if name in found:
                raise SceneError(f"{path}:{number}: “{name}:” appears twice; the first is on line {starts[name]}")
            current, found[name], starts[name] = name, [rest.strip()], number
        elif current and (current in _WORDS or not any(found[current])):
            found[current].append(line.strip())
        elif line.strip():
            allowed = ", ".join(f"{name}:" for name in _FIELDS)
            raise SceneError(f"{path}:{number}: expected one of {allowed} but found {shown(line.strip())}")
    values = {name: _paragraphs(found.get(name, [])) for name in _FIELDS}
    for name in ("title", "link", *(_WORDS if found.keys() & {"question", "answer"} else ["text"])):
        if not values[name]:
            number = starts.get(name, text.rstrip().count("\n") + 1)
            raise SceneError(f"{path}:{number}: the scene needs a line “{name}: …” with something after the colon")
    html = {"title": escape(values["title"])} | {name: _literal_html(values[name]) for name in _WORDS}
    scene = Scene(values["title"], Settings(), values["text"], values["question"], values["answer"], html=html)
    entries = {key: Entry(values[key], starts[key] - 1) for key in KEYS if values.get(key)}
    scene = build(scene, entries, 0, Folder(path.parent), check, findings := Findings())
    if findings.has_mistakes:
        raise SceneError("\n".join(findings.report(path)))
    return scene


def _literal_html(text: str) -> str:
    return "".join(f"<p>{escape(paragraph)}</p>" for paragraph in text.split("\n\n") if paragraph)


def _paragraphs(lines: list[str]) -> str:
    return "\n\n".join(" ".join(part.split()) for part in re.split(r"\n{2,}", "\n".join(lines).strip()))
