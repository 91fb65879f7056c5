"""Read a talk: one Markdown file, in which each first-level heading starts a scene."""

import re
from difflib import get_close_matches
from itertools import pairwise
from pathlib import Path

from ..text import markdown
from . import limits
from .folder import Folder
from .readers import shown
from .scene import KEYS, Check, Entry, Option, Scene, SceneError, build
from .settings import Settings

_SECTIONS = {"try": "task", "question": "question", "answer": "answer"}
_KEY_LINE = re.compile(r"\s*([^\W\d][\w ]{0,20}?)\s*:(?!//)(.*)")
_OPTION = re.compile(r"[-*+] +\[([ xX])\] +(.*)")


def read(text: str, path: Path, folder: Folder, check: Check) -> tuple[Scene, ...]:
    """The scenes in `text`, which came from `path` and may name files in `folder`."""
    return _Reader(text, path, folder, check).scenes()


class _Reader:
    """Lines are counted from 0 here, and from 1 in messages."""

    def __init__(self, text: str, path: Path, folder: Folder, check: Check) -> None:
        self._lines, self._path, self._folder, self._check = text.split("\n"), path, folder, check
        try:
            self._headings = list(markdown.headings(text))
        except markdown.MarkdownError as error:
            raise self._fault(*error.args) from error

    def scenes(self) -> tuple[Scene, ...]:
        titles = [heading for heading in self._headings if heading[0] == 1]
        first = next((number for number, line in enumerate(self._lines) if line.strip()), 0)
        if not titles or titles[0][2] != first:
            raise self._fault(first, f"a talk starts with a heading such as “# Title”, not {shown(self._lines[first])}")
        if len(titles) > limits.SCENES:
            raise self._fault(titles[limits.SCENES][2], f"a talk may have at most {limits.SCENES} scenes")
        ends = [*(line for _level, _words, line, _next in titles[1:]), len(self._lines)]
        return tuple(
            self._scene(number, title, line, start, end)
            for number, ((_level, title, line, start), end) in enumerate(zip(titles, ends, strict=True), 1)
        )

    def _scene(self, number: int, title: str, title_line: int, start: int, end: int) -> Scene:
        if not title:
            raise self._fault(title_line, "a scene needs a title after its #")
        entries, start = self._entries(start, end)
        parts = self._sections(start, end)
        options: tuple[Option, ...] = ()
        if "question" in parts:
            parts["question"], options = self._options(parts["question"])
        if "answer" in parts and "question" not in parts:
            raise self._fault(parts["answer"].start - 1, "“## Answer” needs a “## Question” in the same scene")
        if "question" in parts and "answer" not in parts and not options:
            raise self._fault(
                parts["question"].start - 1, "“## Question” needs an “## Answer”, or a list to choose from"
            )
        typed = {name: "\n".join(self._lines[part.start : part.stop]) for name, part in parts.items()}
        html = {name: self._html(typed[name], parts[name].start) for name in parts}
        html["title"] = self._html(title, title_line, inline=True)
        text, question, answer, task = (typed.get(name, "").strip() for name in ("text", "question", "answer", "task"))
        scene = Scene(title, Settings(), text, question, answer, task, options, html)
        return build(scene, entries, number, self._path, self._folder, self._check)

    def _entries(self, start: int, end: int) -> tuple[dict[str, Entry], int]:
        """The keys under a heading, and the line after them. An editor may have put blank lines between."""
        entries: dict[str, Entry] = {}
        under_keys = True
        for number in range(start, end):
            line = self._lines[number]
            if not line.strip():
                under_keys = False
                continue
            found = _KEY_LINE.fullmatch(line)
            key = " ".join(found[1].lower().split()) if found else ""
            if not found or key not in KEYS:
                # Prose such as "Note: …" may follow a heading, but not in small letters or straight after a key.
                looks_like_key = found and (under_keys and (entries or found[1].islower()))
                if found and (looks_like_key or get_close_matches(key, KEYS, cutoff=0.74)):
                    problem = f"{shown(found[1])} is not a key; the keys are {', '.join(KEYS)}"
                    raise self._fault(number, f"{problem}. If it is text, leave a blank line above it")
                return entries, number
            value = found[2].strip()
            if key in entries and key != "where":
                raise self._fault(number, f"“{key}:” appears twice; the first is on line {entries[key].line}")
            entries[key] = Entry(f"{entries[key].text},{value}" if key in entries else value, number + 1)
            under_keys = True
        return entries, end

    def _sections(self, start: int, end: int) -> dict[str, range]:
        marks = [("text", start, start)]
        for level, words, line, following in self._headings:
            name = _SECTIONS.get(words.lower().rstrip(": "))
            if level == 2 and name and start <= line < end:
                if name in (mark[0] for mark in marks):
                    raise self._fault(line, f"a scene has one “## {words}”; start a new scene for the next")
                marks.append((name, line, following))
        for number in range(start, end):
            if re.match(r"(example )?link: *\S+=|steps: *\d", self._lines[number]):
                raise self._fault(number, "a key belongs directly beneath its scene's heading")
        return {name: range(first, stop) for (name, _, first), (_, stop, _) in pairwise([*marks, ("", end, end)])}

    def _options(self, part: range) -> tuple[range, tuple[Option, ...]]:
        """Part a question from the list to choose from that ends it. A quotation under an item is its reason."""
        found = {number: item for number in part if (item := _OPTION.match(self._lines[number]))}
        options = []
        for first, stop in pairwise([*found, part.stop]):
            text = "\n".join([found[first][2], *(line.strip() for line in self._lines[first + 1 : stop])])
            words, _, reason = text.partition("\n>")
            right = found[first][1] != " "
            if not right and not reason.strip():
                raise self._fault(first, "a wrong choice needs its reason on the next line, after a >")
            reason_html = self._html(reason.replace("\n>", "\n").strip(), first + words.count("\n") + 1, inline=True)
            options.append(Option(self._html(words.strip(), first, inline=True), right, reason_html))
        if found and not any(option.right for option in options):
            raise self._fault(min(found), "mark the right choice with [x]")
        return range(part.start, min(found, default=part.stop)), tuple(options)

    def _html(self, text: str, line: int, *, inline: bool = False) -> str:
        try:
            return markdown.html(text, self._folder.read, inline=inline)
        except markdown.MarkdownError as error:
            raise self._fault(line + error.args[0], error.args[1]) from error

    def _fault(self, line: int, problem: str) -> SceneError:
        return SceneError(f"{self._path}:{line + 1}: {problem}")
