"""Part a talk's blocks into scenes."""

import re
from collections import Counter
from dataclasses import dataclass, field

from ...text.findings import Findings
from ...text.markdown import Document, Tokens, blocks_of, line_of
from ...text.markdown.divisions import starts_scene, without_attributes

# remark has a slide's properties as its first lines.
_PROPERTIES = re.compile(r"((name|class|layout|template|count|exclude|background-\w+): .*(\n|$))+")
_HIDES = re.compile(r"^(hide|disabled|exclude): true$", re.MULTILINE)


@dataclass
class Part:
    """The blocks of one scene, which starts on `line`."""

    line: int
    title: str = ""
    title_line: int = 0
    blocks: list[Tokens] = field(default_factory=list)
    preamble: list[Tokens] = field(default_factory=list)
    """The macros that stand before its heading."""


def parts_of(document: Document, findings: Findings) -> list[Part]:
    """A part for each scene. A slide with nothing to show is none."""
    blocks = [block for block in blocks_of(document.tokens) if block[0].type != "front_matter"]
    tags = Counter(block[0].tag or block[0].type for block in blocks)
    has_rules = 2 * tags["hr"] >= max(tags["h2"], 1)  # and not just a stray one
    front = document.tokens[0].meta if document.tokens else {}
    parts, is_open, previous = list[Part](), False, None
    waiting = Part(0)
    for block in blocks:
        first, line = block[0], line_of(block[0])
        # Where --- parts the slides, a ## straight after a # is its subtitle.
        is_subtitle = False
        if first.tag == "h2" and previous and previous.tag == "h1" and previous.map:
            is_subtitle = previous.map[1] == line or "marp" in front or (has_rules and "format" not in front)
        previous = first
        if document.slides and any(_HIDES.search(token.content) for token in block[:2] if token.type != "fence"):
            findings.warn(line, "this slide is shown all the same; to hide it, put it in a comment <!-- … -->")
        if first.type == "hr" and document.slides:
            is_open, waiting.line = False, line
        elif starts_scene(block, 0, document.slides) and not is_subtitle:
            parts.append(waiting)
            waiting.line = line if is_open else waiting.line
            waiting.title, waiting.title_line = without_attributes(block[1].content), line
            is_open, waiting = True, Part(line)
        elif is_open:
            parts[-1].blocks.append(block)
        elif first.type == "definitions":
            waiting.preamble.append(block)
        elif not (first.type == "paragraph_open" and _PROPERTIES.fullmatch(block[1].content)):
            parts.append(waiting)
            waiting.blocks.append(block)
            is_open, waiting = True, Part(line)
    return parts
