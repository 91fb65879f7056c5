"""Keep punctuation with its formula. A browser may break a line on either side of any picture, as a formula is."""

import re

from markdown_it.token import Token

_BEFORE = re.compile(r"""[(\[{“‘«"']+\Z""")
_AFTER = re.compile(r"""(?:[ \xa0]*[.,;:!?…»](?!\w)|[)\]}”"]|['’]s?(?!\w)|[-–—]+)+""")
_STOP = re.compile(r"\s*([.,;:!?]+)(?!\S)")
# A stop goes on the last line of these, and after any other environment, such as a matrix.
_LAST_LINE = re.compile(
    r"(\s*\\\\)?(\s*\\end\s*\{(equation|align(at|ed)?|flalign|gather(ed)?|multline|eqnarray|split)\*?\})*\s*\Z"
)


def with_formulas(tokens: list[Token]) -> list[Token]:
    """The `tokens` of a paragraph, with a display's stop inside it, and a <span> round a formula and its marks."""
    tokens = list(tokens)
    for at in reversed(range(len(tokens))):
        if tokens[at].type == "display":
            _take_stop(tokens, at)
        elif tokens[at].type == "formula":
            _wrap(tokens, at)
    return tokens


def _take_stop(tokens: list[Token], at: int) -> None:
    after = at + 1 + (at + 2 < len(tokens) and tokens[at + 1].type == "softbreak")
    if stop := _cut(tokens, after, _STOP).strip():
        source = tokens[at].content
        end = re.search(_LAST_LINE, source)
        assert end
        # On a line of its own, in case that one ends in a comment.
        tokens[at] = tokens[at].copy(content=f"{source[: end.start()]}\n{stop}{source[end.start() :]}")


def _wrap(tokens: list[Token], at: int) -> None:
    """As in print, a stop after a formula in italic or bold takes that style."""
    after, notes = at + 1, list[Token]()
    while after < len(tokens) and tokens[after].nesting < 0:
        after += 1
    if after < len(tokens) and tokens[after].type in ("footnote", "footnote_ref"):
        notes.append(tokens.pop(after))
    closing = _cut(tokens, after, _AFTER)
    opening = _cut(tokens, at - 1, _BEFORE) if at else ""
    if opening or closing or notes:
        level = tokens[at].level
        tokens[at : at + 1] = [
            Token("unbroken_open", "span", 1, attrs={"class": "unbroken"}, level=level),
            Token("text", "", 0, content=opening, level=level),
            tokens[at],
            *notes,
            Token("text", "", 0, content=closing, level=level),
            Token("unbroken_close", "span", -1, level=level),
        ]


def _cut(tokens: list[Token], at: int, marks: re.Pattern[str]) -> str:
    """Take the `marks` off their end of the token `at`, if that is text."""
    text = tokens[at].content if at < len(tokens) and tokens[at].type == "text" else ""
    if not (found := marks.search(text) if marks is _BEFORE else marks.match(text)):
        return ""
    tokens[at] = tokens[at].copy(content=text[: found.start()] + text[found.end() :])
    return found[0]
