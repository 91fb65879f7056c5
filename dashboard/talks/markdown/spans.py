"""Where a formula, a note, a definition or a piece of code ends. Markdown's own rules do not hold inside one."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

LONGEST = 5_000  # characters in a paragraph or a formula; the parser's time can grow as their square

GAP = "\N{INVISIBLE SEPARATOR}"
"""Stands where a comment began a line, so that the blocks around it are read as they were with it."""

INLINE_CODE = re.compile(r"`(r|\{\w+\})\s[^`=][^`]*`")  # R Markdown's and Quarto's

_ENVIRONMENTS = "equation|align|alignat|flalign|gather|multline|eqnarray"
_START = re.compile(rf"[\\$`<{GAP}]")
_NOTES_CLASS = r"""(?:class=(?:"[^"]*|'[^']*)?(?<![\w-])notes(?![\w-])|(?<=\s)hidden(?=[\s>])|display: *none)"""
# What opens each kind of note, and what closes it.
_NOTES = {
    re.compile(opener): closer
    for opener, closer in {
        "<!--": "-->",
        rf"<(aside|div|span|p)\s[^<>]{{0,200}}?{_NOTES_CLASS}[^<>]{{0,200}}>": "</{}>",
        r"\\p?note(?:<[^<>\n]{0,40}>)?(?:\[\w*\])? ?\{": "}}",
        r"\\begin\{comment\}": r"\end{{comment}}",
        r"\\iffalse(?![a-zA-Z])": r"\fi",
    }.items()
}
_BEGIN = re.compile(rf"\\begin\s*\{{((?:{_ENVIRONMENTS})\*?|displaymath)\}}")
_BLOCK = re.compile(r"\n {0,3}(#{1,6}\s|---+[ \t]*\n|```|:::)")  # no formula runs past one of these
_SCENE = re.compile(r"\n {0,3}(##?\s|---+[ \t]*\n)")
_BLANK = re.compile(r"\n[ \t>]*\n")
_IN_FORMULA = re.compile(r"\\.|[{}$]", re.DOTALL)
_LOOKS_LIKE_FORMULA = re.compile(r"[^$\n`\[<*\\]*(\^|\w_\S|\\(?!emph|text|cite|footnote|ref|eqref|pause)[a-z]{2})")
_NAME = r"\s*(?:\{\s*(?P<name>\\[a-zA-Z]+)\s*\}|(?P<bare>\\[a-zA-Z]+))"
_COUNTER = r"\s*(?:\[(?P<counter>\w+)\]\s*)?"
# What comes before each definition's arguments, and how many those are.
_DEFINITIONS = [
    (re.compile(rf"\\(?:newcommand|renewcommand|providecommand)\*?{_NAME}(?:\s*\[[^\]]*\]){{0,2}}"), 1),
    (re.compile(rf"\\DeclareMathOperator\*?{_NAME}"), 1),
    (re.compile(rf"\\DeclarePairedDelimiter{_NAME}"), 2),
    (re.compile(r"\\def\s*(?P<name>\\[a-zA-Z]+)[^{}\n]*(?=\{)"), 1),
    (re.compile(r"\\let\s*(?P<name>\\[a-zA-Z]+)\s*=?"), 1),
    (re.compile(rf"\\newtheorem\*?\s*\{{(?P<name>\w+)\}}{_COUNTER}\{{(?P<title>[^{{}}]*)\}}(?:\[\w+\])?"), 0),
]
_ONE_TOKEN = re.compile(r"\s*(?:(?=\{)|\\[a-zA-Z]+|\\?[^\s\\}])")


class Span(NamedTuple):
    """A stretch of text up to `end`. One that is not `closed` lacks its closing mark."""

    kind: Literal["formula", "display", "note", "definition", "code"]
    start: int
    end: int
    content: str
    closed: bool = True


def spans(text: str, start: int = 0, stop: int | None = None, limit: int | None = None) -> Iterator[Span]:
    """Those that begin in `text` from `start` up to `stop`. None runs past `limit`."""
    limit = len(text) if limit is None else limit
    while found := _START.search(text, start, limit if stop is None else stop):
        span = span_at(text, found.start(), limit)
        start = span.end if span else found.end() + (found[0] == "\\")
        if span:
            yield span


def without(text: str, *kinds: str, mark: str = "") -> str:
    """`text` with `mark` for each span of these `kinds`. It keeps its number of lines."""
    pieces, position = [], 0
    for span in spans(text):
        if span.kind in kinds:
            pieces += [text[position : span.start], mark, "\n" * text.count("\n", span.start, span.end)]
            position = span.end
    return "".join([*pieces, text[position:]])


def span_at(text: str, start: int, limit: int) -> Span | None:
    """The span that begins just at `start`, if one does."""
    near = min(limit, start + LONGEST)
    if text.startswith("$$", start):
        return _double_dollars(text, start, _before(_BLOCK, text, start, near))
    if text[start] == "$":
        return _dollars(text, start, _before(_BLANK, text, start, near))
    if text[start] == "`":
        ticks = re.compile("`+").match(text, start)[0]  # type: ignore[index]
        end = re.compile(f"(?<!`){ticks}(?!`)").search(text, start + len(ticks), _before(_BLANK, text, start, near))
        return Span("code", start, end.end() if end else start + len(ticks), "")
    if text[start] == GAP:
        return Span("note", start, start + 1, "")
    if note := note_at(text, start, limit):
        return note
    if text.startswith("\\(", start):
        return _up_to("\\)", "formula", text, start, start + 2, _before(_BLANK, text, start, near))
    if text.startswith("\\[", start):
        return _up_to("\\]", "display", text, start, start + 2, _before(_BLOCK, text, start, near))
    if begin := _BEGIN.match(text, start):
        span = _up_to(f"\\end{{{begin[1]}}}", "display", text, start, begin.end(), _before(_BLOCK, text, start, near))
        return span if begin[1] == "displaymath" else span._replace(content=text[start : span.end])
    return _definition(text, start, near)


def note_at(text: str, start: int, limit: int) -> Span | None:
    """The note that begins just at `start`. One that is not closed is still private, and runs to its scene's end."""
    opener = next((found for pattern in _NOTES if (found := pattern.match(text, start, limit))), None)
    if not opener:
        return None
    inside, closer = opener.end(), _NOTES[opener.re].format(*opener.groups())
    if closer == "}":
        end = group_end(text, inside - 1, limit)
    elif closer == "-->":
        end = place + len(closer) if (place := text.find(closer, inside - 2, limit)) >= 0 else None
    else:
        end = _nested_end(text, inside, limit, closer)
    scene_end = _before(_SCENE, text, start, end or limit)
    if end is None or (scene_end < end and opener[0] in text[scene_end:end]):
        return Span("note", start, scene_end, text[inside:scene_end], closed=False)
    return Span("note", start, end, text[inside : end - len(closer)])


