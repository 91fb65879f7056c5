"""Parse a file into blocks, once, and take its notes and footnotes out of their way."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.footnote import footnote_plugin

from ..findings import Findings, quoted
from .blocks import blocks_plugin, is_slides
from .divisions import paired
from .inlines import inlines_plugin
from .spans import spans, without

Tokens = list[Token]

MOST_LEVELS = 14  # a list takes two, and the paragraph in it one more

# Marp and reveal.js keep their own settings in comments.
_DIRECTIVE = re.compile(
    r"\s*(fit\s*$|\.(slide|element):|_?(background\w+|class|color|footer|header|headingDivider|lang|marp|math|paginate"
    r"|size|style|theme|transition):)"
)


@dataclass
class Document:
    """A file's blocks. Its `lines` are as typed, but for notes that are blocks of their own."""

    tokens: Tokens
    lines: list[str]
    slides: bool
    """Whether it is parted at --- and ## too."""
    env: dict[str, Any]
    notes: list[tuple[int, str]] = field(default_factory=list)
    """The line and the words of each."""
    footnotes: list[tuple[int, str, Tokens]] = field(default_factory=list)
    """The line, the label and the blocks of each."""


@cache
def parser() -> MarkdownIt:
    """markdown-it, with raw HTML as text."""
    md = MarkdownIt("commonmark", {"html": False, "maxNesting": 2 * MOST_LEVELS}).enable(["table", "strikethrough"])
    md.use(blocks_plugin).use(inlines_plugin)
    md.use(footnote_plugin, inline=False, move_to_end=False, always_match_refs=True)
    # Any other scheme leaves the link as text. An image's address is checked when its file is read.
    md.validateLink = lambda url: not re.match(r"(?!https?:|mailto:)[^/?#]*:", url.strip(), re.IGNORECASE)  # type: ignore[method-assign]
    return md


def parse(text: str, findings: Findings, keys: Collection[str] = ()) -> Document:
    """The blocks of `text`. No front matter has one of a scene's `keys`."""
    text, tokens = text.replace("\0", "\N{REPLACEMENT CHARACTER}") + "\n", Tokens()
    env = {"findings": findings, "keys": {*keys}}
    parser().block.parse(text, parser(), env, tokens)
    document = Document([], text.split("\n"), is_slides(tokens), env)
    _check_fences(tokens, document.lines, findings)
    for token in tokens:
        if token.type in ("inline", "definitions"):
            _take_comments(token, document, findings)
    _take_blocks(paired(tokens, document.lines, findings, document.slides), document)
    return document


def line_of(token: Token) -> int:
    """The line on which the block `token` starts, from 0."""
    return token.map[0] if token.map else 0


def inline_token(text: str, line: int) -> Token:
    """A token for words that stand on `line`."""
    return Token("inline", "", 0, content=text, map=[line, line + 1 + text.count("\n")])


def blocks_of(tokens: Tokens) -> list[Tokens]:
    """The outermost blocks of `tokens`, each with all that is in it."""
    blocks: list[Tokens] = []
    depth = 0
    for token in tokens:
        if not depth:
            blocks.append([])
        blocks[-1].append(token)
        depth += token.nesting
    return blocks


def _take_comments(token: Token, document: Document, findings: Findings) -> None:
    for span in (one for one in spans(token.content) if one.kind == "note"):
        line = line_of(token) + token.content.count("\n", 0, span.start)
        if not span.closed:
            findings.warn(line, "this note is never closed, so the rest of its scene is hidden with it")
        if not _DIRECTIVE.match(span.content):
            document.notes.append((line, span.content.strip()))
    bare = without(token.content, "note")
    if bare != token.content and token.map:
        skipped = bare[: len(bare) - len(bare.lstrip())].count("\n")
        token.content, token.map = bare.strip(), [line_of(token) + skipped, token.map[1]]


def _take_blocks(tokens: Tokens, document: Document) -> None:
    targets = [document.tokens]
    for token in tokens:
        if token.type == "footnote_reference_open":
            document.footnotes.append((line_of(token), token.meta["label"], []))
            targets.append(document.footnotes[-1][2])
        elif token.type == "footnote_reference_close":
            targets.pop()
        elif token.type == "note":
            document.notes.append((line_of(token), without(token.content, "note").strip()))
        elif token.type == "paragraph_close" and not targets[-1][-1].content:
            del targets[-1][-2:]  # it held only a comment
        else:
            targets[-1].append(token)
        if token.type in ("note", "footnote_reference_open") and token.map:
            document.lines[slice(*token.map)] = [""] * (token.map[1] - token.map[0])


def _check_fences(tokens: Tokens, lines: list[str], findings: Findings) -> None:
    """A fence that lacks its end takes that of the next one, so the first that holds a heading gets the blame."""
    suspect = None
    for fence in (token for token in tokens if token.type == "fence" and token.map):
        start, stop = fence.map or (0, 0)
        holds_heading = re.search(r"(^|\n\n)# \S|^# \S.*\n(link|steps|data):", fence.content, re.MULTILINE)
        reopened = re.search(rf"^{fence.markup}[^\s`~]", fence.content, re.MULTILINE)
        is_closed = stop - start > 1 and lines[stop - 1].strip(" \t>").startswith(fence.markup)
        holds_scene = re.search(r"\n\n# \S.*\n(\n|link:)", f"\n{fence.content}") and not suspect
        suspect = suspect or (holds_scene and fence)
        if (reopened and holds_heading) or not (is_closed or fence.level):
            blamed = fence if reopened else suspect or fence
            problem = (
                f"the code that starts with {quoted(lines[line_of(blamed)])} needs a line {blamed.markup} to end it"
            )
            if holds_heading or blamed is not fence:
                findings.mistake(line_of(blamed), f"{problem}, or it takes in the scenes that follow")
            else:
                findings.warn(start, problem)
            suspect = None
        elif re.match(r"\{|mermaid|plantuml|dot$|tikz", fence.info.strip()):
            findings.warn(start, f"the code {quoted(fence.info)} is shown, and not run")
        elif re.search(r"^# .*\nlink: ", fence.content, re.MULTILINE) and not re.match("md|markdown|text", fence.info):
            findings.warn(start, "this code holds a scene; if that is not meant, end the code above it")
