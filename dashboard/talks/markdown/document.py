"""Parse a file into blocks, and take its notes and footnotes out of their way."""

import re
from bisect import bisect_right
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.footnote import footnote_plugin

from ..findings import Findings, quoted
from .blocks import HIDES, blocks_plugin, is_slides
from .comments import comments_in, cut, parted
from .divisions import paired
from .inlines import inlines_plugin
from .spans import GAP, Span, without

Tokens = list[Token]

MOST_LEVELS = 14  # a list takes two, and the paragraph in it one more

_MOST_PASSES = 30

# reveal.js and Marp keep their own settings in comments. Most of Marp's are ordinary words, which may start a note.
_MARP = r"(background\w+|class|color|footer|header|headingDivider|lang|math|paginate|size|style|theme|transition)"
_SETTING = re.compile(rf"fit$|\.(slide|element):|marp: *true|_{_MARP}:|(_?\w+:.*\n\s*)*_?{HIDES}")
_MARP_SETTING = re.compile(rf"{_MARP}:")
_SHOWS_CODE = r"\b(?:include|echo) *[=:] *(F|false|T|true)\b"
_OPTION = re.compile(r"(?im)(?:\A\{|^(?:#|//|%%) ?\|).*")
_DEFAULT = re.compile(rf"(?i)opts_chunk\$set\([^)]*{_SHOWS_CODE}")


@dataclass
class Document:
    """A file's blocks. Its `lines` are as typed, less all that is not shown."""

    tokens: Tokens
    lines: list[str]
    slides: bool
    """Whether it is parted at --- and ## too."""
    env: dict[str, Any]
    front: dict[str, Any]
    """Its front matter."""
    is_marp: bool
    notes: list[tuple[int, str]] = field(default_factory=list)
    """The line and the words of each."""
    settings: list[tuple[int, str]] = field(default_factory=list)
    """The line and the words of each comment that is meant for another tool."""
    footnotes: list[tuple[int, str, Tokens]] = field(default_factory=list)
    """The line, the label and the blocks of each."""
    hidden: dict[int, str] = field(default_factory=dict)
    """What stood on the lines of blocks of notes and of hidden slides."""

    def hide(self, start: int, stop: int) -> None:
        """Move the lines from `start` up to `stop` to `hidden`."""
        for line in range(start, stop):
            self.hidden.setdefault(line, self.lines[line])
            self.lines[line] = ""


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
    text = text.replace("\0", "\N{REPLACEMENT CHARACTER}").replace(GAP, "") + "\n"
    comments: list[tuple[int, Span, bool]] = []
    # Only the blocks tell code from the rest. They are read again once the comments are out, until there are none.
    for _pass in range(_MOST_PASSES):
        tokens, env = Tokens(), {"findings": findings, "keys": {*keys}}
        parser().block.parse(text, parser(), env, tokens)
        starts = [0, *(newline.end() for newline in re.finditer("\n", text))]
        if not (found := _comments(text, tokens, starts)):
            break
        _warn_of_percents(text, found, starts, findings)
        comments += [(bisect_right(starts, one.start) - 1, one, text[one.start] == "<") for one in found]
        text = cut(text, found)
    else:
        findings.mistake(comments[-1][0], "the comments up to here are too tangled to read; give each its own lines")
    front = tokens[0].meta if tokens and tokens[0].type == "front_matter" else {}
    is_marp = str(front.get("marp")).lower() == "true" or any("marp: true" in one[1].content for one in comments)
    document = Document([], text.split("\n"), is_slides(tokens), env, front, is_marp)
    for line, comment, is_html in comments:
        if not comment.closed:
            findings.warn(line, "this note is never closed, so the rest of its scene is hidden with it")
        words = comment.content.replace(GAP, "").strip()
        is_setting = is_html and (_SETTING.match(words) or (is_marp and _MARP_SETTING.match(words)))
        (document.settings if is_setting else document.notes).append((line, words))
    _check_fences(tokens, document, findings)
    for token in tokens:
        if token.type in ("inline", "definitions"):
            _close_gaps(token)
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


