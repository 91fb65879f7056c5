r"""Pair the marks that start and end a division, such as `::: notes` or `\begin{theorem}`."""

import re
from dataclasses import dataclass

from markdown_it.token import Token

from ..findings import Findings, quoted
from .blocks import THEOREMS

SECTIONS = {"try": "task", "question": "question", "answer": "answer"}

_DEEPEST = 20
_NOTES = ("notes", "note", "speaker-notes", "hidden", "content-hidden")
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
    ends, result, index = _ends(tokens), list[Token](), 0
    stack: list[_Open] = []
    has_rules = slides and any(token.type == "hr" and not token.level for token in tokens)

    def is_over(division: _Open, index: int) -> bool:
        if index == len(tokens) or tokens[index].level < division.start.level:
            return True
        if division.end is not None and index > division.end:  # it was closed inside a list
            return tokens[index].level == division.start.level and tokens[index].nesting >= 0
        if division.start.type == "notes_follow" and (has_rules or tokens[index].type == "hr"):
            return tokens[index].type == "hr" and not tokens[index].level
        return not tokens[index].level and starts_scene(tokens, index, slides and division.end is None)

    def warn_unless_closed(division: _Open, index: int) -> None:
        mark, line = division.start.markup, _line(division.start)
        if division.end is None or division.end > index:
            closer = mark if mark == ":::" else rf"\end{{{mark}}}"
            findings.warn(line, f"{quoted(lines[line])} has no {closer} in its scene, so it ends with the scene")

    while True:
        is_section = index < len(tokens) and not tokens[index].level and section_at(tokens, index)
        while stack and (is_section or any(is_over(one, index) for one in stack)):
            warn_unless_closed(division := stack.pop(), index)
            end = tokens[division.end].map if division.end is not None and division.end < index else None
            result.append(Token("div_close", "div", -1, map=end, block=True))
        if index == len(tokens):
            return result
        token, index = tokens[index], index + 1
        if token.type == "notes_follow" or (token.type == "div_start" and _kind(token)[0] in _NOTES):
            note, first = _Open(token, ends.get(index - 1)), index - 1
            while not is_over(note, index):
                index += 1
            macros = [one for one in tokens[first:index] if one.type == "definitions"]  # Quarto's way to define them
            result += macros
            if token.type == "div_start":
                warn_unless_closed(note, index)
                if (kind := _kind(token)[0]) != "notes" and not macros:
                    findings.warn(_line(token), f"“::: {kind}” is taken for “::: notes”, and is hidden")
            elif hidden := next((one for one in tokens[first:index] if one.tag in ("h1", "h2")), None):
                findings.warn(_line(hidden), "this heading follows ???, so it is hidden with the notes")
            last = max((one.map[1] for one in tokens[first:index] if one.map), default=0)
            words = lines[_line(token) + 1 : last - (note.end is not None and note.end < index)]
            result.append(Token("note", "", 0, map=[_line(token), last], content="\n".join(words), level=token.level))
        elif token.type == "div_start" and len(stack) == _DEEPEST:  # the writer refuses these long before
            continue
        elif token.type == "div_start":
            stack.append(_Open(token, ends.get(index - 1)))
            meta = dict(zip(("kind", "name", "label"), _kind(token), strict=True))
            result.append(token.copy(type="div_open", tag="div", nesting=1, meta=meta))
        elif token.type != "div_end":
            result.append(token)
        elif not any(one.end == index - 1 for one in stack):
            findings.warn(_line(token), f"{quoted(lines[_line(token)])} closes nothing, and is left out")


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
    if not start.content.startswith("{"):
        kind, name = re.fullmatch(r"(\w[\w-]*|\S*)\s*(.*)", start.content).groups()  # type: ignore[union-attr]
        return kind.lower(), name[1:-1] if name[:1] + name[-1:] in ("()", "[]", '""') else name, ""
    name, label = (
        found[1] if (found := re.search(pattern, start.content)) else ""
        for pattern in (r'(?:name|title)="(.*?)"', r"(?<![^\s{])#([\w:-]+)")
    )
    kinds = [*re.findall(r"(?<![^\s{])\.?([a-z][\w-]*)(?![^\s}])", start.content.lower()), label.partition("-")[0]]
    return next((kind for kind in kinds if kind in (*_NOTES, "incremental", *THEOREMS)), kinds[0]), name, label
