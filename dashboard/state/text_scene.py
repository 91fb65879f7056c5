"""Read one scene from a `.txt` file, whose words are shown exactly as typed."""

import re
from html import escape
from pathlib import Path

from ..text.findings import Findings
from .folder import Folder
from .readers import shown
from .scene import KEYS, Check, Entry, Scene, SceneError, build
from .settings import Settings

_WORDS = ("text", "question", "answer")
FIELDS = ("title", "link", "example link", *_WORDS)  # no more, since any other line may be someone's text


def read(text: str, path: Path, check: Check) -> Scene:
    """The scene in `text`, which came from `path`."""
    found: dict[str, list[str]] = {}
    starts: dict[str, int] = {}
    current = None
    for number, line in enumerate(text.split("\n"), 1):
        label, colon, rest = line.partition(":")
        if colon and (name := label.strip().lower()) in FIELDS:
            if name in found:
                raise SceneError(f"{path}:{number}: “{name}:” appears twice; the first is on line {starts[name]}")
            current, found[name], starts[name] = name, [rest.strip()], number
        elif current and (current in _WORDS or not any(found[current])):
            found[current].append(line.strip())
        elif line.strip():
            allowed = ", ".join(f"{name}:" for name in FIELDS)
            raise SceneError(f"{path}:{number}: expected one of {allowed} but found {shown(line.strip())}")
    values = {name: _paragraphs(found.get(name, [])) for name in FIELDS}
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
