r"""Pair the marks that start and end a division, such as `::: notes` or `\begin{theorem}`."""

import re
from collections import Counter
from dataclasses import dataclass

from markdown_it.token import Token

from ..findings import Findings, quoted
from .blocks import THEOREMS
from .spans import definitions_in

SECTIONS = {"try": "task", "question": "question", "answer": "answer"}

_DEEPEST = 20
_HIDDEN = ("hidden", "content-hidden")  # Quarto's way to define macros
_NOTES = ("notes", "note", "speaker-notes", "speaker-note", *_HIDDEN)
# Quarto shows these in another format or to another audience, if at all.
_NOT_HERE = re.compile(
    r"""visibility=["']?hidden|content-visible.*(when-(profile|meta|format=(?!["']?(html|revealjs)))"""
    r"""|unless-format=["']?(html|revealjs))"""
)
_ATTRIBUTES = re.compile(r'\s*\{(?:\s*(?:[.#][\w:-]+|-|[\w-]+=(?:"[^"]*"|[^\s}]+))(?=[\s}]))+\s*\}$')


def without_attributes(heading: str) -> str:
    """The words of a `heading`, less what Pandoc allows after them, such as {.smaller}."""
    found = _ATTRIBUTES.search(heading)
    return heading[: found.start()] if found and re.search(r'[.#"]|\{-\}|\w\w=', found[0]) else heading


def section_at(tokens: list[Token], index: int) -> str | None:
    """The field of a scene that the heading at `index` starts, if it is one such as ## Question."""
    if (tokens[index].type, tokens[index].tag) != ("heading_open", "h2"):
        return None
    return SECTIONS.get(without_attributes(tokens[index + 1].content).lower().rstrip(": "))


def starts_scene(tokens: list[Token], index: int, slides: bool) -> bool:
    """Whether the token at `index` parts two scenes, if nothing encloses it."""
    token = tokens[index]
    if token.type == "heading_open":
        return token.tag == "h1" or (slides and token.tag == "h2" and not section_at(tokens, index))
    return slides and token.type == "hr"


@dataclass
class _Open:
    start: Token
    end: int | None
    """The index of its closing mark, if it has one."""


def paired(tokens: list[Token], lines: list[str], findings: Findings, slides: bool) -> list[Token]:
    """`tokens` with well nested "div_open" and "div_close" for their marks, and a "note" for each block of notes.

    A division that is not closed ends with its scene, with a warning.
    """
    tokens = _with_notes(tokens, lines, findings, slides)
    ends, result, index = _ends(tokens), list[Token](), 0
    stack: list[_Open] = []

    def is_over(division: _Open, index: int) -> bool:
        if index == len(tokens) or tokens[index].level < division.start.level:
            return True
        if division.end is not None and index > division.end:  # it was closed inside a list
            return tokens[index].level == division.start.level and tokens[index].nesting >= 0
        return not tokens[index].level and starts_scene(tokens, index, slides and division.end is None)

    while True:
        is_section = index < len(tokens) and not tokens[index].level and section_at(tokens, index)
        while stack and (is_section or any(is_over(one, index) for one in stack)):
            if (division := stack.pop()).end is None or division.end > index:
                _warn_unclosed(division.start, lines, findings)
            end = tokens[division.end].map if division.end is not None and division.end < index else None
            result.append(Token("div_close", "div", -1, map=end, block=True))
        if index == len(tokens):
            return result
        token, index = tokens[index], index + 1
        if token.type == "div_start" and len(stack) == _DEEPEST:  # the writer refuses these long before
            continue
        elif token.type == "div_start":
            stack.append(_Open(token, ends.get(index - 1)))
            meta = dict(zip(("kind", "name", "label"), _kind(token), strict=True))
            result.append(token.copy(type="div_open", tag="div", nesting=1, meta=meta))
        elif token.type != "div_end":
            result.append(token)
        elif not any(one.end == index - 1 for one in stack):
            findings.warn(_line(token), f"{quoted(lines[_line(token)])} closes nothing, and is left out")


def macros_of(tokens: list[Token]) -> list[Token]:
    """A token for each definition in `tokens`. These are not shown, but what is shown may need their macros."""
    return [
        Token("definitions", "", 0, map=[_line(token) + below, _line(token) + below + 1], content=text, block=True)
        for token in tokens
        if token.type in ("inline", "definitions")
        for below, text in definitions_in(token.content)
    ]