def _comments(text: str, tokens: Tokens, starts: list[int]) -> list[Span]:
    """Those of `text`, whose blocks are `tokens` and whose lines begin at `starts`."""
    edges, literal = {0, len(starts) - 1}, set[int]()
    coded = {line_of(token) + 1 for token in tokens if token.type == "fence"}
    for token in (one for one in tokens if one.map):
        start, stop = token.map or (0, 0)
        edges |= {start, start + (token.type == "fence"), stop}
        is_code = token.type == "code_block" and re.search(r"(?m)^\s*[^\s%]", token.content)
        if is_code or token.type in ("fence", "front_matter", "hr"):
            literal |= {*range(start + (token.type == "fence"), stop)}
    found: list[Span] = []
    for start, stop in pairwise(sorted(edge for edge in edges if edge < len(starts))):
        position = max(starts[start], found[-1].end if found else 0)
        if start not in literal:  # none runs on from the line that opens a fence
            found += (
                one for one in comments_in(text, position, starts[stop]) if stop not in coded or one.end < starts[stop]
            )
        elif starts[start] < position < starts[stop] - 1:  # what looked like code was in a comment
            break
    return found


def _warn_of_percents(text: str, found: list[Span], starts: list[int], findings: Findings) -> None:
    """Of the comments `found`, name those that may have been meant as text."""
    for one in found:
        if text[one.start] == "%" and (not one.start or re.fullmatch(r"\d\n", text[one.start - 2 : one.start])):
            advice = r"for a percent sign write \%" if one.start else "for a title scene use front matter"
            findings.warn(bisect_right(starts, one.start) - 1, f"this % starts a note, which is not shown; {advice}")


def _close_gaps(token: Token) -> None:
    bare = without(token.content, "note")
    if bare != token.content and token.map:
        skipped = bare[: len(bare) - len(bare.lstrip())].count("\n")
        token.content, token.map = bare.strip(), [line_of(token) + skipped, token.map[1]]


def _take_blocks(tokens: Tokens, document: Document) -> None:
    targets, row = [document.tokens], 0
    for token in tokens:
        if token.type == "footnote_reference_open":
            document.footnotes.append((line_of(token), token.meta["label"], []))
            targets.append(document.footnotes[-1][2])
        elif token.type == "footnote_reference_close":
            targets.pop()
        elif token.type == "note":
            document.notes.append((line_of(token), token.content.replace(GAP, "").strip()))
        elif token.type == "paragraph_close" and not targets[-1][-1].content:
            del targets[-1][-2:]  # it held only a comment
        elif token.type == "tr_close" and document.lines[line_of(targets[-1][row])].strip(" \t>") == GAP:
            del targets[-1][row:]
        else:
            row = len(targets[-1]) if token.type == "tr_open" else row
            targets[-1].append(token)
        if token.map and token.type == "note" and not token.info:
            document.hide(*token.map)
        elif token.map and token.type in ("note", "footnote_reference_open"):
            document.lines[slice(*token.map)] = [""] * (token.map[1] - token.map[0])


def _check_fences(tokens: Tokens, document: Document, findings: Findings) -> None:
    """A fence that lacks its end takes that of the next one, so the first that holds a heading gets the blame."""
    suspect, lines = None, document.lines
    defaults = [
        *re.findall(rf"(?i){_SHOWS_CODE}", str(document.front).replace("'", "")),
        *_DEFAULT.findall("\n".join(lines)),
    ]
    hides_code = any(value[0] in "Ff" for value in defaults)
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
        elif _is_hidden(fence, by_default=hides_code):
            findings.warn(start, f"the code {quoted(fence.info)} is not run, and its options hide it")
            fence.type, fence.tag, fence.content = "inline", "", ""  # its slide is still a scene
            document.hide(start, stop)
        elif re.match(r"\{|mermaid|plantuml|dot$|tikz", fence.info.strip()):
            findings.warn(start, f"the code {quoted(fence.info)} is shown, and not run")
        elif re.search(r"^# .*\nlink: ", fence.content, re.MULTILINE) and not re.match("md|markdown|text", fence.info):
            findings.warn(start, "this code holds a scene; if that is not meant, end the code above it")


def _is_hidden(fence: Token, *, by_default: bool) -> bool:
    """Whether the options of a chunk hide its code, or else the talk's do. So does a note in raw LaTeX."""
    info = fence.info.strip()
    if not info.startswith("{") or info.startswith(("{.", "{=")):
        return info in ("{=latex}", "{=tex}") and bool(parted(fence.content)[1])
    own = re.findall(f"(?i){_SHOWS_CODE}", "\n".join(_OPTION.findall(f"{info}\n{fence.content}")))
    return any(value[0] in "Ff" for value in own) if own else by_default
