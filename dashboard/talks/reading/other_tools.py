"""Name, each with its line, what another tool would set or part otherwise than we do."""

import re

from ..findings import Findings, quoted
from ..markdown import Document, line_of
from ..markdown.spans import without
from .parting import PROPERTIES, Part

_SETTINGS = {
    r"\b(slide[_-]level: *(?![2 ])|headingDivider:).*": "is passed over: a scene starts at each #, ## and ---",
    r"^layout: *true": "is passed over: a template is shown once, as a scene, and not on the slides that follow",
    r"^template: *[\w-]+$": "is passed over: this scene does not start with that slide's words",
    r"^src: *\S.*": "is passed over: no other file is read, so paste its slides in",
}
_DASHES = re.compile(r"[ >]*(--+( +--+)+|\+([-=:]{2,}\+)+) *")
_PAUSE = re.compile(r"(?m)^ *-- *$")
_REMARK_PAUSE = re.compile(r"(?m)(?:^ *|(?<=[^\s-]))-- *$")


def check(document: Document, parts: list[Part], findings: Findings) -> None:
    """Warn of each such thing. A pause `--` is taken out, since a dash there would read as a minus."""
    tokens, lines = document.tokens, document.lines
    settings, code, is_slidev = list(document.settings), set[int](), False
    is_remark = bool(re.search("moon_reader|xaringan", str(document.front.get("output"))))
    for token in tokens:
        start, stop = token.map or (0, 0)
        is_properties = token.type == "inline" and document.slides and PROPERTIES.match(token.content)
        if is_properties or token.type in ("front_matter", "hr"):
            settings += enumerate(lines[start:stop], start)
        elif token.type in ("fence", "code_block"):
            code |= {*range(start, stop)}
        is_slidev = is_slidev or (token.type == "hr" and bool(re.search("(?m)^(layout|src):", token.content)))
        is_remark = is_remark or bool(is_properties and PROPERTIES.fullmatch(token.content))
    for line, words in settings:
        for pattern, what in _SETTINGS.items():
            if line not in document.hidden and (found := re.search(pattern, words)):
                findings.warn(line, f"{quoted(found[0])} {what}")
    for line, words in enumerate(lines):
        if line not in code and _DASHES.fullmatch(words):
            findings.warn(line, "Pandoc's tables of dashes are not set; part the cells with | and underline with |-|-|")
    for token in (one for one in tokens if one.type == "inline" and "--" in one.content):
        typed = token.content.split("\n")
        for below, words in enumerate(without(token.content, "formula", "display", "code", mark="…").split("\n")):
            if (_REMARK_PAUSE if is_remark else _PAUSE).search(words) and typed[below].rstrip().endswith("--"):
                typed[below] = typed[below].rstrip().removesuffix("--")
                findings.warn(line_of(token) + below, "“--” is another tool's pause, and is left out; write “. . .”")
        token.content = "\n".join(typed)
    tool = "remark" if is_remark else "Marp" if document.is_marp else "Slidev" if is_slidev else ""
    if tool and not any("headingDivider" in words for _line, words in settings):
        for part in (one for one in parts[1:] if one.line == one.title_line):
            problem = f"{quoted(lines[part.line])} starts a scene here, though in {tool} it starts no slide"
            findings.warn(part.line, f"{problem}; to keep it on its slide, write ###")
