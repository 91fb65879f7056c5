"""Set blocks as HTML: theorems, figures, footnotes and pauses here, and the rest by markdown-it."""

import re
from collections.abc import Callable
from contextlib import suppress
from html import escape
from urllib.parse import unquote

from markdown_it.renderer import RendererHTML
from markdown_it.token import Token

from .. import punctuation
from ..findings import Findings, quoted
from ..images import Published, kind_of, published
from . import images, prose
from .document import MOST_LEVELS, Document, Tokens, inline_token, line_of, parser
from .maths import Maths
from .spans import LONGEST, without

ReadFile = Callable[[str], bytes]

_RENDERER = RendererHTML()
_UNSEEN = ("bullet_list_open", "ordered_list_open", "definitions", "pause")  # no pause ends on one of these


class Writer:
    """Sets the blocks of one `document`, in their order. `read_file` gives an image's bytes, or a ValueError."""

    def __init__(
        self,
        document: Document,
        findings: Findings,
        read_file: ReadFile | None = None,
        known: dict[str, str] | None = None,
    ) -> None:
        self.maths = Maths(findings, known or {})
        self.images: dict[str, str] = {}
        """The data of each image so far, by the digest that its <img> has."""
        self.pauses = 0
        """How many the latest blocks had. What follows the k-th has `data-pause="k"`."""
        self.unused_footnotes = {line: label for line, label, _tokens in document.footnotes}
        self._document, self._findings, self._read_file = document, findings, read_file
        self._published: dict[bytes, Published | None] = {}
        self._theorem_number = ""
        self._may_pause = self._pause_due = False
        self._footnotes: dict[int, int] = {}
        self._waiting: list[tuple[int, str, Tokens]] = []

    def start_scene(self) -> None:
        """Count footnotes from 1 again."""
        self._footnotes = {}

    def html(self, tokens: Tokens, *, may_pause: bool = False) -> str:
        """The blocks `tokens`. Their footnotes wait for `footnotes`."""
        self.pauses, self._may_pause, self._pause_due = 0, may_pause, False
        return self._blocks(tokens)

    def words(self, text: str, line: int) -> str:
        """`text`, which stands on `line`, as part of a paragraph."""
        return self.html([inline_token(text, line)])

    def footnotes(self) -> str:
        """Those that have been referred to since this was last called."""
        items = []
        while self._waiting:
            number, paused, tokens = self._waiting.pop(0)
            items.append(f'<li value="{number}"{paused}>{self.html(tokens)}</li>')
        return f'<ol class="footnotes">{"".join(items)}</ol>' if items else ""

    def _blocks(self, tokens: Tokens) -> str:
        pieces, within = [], list[Token]()
        for index, token in enumerate(tokens):
            line = line_of(token)
            is_incremental = token.type == "list_item_open" and len(within) > 1 and _kind(within[-2]) == "incremental"
            if token.type == "pause" or is_incremental:
                self._pause(line)
            if token.nesting < 0:
                opener = within.pop()
                self._theorem_number = "" if opener.type == "div_open" else self._theorem_number
                token = token.copy(tag=opener.tag, hidden=opener.hidden)
            elif token.type == "inline":
                pieces.append(self._inline(token, within))
            elif token.type == "definitions":
                self.maths.define(token.content, line)
            elif token.type != "pause":
                token = self._opened(tokens, index)
                within += [token] * token.nesting
                if len(within) == MOST_LEVELS:
                    self._findings.mistake(line, "lists, quotations and theorems may nest at most 6 deep")
            if token.type not in ("inline", "definitions", "pause"):
                pieces.append(_RENDERER.render([token], parser().options, {}).rstrip() + "\n" * (token.nesting < 0))
            if token.type == "div_open":
                pieces.append(self._division_head(token, tokens[index + 1 : index + 3]))
        return re.sub(r"<p[^>]*>\s*</p>\n?", "", "".join(pieces))

    def _opened(self, tokens: Tokens, index: int) -> Token:
        """The token that starts a block, with the tag and the attributes that it has on the page."""
        token = tokens[index].copy(attrs=dict(tokens[index].attrs), info="")
        if token.type == "div_open" and (title := self.maths.theorems.get(_kind(token))):
            token.attrs["class"] = "proof" if title in ("Proof", "Solution") else "theorem"
        elif token.type in ("div_open", *_UNSEEN):
            return token
        if token.tag in ("h1", "h2"):  # those are the page's and the scene's
            token.tag = "h3"
        if token.type == "paragraph_open" and [one.type for one in self._parsed(tokens[index + 1])] == ["image"]:
            token.tag, token.hidden = "figure", False
        if not token.hidden:
            self._take_pause()
        elif self._pause_due or self.pauses:  # words in a tight list have no element to be hidden with
            token.tag, token.hidden = "span", False
            self._take_pause()
        token.attrs |= {"data-pause": self.pauses} if self.pauses else {}
        return token

    def _pause(self, line: int) -> None:
        self._pause_due = self._may_pause
        if not self._may_pause:
            self._findings.warn(line, "a pause belongs in a scene's text, and is passed over here")

    def _take_pause(self) -> None:
        self.pauses, self._pause_due = self.pauses + self._pause_due, False

    @property
    def _paused(self) -> str:
        return f' data-pause="{self.pauses}"' if self.pauses else ""

    def _division_head(self, token: Token, following: Tokens) -> str:
        kind, name, label, line = _kind(token), token.meta["name"], token.meta["label"], line_of(token)
        if not (title := self.maths.theorems.get(kind)):
            if kind not in ("incremental", "nonincremental"):
                self._findings.warn(
                    line, f"{quoted(f'::: {token.content}')} is not set; what it holds is shown as usual"
                )
            return f"<p><b>{escape(name)}</b></p>" if name and kind != "incremental" else ""
        # Only one that can be referred to needs a number.
        if label or any("\\label" in without(one.content, "display") for one in following):
            self._theorem_number = self.maths.next_number(title)
            title = f"{title} {self._theorem_number}"
        if label:
            self.maths.label(label, self._theorem_number, line)
        name = name and self._inline(inline_token(name, line), [])
        if name and title == "Proof":  # as in LaTeX, its name takes the place of that word
            return f'<p class="name"><b>{name if name.startswith(("Proof", "Sketch")) else f"Proof ({name})"}</b></p>'
        return f'<p class="name"><b>{escape(title)}</b>{f" ({name})" if name else ""}</p>'

    def _parsed(self, token: Token) -> Tokens:
        if token.children is None or not token.meta.get("parsed"):
            token.children, token.meta = [], {"parsed": True}
            if len(token.content) > LONGEST:
                problem = f"a paragraph may have at most {LONGEST:,} characters, not {len(token.content):,}"
                self._findings.mistake(line_of(token), problem)
            else:
                parser().inline.parse(token.content, parser(), self._document.env, token.children)
                prose.check(token.content, line_of(token), self._findings)
        return token.children

    def _inline(self, token: Token, within: Tokens) -> str:
        start = line = line_of(token)
        pieces, opened = [], 0
        for child in punctuation.with_formulas(self._parsed(token)):
            line = start + child.meta["line"] if "line" in child.meta else line
            if child.level > MOST_LEVELS:
                self._findings.mistake(line, f"emphasis and links may nest at most {MOST_LEVELS} deep")
            if self._pause_due and not (child.level or child.nesting < 0 or child.type in ("pause", "softbreak")):
                self._take_pause()
                pieces.append(f"<span{self._paused}>")
                opened += 1
            pieces.append(self._piece(child, line))
            line += child.type.endswith("break") + child.markup.count("\n")
            if child.type == "image" and within and within[-1].tag == "figure":
                caption = self._inline(inline_token(images.caption_of(child.content), line), [])
                pieces.append(f"<figcaption>{caption}</figcaption>" if caption and "<img" in pieces[-1] else "")
        return "".join(pieces) + "</span>" * opened

    def _piece(self, token: Token, line: int) -> str:
        match token.type:
            case "formula" | "display":
                return self.maths.html(token.content, line, display=token.type == "display")
            case "definition":
                self.maths.define(token.content, line)
            case "unclosed":
                return self._unclosed(token.markup, line)
            case "pause":
                self._pause(line)
            case "label" if self._theorem_number:
                self.maths.label(token.content, self._theorem_number, line)
            case "label":
                self._findings.warn(line, f"the label {quoted(token.content)} is in no equation and starts no theorem")
            case "ref" | "eqref":
                return self._inline(inline_token(self.maths.reference(token.type, token.content, line), line), [])
            case "cite":
                self._findings.warn(
                    line, rf"\cite has no bibliography here, so it shows {quoted(f'[{token.content}]')}"
                )
                return escape(f"[{token.content}]")
            case "footnote" | "footnote_ref":
                return self._footnote(token, line)
            case "image":
                return self._image(token, line)
            case "text_special":
                return escape(token.content, quote=False)
            case _:
                if token.type == "link_open":
                    token.attrs |= {"target": "_blank", "rel": "noopener noreferrer"}
                return _RENDERER.renderInline([token], parser().options, {})
        return ""

    def _unclosed(self, mark: str, line: int) -> str:
        if mark in ("\\(", "\\["):  # in Markdown alone, it is only a bracket
            self._findings.warn(line, f"{mark} has no partner, so it starts no formula and shows as {mark[1]}")
        elif mark.startswith("$"):
            dollars = "$$" if mark.startswith("$$") else "$"
            self._findings.mistake(line, rf"a formula's {dollars} has no partner here; write \$ for a dollar sign")
        elif mark.startswith("\\begin"):
            self._findings.mistake(line, f"{mark} has no {mark.replace('begin', 'end')} in its scene")
        else:
            self.maths.refuse_definition(mark, line)
        return escape(mark[1:])

    def _footnote(self, token: Token, line: int) -> str:
        place, tokens = -1 - len(self._footnotes), [inline_token(token.content, line)]
        if token.type == "footnote_ref":
            # Each slide may have its own [^1], so the next one down counts.
            named = [one for one in self._document.footnotes if one[1] == token.meta["label"]]
            if not named:
                typed = f"[^{token.meta['label']}]"
                self._findings.warn(
                    line, f"{quoted(typed)} has no line {quoted(f'{typed}: …')}, so it is shown as typed"
                )
                return escape(typed)
            place, _label, tokens = next((one for one in named if one[0] >= line), named[-1])
            self.unused_footnotes.pop(place, None)
        if place not in self._footnotes:
            self._footnotes[place] = len(self._footnotes) + 1
            self._waiting.append((self._footnotes[place], self._paused, tokens))
        return f'<sup class="footnote">{self._footnotes[place]}</sup>'

    def _image(self, token: Token, line: int) -> str:
        address = str(token.attrs["src"])
        name = quoted(unquote(address))
        if not self._read_file or re.match(r"[a-z]{2,}:|//", address, re.IGNORECASE):
            self._findings.warn(line, f"the image {name} would need the network; save it in the talk's folder")
            return escape(images.caption_of(token.content))
        try:
            data = _bytes_at(address, self._read_file)
        except ValueError as error:
            self._findings.mistake(line, str(error))
            return ""
        if not kind_of(data):
            self._findings.mistake(line, f"{name} is not a PNG, JPEG, GIF, WebP or SVG image")
            return ""
        if data not in self._published:
            self._published[data] = published(data)
        if not (image := self._published[data]):
            self._findings.warn(line, f"{name} is cut off or damaged, so it is left out; save it again")
            return escape(images.caption_of(token.content))
        self.images[image.digest] = image.address
        html, remarks = images.tag(image, token.content, token.info)
        for remark in remarks:
            self._findings.warn(line, remark)
        return html


def _bytes_at(address: str, read_file: ReadFile) -> bytes:
    """A query or a fragment, such as ?raw=true, is no part of a name, unless a file is called so."""
    with suppress(ValueError):
        return read_file(unquote(address))
    return read_file(unquote(re.split(r"(?<=.)[?#]", address)[0]))


def _kind(token: Token) -> str:
    return token.meta.get("kind", "")
