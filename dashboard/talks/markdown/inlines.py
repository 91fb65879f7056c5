"""A plugin for markdown-it: formulas, LaTeX's commands for text, dashes, <br> and the size of an image.

Each token of ours has its `meta["line"]`, counted from the start of its paragraph.
"""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from .spans import group_end, span_at

STYLES = {"emph": "em", "textit": "em", "textbf": "strong", "texttt": "code"}
COMMANDS = (*STYLES, "footnote", "label", "ref", "eqref", "cite", "citep", "citet")
"""Those that take one argument."""

_COMMAND = re.compile(rf"\\({'|'.join(COMMANDS)})\s*(\[[^\]]*\])?(?=\{{)")
_PAUSE = re.compile(r"\\pause(?![a-zA-Z])")
_BREAK = re.compile(r"<br\s*/?>[ \t]*\n?", re.IGNORECASE)
_SIZE = re.compile(r"\{([^{}\n]*[=.#][^{}\n]*)\}")
# Not an option such as --seed, and a ~ only between two words, since alone it means "about".
_SIGNS = {
    re.compile(r"(?<!-)---(?!-)"): "—",
    re.compile(r"(?<=[^\s-])--(?![->])|(?<=\s)--(?=\s)"): "–",
    re.compile(r"(?<=[\w.,:}$])~(?=[\w\\$(\[])"): "\N{NO-BREAK SPACE}",
}


def inlines_plugin(md: MarkdownIt) -> None:
    """Add the rules to `md`."""
    for rule in (_span, _command, _sign, _break, _size):
        md.inline.ruler.before("escape", rule.__name__, rule)


def _push(state: StateInline, kind: str, content: str = "") -> Token:
    token = state.push(kind, "", 0)
    token.content, token.meta = content, {"line": state.src.count("\n", 0, state.pos)}
    return token


def _span(state: StateInline, silent: bool) -> bool:
    span = span_at(state.src, state.pos, state.posMax) if state.src[state.pos] in "$\\" else None
    if not span or span.kind == "note":
        return False
    if not silent:
        token = _push(state, span.kind if span.closed else "unclosed", span.content)
        token.markup = state.src[span.start : span.end]
    state.pos = span.end
    return True


def _command(state: StateInline, silent: bool) -> bool:
    if pause := _PAUSE.match(state.src, state.pos):
        if not silent:
            _push(state, "pause")
        state.pos = pause.end()
        return True
    found = _COMMAND.match(state.src, state.pos, state.posMax)
    if not found or not (end := group_end(state.src, found.end(), state.posMax)):
        return False
    if not silent and found[1] in STYLES:
        state.push("style_open", STYLES[found[1]], 1)
        limit, state.pos, state.posMax = state.posMax, found.end() + 1, end - 1
        state.md.inline.tokenize(state)
        state.posMax = limit
        state.push("style_close", STYLES[found[1]], -1)
    elif not silent:
        _push(state, found[1].replace("citep", "cite").replace("citet", "cite"), state.src[found.end() + 1 : end - 1])
    state.pos = end
    return True


def _sign(state: StateInline, silent: bool) -> bool:
    if state.src[state.pos] not in "-~" or re.search(r"://\S*$", state.src[max(state.pos - 300, 0) : state.pos]):
        return False
    for pattern, sign in _SIGNS.items():
        if found := pattern.match(state.src, state.pos, state.posMax):
            state.pending += "" if silent else sign
            state.pos = found.end()
            return True
    return False


def _break(state: StateInline, silent: bool) -> bool:
    if found := _BREAK.match(state.src, state.pos, state.posMax):
        if not silent:
            state.push("hardbreak", "br", 0)
        state.pos = found.end()
    return bool(found)


def _size(state: StateInline, silent: bool) -> bool:
    follows_image = state.tokens and state.tokens[-1].type == "image" and not state.pending
    if silent or not follows_image or not (found := _SIZE.match(state.src, state.pos, state.posMax)):
        return False
    state.tokens[-1].info, state.pos = found[1], found.end()
    return True
