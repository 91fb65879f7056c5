"""Take the comments out of a text, so that nothing which reads it afterwards can show one."""

import re
from collections.abc import Iterator

from .spans import GAP, LONGEST, Span, definitions_in, note_at, span_at

_START = re.compile(r"[\\$`%<\[]")
_MARKERS = re.compile(r"[\s>#=*_+-]*")
_LINE_START = re.compile(rf"[\s>{GAP}]*(?P<item>(?:[-*+]|\d+[.)])\s+)?")
_SENTENCE = re.compile(rf"(?:[.!?…。](?:[\"'”’)\]*_}}$]|\\\)|\[\^\w+\])*|\$\$|\\\])[\s{GAP}]*$")
_ABBREVIATION = re.compile(r"\b(?:(?:vs|e\.g|i\.e|approx|avg|no|wt|vol|mol)\. *|at\.)$", re.IGNORECASE)
# A line that is no prose, or one that ends in markup.
_MARKUP = re.compile(
    r"^\s*:::.*(?<![\d\s$])\s*$|^(?:example )?(?:link|steps):.*\s$|(?:\\pause|(?<![a-z])\{(?:[.#]|[\w-]+=)[^{}]*\}"
    r"|\\(?:begin|end|label)\{[^{}]*\}(?:\[[^\]]*\])?)\s*$"
)
_CLAUSE = re.compile(r"(?:[:;,]|\]\([^()]*\))\s+$")
_HIDDEN_WORDS = re.compile(r"\[([^\[\]\n]*)\]\{(?:[^{}\n]* )?\.(?:hidden|notes)(?: [^{}\n]*)?\}")
_PERCENT = re.compile(r"%.*(?:\n[ \t>]*%.*)*")
_OBSIDIAN = re.compile(r"%%[^%\n]+%%|(?<![^\n])%%\n(?:(?!%|##? ).*\n)+%%(?=\n)")
_DUMMY_LINK = re.compile(r"""(?<![^\n])\[[^\[\]\n]*\]: *(?:#|<>) +[("'](.*)[)"'] *(?=\n)""")
_QUOTATION = re.compile(r"`+[^`]*?[^\s(=`]'+[\s.,;:!?)<]")
_NEAR = 200  # characters before a % that can tell what it is


def comments_in(text: str, start: int, stop: int) -> Iterator[Span]:
    """Those that begin in the block from `start` to `stop` of `text`, which ends its last line. Only code hides one."""
    maths = Span("formula", start, start, "")
    while found := _START.search(text, start, stop):
        at, start = found.start(), found.end()
        comment = _percent(text, at, maths) if found[0] == "%" else _marked(text, at)
        if comment and (comment.closed or at >= maths.end):  # in a formula, a lone <!-- is mathematics
            yield comment
            start = comment.end
        elif at < maths.end or not (span := span_at(text, at, stop)):
            start += found[0] == "\\"
        elif span.kind == "code":
            start = span.end if _is_code(text, span) else span.end - len(text[at : span.end].lstrip("`"))
        else:
            maths, start = span, at + 1


def cut(text: str, found: list[Span]) -> str:
    """`text` less the comments `found`. A line that would become blank, or another kind of block, gets a `GAP`."""
    pieces, position = [], 0
    for comment in found:
        before = text[position : comment.start]
        begins_line = _MARKERS.fullmatch(text, text.rfind("\n", 0, comment.start) + 1, comment.start)
        ends_line = text.startswith("\n", comment.end)
        is_block = text[comment.start] == "["  # to Markdown it was never part of a paragraph
        pieces.append(before + GAP if begins_line and not is_block else before.rstrip(" \t") if ends_line else before)
        pieces += [indent + GAP for indent in re.findall(r"\n[ \t>]*", text[comment.start : comment.end])]
        position = comment.end
    return "".join([*pieces, text[position:]])


def parted(text: str) -> tuple[str, list[str]]:
    """A `text` that has no blocks, less its comments; and their words."""
    found = list(comments_in(text := f"{text}\n", 0, len(text)))
    return cut(text, found).replace(GAP, "")[:-1], [one.content.strip() for one in found]


def _marked(text: str, at: int) -> Span | None:
    if found := _DUMMY_LINK.match(text, at) or _HIDDEN_WORDS.match(text, at):
        return Span("note", at, found.end(), found[1])
    return note_at(text, at, len(text) - 1)


def _percent(text: str, at: int, maths: Span) -> Span | None:
    """The comment that the % `at` starts, unless it is a percent sign."""
    near = text[max(at - _NEAR, 0) : at]
    before, after = near.rpartition("\n")[2], text[at : at + LONGEST].partition("\n")[0]
    end = None
    if at < maths.end and "\n" in text[at : maths.end]:
        is_comment = maths.kind == "definition" or not before[-1:].isdigit()
    elif (
        at < maths.end
        and text[maths.start] == "$"
        and not before[-1:].isdigit()
        and any(definitions_in(text[maths.start : maths.end]))
    ):
        is_comment, end = True, len(text[: maths.end].rstrip("$"))  # notebooks have their macros between dollars
    elif (before or after == "%%") and not before[-1:].isdigit() and (pair := _OBSIDIAN.match(text, at)):
        is_comment, end = True, pair.end() if before.strip(" \t>%") or after == "%%" else None
    elif line_start := _LINE_START.fullmatch(before):
        is_comment = not (after.startswith("% of ") and (line_start["item"] or re.search(r"\d\n[ \t>]*$", near)))
    elif _ABBREVIATION.search(before) or re.match(r"\S%[\dA-F]{2}", before[-1] + after):  # as in an address
        return None
    else:
        is_row = before.lstrip().startswith("|")
        is_comment = bool(
            _SENTENCE.search(before)
            or _MARKUP.search(before)
            or (_CLAUSE.search(before) and not is_row and re.match(r"%+ *(?!of )\w", after))
            or (maths.kind == "definition" and not text[maths.end : at].strip())
            or (is_row and before.rstrip().endswith("|") and "|" not in after)
        )
        # It leaves the other cells of its row, and the file of the image whose caption it is in.
        if (closer := " |" if is_row else "](" if before.count("[") > before.count("]") else "\n") in after:
            is_comment, end = is_comment and after.index(closer) > 1, at + after.index(closer)
    if not is_comment:
        return None
    end = end or _PERCENT.match(text, at).end()  # type: ignore[union-attr]
    if (opened := text.rfind("<!--", at, end)) >= 0 and (inner := note_at(text, opened, len(text))) and inner.closed:
        end = max(end, inner.end)
    return Span("note", at, end, re.sub(r"(?m)^[ \t>]*%+ ?|(?<!\S)%+$", "", text[at:end]))


def _is_code(text: str, span: Span) -> bool:
    """Whether two backticks are a pair, and not two of LaTeX's `opening' quotes or a slip for an apostrophe."""
    inside = text[span.start : span.end].strip("`")
    opens_again = inside[-1:] in (" ", "\n", "(", "~") and inside[:1].strip()
    splits_comment = inside.count("<!--") > inside.count("-->") or re.search(r"\s%", inside)
    is_quote = _QUOTATION.match(text, span.start, span.end)
    follows_letter = text[span.start - 1 : span.start].isalpha()
    return not (follows_letter or (is_quote and (opens_again or splits_comment)) or (opens_again and "-->" in inside))
