"""Turn the parts of a talk into scenes."""

import re
from bisect import bisect_right
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import chain
from pathlib import Path
from typing import Any

from ...state import limits
from ...state.settings import Settings
from .. import markdown
from ..findings import Findings, quoted
from ..folder import Folder
from ..markdown import Document, Tokens, Writer, line_of
from ..markdown.comments import parted
from ..markdown.divisions import SECTIONS, section_at
from ..markdown.spans import GAP
from ..scene import KEYS, Check, Entry, Option, Scene, SceneError, Talk, build
from . import choices, keys, other_tools
from .choices import Choice
from .parting import Part, parts_of

_COVER = ("subtitle", "author", "institute", "date")
_ANSWERS = re.compile(r"\s*(## +answer|([-*+]|\d+[.)]) +\[x\])", re.IGNORECASE)


@dataclass
class _Plan:
    """A scene's blocks, sorted by what they are for."""

    part: Part
    entries: dict[str, Entry]
    sections: dict[str, list[Tokens]]
    choices: list[Choice]


def read(text: str, path: Path, folder: Folder, check: Check) -> Talk:
    """The talk in `text`, which came from `path` and may name files in `folder`. A SceneError lists every mistake."""
    findings = Findings()
    document = markdown.parse(text, findings, KEYS)
    parts = parts_of(document, findings)
    other_tools.check(document, parts, findings)
    ends = [*(part.line for part in parts[1:]), len(document.lines)]
    plans = [_plan(part, end, document, folder, findings) for part, end in zip(parts, ends, strict=False)]
    front = _front(document)
    known: dict[str, str] = {}
    for _pass in range(2):  # as in LaTeX, a reference ahead takes a second one
        writer = Writer(document, findings, folder.read, known)
        writer.maths.hidden = document.hidden
        cover = _cover(front, document, writer, findings)
        worded = [_worded(plan, document, writer) for plan in plans]
        if not any(name in writer.maths.labels for _line, name in writer.maths.unknown):
            break
        known = writer.maths.labels
    for line, name in writer.maths.unknown:
        findings.warn(line, f"there is no label {quoted(name)}, so its reference shows as ??")
    for line, label in writer.unused_footnotes.items():
        findings.warn(line, f"nothing refers to the footnote {quoted(f'[^{label}]')}, so it is not shown")

    starts = [0] * len(cover) + [plan.part.line for plan in plans]
    if len(starts) > limits.SCENES:
        findings.mistake(starts[limits.SCENES], f"a talk may have at most {limits.SCENES} scenes")
    elif not (starts or findings.has_mistakes):
        problem = "the talk has no scene" + " that is not hidden" * bool(document.hidden)
        findings.mistake(0, f"{problem}; start one with a heading such as “# Title”")
    scenes = [*cover]
    for plan, scene in zip(plans, worded[: limits.SCENES], strict=False):
        scenes.append(build(scene, plan.entries, len(scenes) + 1, folder, check, findings))
    if findings.has_mistakes:
        raise SceneError("\n".join(findings.report(path)))
    notes = [list[str]() for _ in scenes]
    for line, words in sorted(document.notes):
        notes[max(bisect_right(starts, line) - 1, 0)] += [words] * bool(words)
    return Talk(
        title=next((scene.title for scene in scenes if scene.title), "A talk"),
        scenes=tuple(scenes),
        macros=writer.maths.shown_macros(),
        notes=tuple(map(tuple, notes)),
        warnings=findings.report(path),
    )


def _plan(part: Part, end: int, document: Document, folder: Folder, findings: Findings) -> _Plan:
    if not document.slides and re.fullmatch(" *#[# ]*", document.lines[part.title_line]):
        findings.mistake(part.title_line, "a scene needs a title after its #")
    entries = keys.take(part.blocks, folder, findings)
    keys.check_for_misplaced(part.blocks, findings)
    sections: dict[str, list[Tokens]] = {"text": (current := [])}
    lines = {}
    for block in part.blocks:
        line, words = line_of(block[0]), block[len(block) > 1].content
        if name := section_at(block, 0):
            if name in sections:
                findings.mistake(line, f"a scene has one “## {words}”; start a new scene for the next")
            current, lines[name] = sections.setdefault(name, []), line
            continue
        if block[0].type == "heading_open" and (
            near := get_close_matches(words.lower().rstrip(":s "), SECTIONS, 1, 0.83)
        ):
            meant = near[0].capitalize()
            findings.warn(
                line, f"{quoted(document.lines[line])} is shown as a heading; for a scene's own, write “## {meant}”"
            )
        current.append(block)
    for blocks in sections.values():
        while blocks and blocks[-1][0].type == "hr":  # it only parts this scene from the next
            blocks.pop()
    found: list[Choice] = []
    # What is left of a question is no mistake, if its answer is hidden or among the notes.
    is_cut = any(_ANSWERS.match(document.hidden.get(line, "")) for line in range(part.line, end))
    if "question" in sections:
        sections["question"], found, sections["after"] = choices.split(
            sections["question"], document.lines, findings, is_cut
        )
        if "answer" not in sections and not found and (document.slides or is_cut):  # or another tool's slide
            findings.warn(lines["question"], "“## Question” has no “## Answer” and no choices, so it is shown as text")
            sections["text"] += [*sections.pop("question"), *sections.pop("after")]
        elif "answer" not in sections and not found:
            findings.mistake(lines["question"], "“## Question” needs an “## Answer”, or a list to choose from")
    elif "answer" in sections:
        findings.mistake(lines["answer"], "“## Answer” needs a “## Question” in the same scene")
    return _Plan(part, entries, sections, found)


