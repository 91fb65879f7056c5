"""Leave out the slides that are marked hidden, with all that is on them."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate

from markdown_it.token import Token

from ..findings import Findings
from ..markdown import Document, Tokens, line_of
from ..markdown.blocks import HIDES
from ..markdown.divisions import macros_of, section_at, starts_scene

_INVISIBLE = r"""visibility\s*[=:]\s*["'“]?hidden\b"""
_ATTRIBUTE = re.compile(rf"\{{(?:.*\s)?(?:(?:data-)?{_INVISIBLE}|\.(?:content-)?hidden(?=[\s}}])).*\}}[\s#]*$")
_SECTION = re.compile(rf"(?m)^<section\b[^<>]*{_INVISIBLE}")
_COMMENT = re.compile(rf"(?m)\.slide:[^<>]*{_INVISIBLE}|^\s*_?{HIDES}")
_KEYS = re.compile(rf"(?:[\w-][\w -]*:.*\n\s*)*{HIDES}")
_FRONT = re.compile(rf"(?m)^(?!exclude){HIDES}")  # remark's would hide only the settings themselves


def leave_out(document: Document, findings: Findings) -> None:
    """Put a token "hidden" in place of each such slide of `document`. Only its macros stay, for the other slides."""
    tokens, shown, position, lines = document.tokens, Tokens(), 0, set[int]()
    slides = _Slides(document, findings)
    for start, stop in sorted(slides.hidden()):
        if stop <= max(start, position):
            continue
        start, after_rule = max(start, position), start > position and tokens[start - 1].type == "hr"
        # The notes above its heading are its own, unless a title scene takes them.
        first = line_of(tokens[start - after_rule]) if start else 0
        if start == 1 and tokens[0].type == "front_matter" and "title" not in document.front:
            first = (tokens[0].map or [first])[-1]
        last = next((line_of(tokens[one]) for one in range(stop, len(tokens)) if tokens[one].map), len(document.lines))
        shown += tokens[position : start - (after_rule and not document.slides)]
        shown += [Token("hidden", "", 0, map=[first, last])] * (not slides.depths[start] and document.slides)
        shown += macros_of(tokens[start:stop])
        document.hide(first, last)
        lines.update(range(first, last))
        position = stop
    document.tokens = shown + tokens[position:]
    document.notes = [note for note in document.notes if note[0] not in lines]
    # Footnotes often stand at the file's end, on whichever slide. Only those that a hidden slide cites are its own.
    cited = "\n".join(document.hidden.values())
    document.footnotes = [one for one in document.footnotes if one[0] not in lines or f"[^{one[1]}]" not in cited]
    for again in document.env.get("duplicate_refs", ()):  # of two addresses for one link, Markdown keeps the first
        if document.env["references"][again["label"]]["map"][0] in lines:
            document.env["references"][again["label"]] = again


class _Slides:
    """Finds how far each hidden slide reaches, as the indices of its first token and of the one after its last."""

    def __init__(self, document: Document, findings: Findings) -> None:
        self._document, self._findings, self._tokens = document, findings, document.tokens
        self.depths = [0, *accumulate(token.nesting for token in self._tokens)]
        outermost = [one for one, token in enumerate(self._tokens) if not self.depths[one] and token.map]
        self._first = int(bool(self._tokens) and self._tokens[0].type == "front_matter")
        self._rules = [one for one in outermost if self._tokens[one].type == "hr"]
        # Rules alone part the slides, unless they are just a few strays among the headings.
        self._starts = self._rules
        if 2 * len(self._rules) < max(sum(self._tokens[one].tag == "h1" for one in outermost), 1):
            scenes = (one for one in outermost if starts_scene(self._tokens, one, document.slides))
            self._starts = sorted({*self._rules, *scenes})

    def hidden(self) -> Iterator[tuple[int, int]]:
        """Each, in no order. They may overlap."""
        tokens, lines = self._tokens, [line_of(self._tokens[one]) for one in self._starts]
        if any(str(self._document.front.get(key)).lower() == "true" for key in ("hide", "disabled")):
            yield self._up_to(self._starts, self._first, self._first - bool(self._rules))
        marks = [line for line, words in self._document.settings if _COMMENT.search(words)]
        for index, token in enumerate(tokens):
            before = tokens[index - 1] if index > self._first else Token("hr", "hr", 0)
            words = tokens[index + 1].content if token.type in ("paragraph_open", "heading_open") else ""
            is_keys = not token.markup.startswith("#") and _KEYS.match(words)
            is_yaml = token.type == "fence" and token.info.strip() in ("yaml", "yml") and _FRONT.search(token.content)
            is_slidev = token.type == "hr" and _FRONT.search(token.content)
            if token.type == "heading_open" and _ATTRIBUTE.search(words):
                yield self._under(index, is_section=token.tag == "h1")
            elif is_keys and before.type == "heading_close":
                yield self._under(index - 3, is_section=False)
            elif is_slidev or ((is_keys or is_yaml) and before.type == "hr" and not self.depths[index]):
                yield self._up_to(self._rules, index, index)
            elif _SECTION.search(words):
                marks.append(line_of(token))
        for line in marks:
            # A mark that stands apart from the words above it, and on top of a heading, is that heading's.
            line += line + 1 in lines and not self._document.lines[line - 1].strip() and self._starts != self._rules
            start = self._starts[place - 1] if (place := bisect_right(lines, line)) else self._first
            start += start in self._starts and tokens[start].type == "hr" and self._starts != self._rules
            yield self._up_to(self._starts, start, start - (not place and bool(self._rules)))

    def _up_to(self, starts: list[int], start: int, past: int) -> tuple[int, int]:
        """From `start` to the first of `starts` that is beyond `past`."""
        stop = starts[place] if (place := bisect_right(starts, past)) < len(starts) else len(self._tokens)
        titles = [token for token in self._tokens[start:stop] if (token.type, token.tag) == ("heading_open", "h1")]
        if len(titles) > 1:
            self._findings.warn(line_of(titles[1]), "this heading is on a hidden slide, which runs to the next ---")
        return start, stop

    def _under(self, start: int, *, is_section: bool) -> tuple[int, int]:
        """A heading with all that is under it. A rule ends that, unless the heading is a whole section's."""
        tokens, depth, has_question = self._tokens, self.depths[start], False
        is_scene = starts_scene(tokens, start, True)
        for index in range(start, len(tokens)):
            token, section = tokens[index], section_at(tokens, index)
            has_question = has_question or section == "question"
            if index == start or self.depths[index] > depth:
                continue
            is_part = section and (is_scene or (has_question and section == "answer"))
            is_peer = token.type == "heading_open" and token.tag <= tokens[start].tag and not is_part
            if token.nesting < 0 or is_peer or (token.type == "hr" and not is_section):
                return start, index
        return start, len(tokens)