def defined(definition: str) -> tuple[str, str | None, str | None]:
    """The name that `definition` defines. For a kind of theorem, also its title and any counter that it shares."""
    parts = next(found for pattern, _count in _DEFINITIONS if (found := pattern.match(definition))).groupdict()
    return parts["name"] or parts["bare"], parts.get("title"), parts.get("counter")


def definitions_in(text: str) -> Iterator[tuple[int, str]]:
    """The line, from 0, and the text of each whole definition in `text` or in its formulas."""
    for span in spans(text):
        line = text.count("\n", 0, span.start)
        if span.kind == "definition" and span.closed:
            yield line, span.content
        elif span.kind in ("formula", "display"):
            inner = span.content.removeprefix("\\begin")  # an environment is its own content
            yield from ((line + below, definition) for below, definition in definitions_in(inner))


def group_end(text: str, start: int, limit: int) -> int | None:
    """Where the braces that open at `start` have closed."""
    depth = 0
    for found in _IN_FORMULA.finditer(text, start, limit):
        depth += {"{": 1, "}": -1}.get(found[0], 0)
        if not depth:
            return found.end()
    return None


def _nested_end(text: str, start: int, limit: int, closer: str) -> int | None:
    r"""Where `closer` ends what is open at `start`. A <div> may hold another, and \fi is not the start of \fill."""
    depth, opener = 1, re.escape(closer.replace("</", "<").removesuffix(">"))
    for found in re.compile(rf"({re.escape(closer)}(?!(?<=i)[a-zA-Z]))|{opener}\b").finditer(text, start, limit):
        if not (depth := depth + (-1 if found[1] else 1)):
            return found.end()
    return None