def _worded(plan: _Plan, document: Document, writer: Writer) -> Scene:
    """The scene with its words alone."""
    part, options, pauses = plan.part, list[Option](), 0
    writer.start_scene()
    writer.html([*chain(*part.preamble)])
    html = {"title": writer.words(part.title, part.title_line)}
    for name, blocks in sorted(
        plan.sections.items(), key=lambda section: list(plan.sections).index(_owner(section[0]))
    ):
        if name == "after":
            for choice in plan.choices:
                words, reason = (writer.html(_run_in(tokens)).strip() for tokens in (choice.words, choice.reason))
                source = " ".join(token.content for token in choice.words if token.content)
                options.append(Option(words, choice.right, reason, " ".join(source.replace(GAP, "").split())))
        html[name] = writer.html([*chain(*blocks)], may_pause=name == "text")
        pauses = writer.pauses if name == "text" else pauses
        html[name] += "" if name == "question" else writer.footnotes()
    typed = {name: _typed(plan.sections.get(name, []), document) for name in ("text", *SECTIONS.values())}
    scene = Scene(" ".join(part.title.split()), Settings(), **typed)  # type: ignore[arg-type]
    return replace(scene, options=tuple(options), html=html, pauses=pauses, images=writer.images)


def _owner(section: str) -> str:
    return "question" if section == "after" else section


def _run_in(tokens: Tokens) -> Tokens:
    """With no <p>, which neither a button nor a verdict may hold."""
    return [token.copy(hidden=True) if token.type == "paragraph_open" else token for token in tokens]


def _typed(blocks: list[Tokens], document: Document) -> str:
    """The `blocks` as they were typed, less all that is not shown."""
    maps = [token.map for token in chain(*blocks) if token.map]
    typed = "\n".join(document.lines[min(maps)[0] : max(stop for _start, stop in maps)]) if maps else ""
    return re.sub(r"\n\s*\n\s*\n", "\n\n", typed.replace(GAP, "")).strip()


def _front(document: Document) -> dict[str, Entry]:
    """What we use of the front matter. Its comments and its `notes` join the notes of `document`."""
    entries = {}
    for key in ("title", *_COVER, "header-includes", "notes"):
        line = next((line for line, text in enumerate(document.lines) if text.startswith(f"{key}:")), 0)
        text, notes = _joined(document.front.get(key), ", " if key in _COVER else "\n")
        if key == "header-includes":  # its first line is where the blame for a macro is counted from
            first = text.partition("\n")[0]
            line = next((one for one in range(line, len(document.lines)) if first in document.lines[one]), line)
        document.notes += [(0, words) for words in [*notes, *[text.strip()] * (key == "notes")]]
        entries[key] = Entry(text, line)
    return entries


def _cover(front: dict[str, Entry], document: Document, writer: Writer, findings: Findings) -> list[Scene]:
    """The title scene, if the front matter has a title. Other tools' keys are passed over, but for their macros."""
    writer.maths.define(*front["header-includes"])
    texts = {key: front[key].text.strip() for key in ("title", *_COVER)}
    if not texts["title"]:
        return []
    for key, text in texts.items():
        if re.search(r"[\0-\t\v-\x1f\x85\xa0\u2028\u2029]", text) and "\\" in document.lines[front[key].line]:
            findings.mistake(front[key].line, "YAML reads a backslash in \"double quotes\" itself; use 'single' ones")
    html = {key: writer.words(text, front[key].line) for key, text in texts.items() if text}
    lines = "".join(f'<p class="{key}">{html[key]}</p>' for key in _COVER if key in html)
    html = {"title": html["title"], "text": f'<div class="cover">{lines}</div>{writer.footnotes()}'}
    typed = "\n".join(texts[key] for key in _COVER if texts[key])
    return [Scene(texts["title"], Settings(), typed, html=html, images=writer.images)]


def _joined(value: Any, between: str) -> tuple[str, list[str]]:
    """A value of the front matter as text, and its comments. An author may be a list, of names or of tables."""
    names = [
        one.get("name") if isinstance(one, dict) else one for one in (value if isinstance(value, list) else [value])
    ]
    texts = [parted(name) for name in names if isinstance(name, str)]
    return between.join(text for text, _notes in texts), [note for _text, notes in texts for note in notes]
