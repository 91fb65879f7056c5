"""Part a talk's blocks into scenes."""

import re
from collections import Counter
from dataclasses import dataclass, field

from ..findings import Findings
from ..markdown import Document, Tokens, blocks_of, line_of
from ..markdown.divisions import starts_scene, without_attributes
from . import hiding

# remark has a slide's properties as its first lines.
PROPERTIES = re.compile(r"((name|class|layout|template|count|exclude|background-\w+): .*(\n|$))+")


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
    """A part for each scene. A slide that is hidden, or has nothing to show, is none."""
    tags = Counter(block[0].tag for block in blocks_of(document.tokens))
    has_rules = 2 * tags["hr"] >= max(tags["h2"], 1)  # and not just a stray one
    hiding.leave_out(document, findings)
    blocks, front = [block for block in blocks_of(document.tokens) if block[0].type != "front_matter"], document.front
    parts, is_open, previous = list[Part](), False, None
    waiting, rule = Part(0), None  # what stands between a rule and a heading is that heading's
    for block in blocks:
        first, line = block[0], line_of(block[0])
        # Where --- parts the slides, a ## straight after a # is its subtitle.
        is_subtitle = False
        if first.tag == "h2" and previous and previous.tag == "h1" and previous.map:
            is_subtitle = previous.map[1] == line or "marp" in front or (has_rules and "format" not in front)
        previous = first
        if first.type == "hr" and document.slides:
            is_open, rule = False, line
        elif starts_scene(block, 0, document.slides) and not is_subtitle:
            parts.append(waiting)
            waiting.line = line if rule is None else rule
            waiting.title, waiting.title_line = without_attributes(block[1].content), line
            is_open, waiting, rule = True, Part(0), None
        elif first.type == "hidden":
            continue
        elif is_open:
            parts[-1].blocks.append(block)
        elif first.type == "definitions":
            waiting.preamble.append(block)
        elif not (first.type == "paragraph_open" and PROPERTIES.fullmatch(block[1].content)):
            parts.append(waiting)
            waiting.line = line if rule is None else rule
            waiting.blocks.append(block)
            is_open, waiting, rule = True, Part(0), None
    return parts