def _before(pattern: re.Pattern[str], text: str, start: int, limit: int) -> int:
    return found.start() if (found := pattern.search(text, start, limit)) else limit


def _up_to(closer: str, kind: Literal["formula", "display"], text: str, start: int, inside: int, limit: int) -> Span:
    opener = text[start:inside]
    for found in re.compile(rf"{re.escape(closer)}|{re.escape(opener)}|\\.", re.DOTALL).finditer(text, inside, limit):
        if found[0] == closer:
            return Span(kind, start, found.end(), text[inside : found.start()])
        if found[0] == opener:
            break
    return Span(kind, start, inside, "", closed=False)


def _next_dollar(text: str, start: int, limit: int) -> int | None:
    r"""The next $ that is not in a group such as \text{…}; or the very next, if the braces do not pair up."""
    depth, first = 0, None
    for found in _IN_FORMULA.finditer(text, start, limit):
        depth += {"{": 1, "}": -1}.get(found[0], 0)
        if found[0] == "$":
            first = first or found.start()
            if depth <= 0:
                return found.start() if depth == 0 and "\\" in text[start:first] else first
    return first


def _double_dollars(text: str, start: int, limit: int) -> Span:
    end = _next_dollar(text, start + 2, limit)
    if end is not None and text.startswith("$$", end):
        content = text[start + 2 : end]
        # After a blank line, $$ more likely opens the next formula than closes this one.
        opens_next = re.search(r"\n\s*\n\s*$", content) and not re.match(r"\s*\n\s*\n", content)
        if not (opens_next or (_BLANK.search(content) and re.match(r"[ \t]*[^\s.,;]", text[end + 2 : end + 9]))):
            return Span("display", start, end + 2, content)
    lone = end is not None and not text.startswith("$$", end) and not _BLANK.search(text, start, end)
    return Span("display", start, end + 1 if end and lone else start + 2, "", closed=False)


def _dollars(text: str, start: int, limit: int) -> Span | None:
    """A formula, or None for the $ of a price."""
    before, after = text[max(start - 2, 0) : start], text[start + 1 : start + 3]
    if (end := _next_dollar(text, start + 1, limit)) is not None:
        content, following = text[start + 1 : end], text[end + 1 : end + 2]
        if before[-1:].isdigit() or following.isdigit():  # 3$\times$3, but not $5-$10
            tight = content == content.strip() or content.strip().startswith("\\")
            is_formula = tight and bool(re.search(r"[\\^_]", content) or not re.search(r"\d", content))
        else:  # not "$5 and $x$"
            opens_next = content[-1].isspace() and re.match(r"[\w\\]", following) and "$" in text[end + 1 : limit]
            is_formula = not (opens_next and re.fullmatch(r"\d[^\\^_]*", content))
        if is_formula:
            return Span("formula", start, end + 1, content)
    is_price = re.match(r" ?\d", after) or re.search(r"\d ?$", before)
    if is_price and not _LOOKS_LIKE_FORMULA.match(text, start + 1, limit):
        return None
    return Span("formula", start, start + 1, "", closed=False)


def _definition(text: str, start: int, limit: int) -> Span | None:
    for pattern, arguments in _DEFINITIONS:
        if found := pattern.match(text, start, limit):
            end, limit = found.end(), _before(_SCENE, text, start, _before(_BLANK, text, found.end(), limit))
            for _ in range(arguments):
                token = _ONE_TOKEN.match(text, end, limit)
                stop = token and (token.end() if token[0].strip() else group_end(text, token.end(), limit))
                if not stop:
                    return Span("definition", start, limit, "", closed=False)
                end = stop
            return Span("definition", start, end, text[start:end])
    return None