def _with_notes(tokens: list[Token], lines: list[str], findings: Findings, slides: bool) -> list[Token]:
    """`tokens` with a "note" for each block of notes. Its `info` is "hidden" if it is meant to define macros."""
    ends, result, index = _ends(tokens), list[Token](), 0
    starts = {end: start for start, end in ends.items()}
    noted = {one for start, end in ends.items() if _kind(tokens[start])[0] in _NOTES for one in range(start, end)}
    tags = Counter(
        token.tag for one, token in enumerate(tokens) if not (token.level or token.nesting < 0 or one in noted)
    )
    while index < len(tokens):
        token, first, index = tokens[index], index, index + 1
        follows, kind = token.type == "notes_follow", _kind(token)[0] if token.type == "div_start" else ""
        if not (follows or kind in _NOTES):
            result.append(token)
            continue
        # One stray rule does not let “Note:” take in the slides that follow.
        has_rules = slides and tags["hr"] and (token.markup == "???" or 2 * tags["hr"] + 1 >= tags["h1"] + tags["h2"])
        end, level, closers = ends.get(first), token.level, list[Token]()
        while index < len(tokens):
            one = tokens[index]
            if end is not None:
                is_over = index > end and one.level <= level and (one.nesting >= 0 or one.level < level)
            else:
                is_over = not one.level and (
                    (follows and one.type == "hr")
                    or (not (follows and has_rules) and starts_scene(tokens, index, slides))
                )
            if is_over:
                break
            if one.level < level or starts.get(index, first) < first:  # it ends what was open before the notes
                level = min(level, one.level)
                closers.append(one.copy(level=level))
            index += 1
        inside, start = tokens[first:index], _line(token)
        macros = macros_of(inside)
        if follows and (heading := next((one for one in inside if one.tag in ("h1", "h2")), None)):
            findings.warn(_line(heading), f"this heading follows {token.markup}, so it is hidden with the notes")
        elif not follows and end is None:
            _warn_unclosed(token, lines, findings)
        if kind not in ("", "notes") and not macros:
            findings.warn(start, f"“::: {kind}” is taken for “::: notes”, and is hidden")
        if end is None:
            stop = _line(tokens[index]) if index < len(tokens) else len(lines)
        else:
            stop = max(one.map[1] for one in inside if one.map)
        words = "\n".join([token.content if follows else _kind(token)[1], *lines[start + 1 : stop - (end is not None)]])
        info = "hidden" if kind in _HIDDEN else ""
        note = Token("note", "", 0, map=[start, stop], content=words, info=info, level=token.level)
        result += [*(one.copy(level=token.level) for one in macros), note, *closers]
        if follows and not token.level:
            result += _uncited_footnotes(inside, words)
    return result


def _uncited_footnotes(tokens: list[Token], words: str) -> list[Token]:
    """Those that stand among notes, as at a file's end, but that the notes' `words` do not cite."""
    found, is_uncited = [], False
    for token in tokens:
        if token.type == "footnote_reference_open" and not token.level:
            is_uncited = words.count(f"[^{token.meta['label']}]") == 1
        found += [token] * is_uncited
        is_uncited = is_uncited and (token.type, token.level) != ("footnote_reference_close", 0)
    return found


def _warn_unclosed(start: Token, lines: list[str], findings: Findings) -> None:
    closer = start.markup if start.markup == ":::" else rf"\end{{{start.markup}}}"
    findings.warn(
        _line(start), f"{quoted(lines[_line(start)])} has no {closer} in its scene, so it ends with the scene"
    )


def _line(token: Token) -> int:
    return token.map[0] if token.map else 0


def _ends(tokens: list[Token]) -> dict[int, int]:
    """For the index of each starting mark that has an ending one, the index of that."""
    waiting: dict[str, list[int]] = {}
    ends = {}
    for index, token in enumerate(tokens):
        if token.type == "div_start":
            waiting.setdefault(token.markup, []).append(index)
        elif token.type == "div_end" and waiting.get(token.markup):
            ends[waiting[token.markup].pop()] = index
    return ends


def _kind(start: Token) -> tuple[str, str, str]:
    """The kind of a division, its name and its label, as Pandoc, Quarto or LaTeX write them."""
    if start.markup != ":::":
        return start.markup, start.content[1:-1], ""
    if _NOT_HERE.search(start.content):
        return "hidden", "", ""
    if not start.content.startswith("{"):
        kind, name = re.fullmatch(r"(\w[\w-]*|\S*)\s*(.*)", start.content).groups()  # type: ignore[union-attr]
        return kind.lower(), name[1:-1] if name[:1] + name[-1:] in ("()", "[]", '""') else name, ""
    name, label = (
        found[1] if (found := re.search(pattern, start.content)) else ""
        for pattern in (r'(?:name|title)="(.*?)"', r"(?<![^\s{])#([\w:-]+)")
    )
    kinds = [*re.findall(r"(?<![^\s{])\.?([a-z][\w-]*)(?![^\s}])", start.content.lower()), label.partition("-")[0]]
    return next((kind for kind in kinds if kind in (*_NOTES, "incremental", *THEOREMS)), kinds[0]), name, label
