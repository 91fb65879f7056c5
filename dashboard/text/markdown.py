"""Set Markdown with mathematics as HTML that runs no script and fetches nothing."""

import base64
import re
from collections.abc import Callable, Iterator
from functools import cache
from itertools import pairwise
from typing import Any
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.common.utils import escapeHtml
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

from . import formula

MOST_DEPTH = 12  # a list takes two levels
LONGEST_PARAGRAPH = 5_000  # characters; the parser's time can grow as their square

_IMAGE_TYPES = {
    rb"\x89PNG": "png",
    rb"\xff\xd8\xff": "jpeg",
    rb"GIF8": "gif",
    rb"RIFF....WEBP": "webp",
    rb"[^\0]{0,2000}<svg": "svg+xml",  # in an <img> it can neither run script nor fetch
}
_LONE_DOLLAR = re.compile(r"(?<![\d$])(?<!\d )\$(?! ?\d)|\$.*[_^\\]")  # a price is no formula

ReadFile = Callable[[str], bytes]


class MarkdownError(ValueError):
    """The arguments are the line, counted from 0 in the text that was given, and what is wrong on it."""


def headings(text: str) -> Iterator[tuple[int, str, int, int]]:
    """For each heading of `text` outside a list or a quotation: its level, its words, its line and the next line."""
    for paragraph in re.finditer(r"(?:^[^\S\n]*\S.*\n?)+", text, re.MULTILINE):
        longest = max(re.split(r"\n(?=#|[-*+] |\d+\. )", paragraph[0]), key=len)
        if len(longest) > LONGEST_PARAGRAPH:
            problem = f"a paragraph may have at most {LONGEST_PARAGRAPH:,} characters, not {len(longest):,}"
            raise MarkdownError(text.count("\n", 0, paragraph.start()), problem)
    tokens: list[Token] = []
    _parser().block.parse(text, _parser(), {}, tokens)
    for token, following in pairwise(tokens):
        if token.type == "heading_open" and not token.level and token.map:
            yield int(token.tag[1]), following.content, token.map[0], token.map[1]


def html(text: str, read_file: ReadFile | None = None, *, inline: bool = False) -> str:
    """`text` as paragraphs, or with `inline` as part of one. `read_file` gives an image's bytes, or a ValueError."""
    parser = _parser()
    tokens = parser.parseInline(text) if inline else parser.parse(text)
    for block in tokens:
        line = block.map[0] if block.map else 0
        for token in [block, *(block.children or [])]:
            try:
                _prepare(token, read_file)
            except ValueError as error:
                raise MarkdownError(line, str(error)) from error
            if token is not block:
                line += token.content.count("\n") + token.type.endswith("break")
    return parser.renderer.render(tokens, parser.options, {})


def literal_html(text: str) -> str:
    """`text` exactly as typed, with a paragraph for each part between blank lines."""
    return "".join(f"<p>{escapeHtml(paragraph)}</p>" for paragraph in text.split("\n\n") if paragraph)


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": False, "maxNesting": 2 * MOST_DEPTH})
    parser.enable(["table", "strikethrough"]).disable("text_join")  # so that \$ can be told from $
    parser.use(dollarmath_plugin, allow_labels=False, allow_digits=False, double_inline=True)
    # Any other scheme leaves the link as text. An image's address is checked when its file is read.
    parser.validateLink = lambda url: not re.match(r"(?!https?:|mailto:)[^/?#]*:", url.strip(), re.IGNORECASE)  # type: ignore[method-assign]

    def escaped(_renderer: Any, tokens: list[Token], index: int, *_rest: Any) -> str:
        return escapeHtml(tokens[index].content)

    parser.add_render_rule("text_special", escaped)
    return parser


def _prepare(token: Token, read_file: ReadFile | None) -> None:
    if token.level > MOST_DEPTH:
        raise ValueError(f"lists, quotations and emphasis may nest at most {MOST_DEPTH // 2} deep")
    if token.type.startswith("math"):
        token.content = _formula(token.content.strip(), display=token.type != "math_inline")
        token.type = "html_inline"
    elif token.type == "text" and _LONE_DOLLAR.search(token.content):
        raise ValueError(r"a formula's $ has no partner here; write \$ for a dollar sign")
    elif token.type == "image":
        token.attrs["src"] = _image(unquote(str(token.attrs["src"])), read_file)
    elif token.type == "link_open":
        token.attrs |= {"target": "_blank", "rel": "noopener noreferrer"}
    elif token.tag in ("h1", "h2"):  # those are the page's and the scene's
        token.tag = "h3"


def _formula(source: str, *, display: bool) -> str:
    try:
        return formula.typeset(source, display=display).html
    except ValueError as error:
        shown = " ".join(source.split())
        raise ValueError(f"the formula “{shown[:40]}{'…' * (len(shown) > 40)}” cannot be set: {error}") from error


def _image(name: str, read_file: ReadFile | None) -> str:
    if not read_file or re.match(r"[a-z]+:|//", name, re.IGNORECASE):
        raise ValueError(f"the image “{name[:60]}” would need the network; save it in the talk's folder")
    data = read_file(name)
    kind = next((kind for start, kind in _IMAGE_TYPES.items() if re.match(start, data, re.DOTALL)), None)
    if not kind:
        raise ValueError(f"“{name}” is not a PNG, JPEG, GIF, WebP or SVG image")
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"
