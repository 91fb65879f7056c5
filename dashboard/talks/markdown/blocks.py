"""A plugin for markdown-it: the lines that a talk has besides Markdown's, and paragraphs that know of formulas.

`env` holds the `findings`, and the `keys` that may stand in a scene.
"""

import re
from bisect import bisect_left

import yaml
from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock, table
from markdown_it.token import Token

from .spans import GAP, note_at, spans, without

THEOREMS = {
    name: title
    for title, short in {
        "Theorem": "thm", "Lemma": "lem", "Proposition": "prop prp", "Corollary": "cor", "Example": "exm",
        "Definition": "defn defin def dfn", "Remark": "rem rmk", "Exercise": "exr", "Conjecture": "conj cnj",
        "Hypothesis": "hyp", "Claim": "", "Fact": "", "Assumption": "", "Problem": "", "Solution": "", "Proof": "",
    }.items()
    for name in (title.lower(), *short.split())
}  # fmt: skip

HIDES = r"""(?:hide|hidden|disabled|exclude): *["']?(?i:true|yes)["']? *(?:#.*)?(?![^\n])"""
"""The setting with which Slidev, remark and others hide a slide."""

_MARKS = {
    "pause": re.compile(r"(?:\. \. \.|\\pause)$"),
    "notes_follow": re.compile(r"\?\?\?(?:\s+(?P<info>.*))?$|(?i:notes?):$"),
    "div_end": re.compile(r":{3,}$"),
    "div_start": re.compile(r":{3,}\s*(?P<info>[^\s:].*?)[\s:]*$"),
}
_BEGIN = re.compile(r"\\begin\{(\w+)\*?\}\s*(\[(?:[^\[\]]|\[[^\]]*\])*\])?\s*")
_END = re.compile(r"\\end\{(\w+)\*?\}\s*$")
_YAML_KEY = re.compile(r"([a-z_][\w-]*):(?:\s|$)")
_SLIDEV_KEYS = {"background", "class", "clicks", "image", "layout", "level", "src", "transition", "zoom"}
_YAML_LINES = r"(?:(?!---|\n# )(?:[a-z_][\w-]*:.*|[ #-].*)?\n)*?"
_HIDING_MATTER = re.compile(rf"--- *\n(?!\n){_YAML_LINES}(?!exclude){HIDES}\n{_YAML_LINES}--- *\n")
_HIDDEN_BAR = "\0"  # markdown-it has replaced any that the text held
_ENDS = {"alt": ["paragraph", "reference", "blockquote"]}


def blocks_plugin(md: MarkdownIt) -> None:
    """Add the rules to `md`."""
    md.block.ruler.before("table", "front_matter", _front_matter)
    md.block.ruler.before("table", "note", _note, {"alt": ["blockquote"]})  # and so it ends a table too
    md.block.ruler.before("table", "mark", _mark, _ENDS)  # type: ignore[arg-type]
    md.block.ruler.at("table", _table, {"alt": ["paragraph", "reference"]})
    md.block.ruler.at("paragraph", _paragraph)
    md.disable("lheading")


def is_slides(tokens: list[Token]) -> bool:
    """Whether a talk that starts with `tokens` is parted at --- and ## too, as it is unless it starts with #."""
    return next((token.tag != "h1" for token in tokens if token.type != "definitions"), True)


def _text(state: StateBlock, line: int) -> str:
    return state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]].rstrip()


def _push(state: StateBlock, kind: str, start: int, stop: int, content: str = "") -> Token:
    token = state.push(kind, "", 0)
    token.map, token.content, state.line = [start, stop], content, stop
    return token


def _is_theorem(state: StateBlock, name: str) -> bool:
    if "theorems" not in state.env:
        state.env["theorems"] = {*THEOREMS, *re.findall(r"\\newtheorem\*?\s*\{(\w+)\}", state.src)}
    return name in state.env["theorems"]


def _front_matter(state: StateBlock, start: int, end: int, _silent: bool) -> bool:
    """YAML between two lines of ---, at the top or, as Slidev has it, between two slides."""
    if state.level or _text(state, start) != "---":
        return False
    hides = _HIDING_MATTER.match(state.src, state.bMarks[start])
    if not (hides or is_slides(state.tokens)):
        return False
    stop = next((line for line in range(start + 1, end) if _text(state, line) in ("---", "...")), start)
    lines = state.getLines(start + 1, stop, 0, False).split("\n")
    unindented = [line for line in lines if line[:1] not in ("", " ", "-", "#")]
    keys = [found[1] for line in unindented if (found := _YAML_KEY.match(line))]
    if not keys or ({*keys} & state.env["keys"] and not hides):
        return False
    if state.tokens:
        others = ("",) if {*keys} <= _SLIDEV_KEYS else ("", "#")  # only beside those is a # surely a comment
        if not hides and (len(keys) < len(unindented) or any(line[:1] in others for line in lines)):
            return False
        _push(state, "hr", start, stop + 1).content = "\n".join(lines)
        return True
    try:
        fields = yaml.load("\n".join(lines), yaml.BaseLoader)
    except (yaml.YAMLError, RecursionError) as error:
        if not _YAML_KEY.match(lines[0]):
            return False
        line = start + 1 + min(getattr(getattr(error, "problem_mark", 0), "line", 0), len(lines) - 1)
        problem = f"the front matter is not YAML: {getattr(error, 'problem', 'it cannot be read')}"
        state.env["findings"].mistake(
            line, f"{problem}. Put a value that has a colon or a backslash in 'single quotes'"
        )
        fields = {}
    if isinstance(fields, dict):
        _push(state, "front_matter", start, stop + 1).meta = fields
    return isinstance(fields, dict)


def _note(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """However far it is indented, a comment is never shown as code."""
    text = _text(state, start)
    if silent and state.parentType == "table" and "|" in _text(state, start + 1):  # a row that is commented out
        return False
    is_note = text.startswith(GAP) or (text and note_at(text, 0, len(text)))
    return bool(is_note) and (silent or _paragraph(state, start, end, silent))


def _mark(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """A pause, or where notes, a theorem or another division start or end. `divisions.py` pairs those up."""
    text = _text(state, start)
    if text[:1] in "Nn":  # alone on its line, and so not in a quotation or at the start of an item
        text = state.src[state.src.rfind("\n", 0, state.eMarks[start]) + 1 : state.eMarks[start]].strip()
    if text[:1] not in ".?:\\Nn" or (state.is_code_block(start) and text[:1] not in ":Nn"):
        return False
    begin, finish = _BEGIN.match(text), _END.match(text)
    if (latex := begin or finish) and _is_theorem(state, latex[1]):
        if not silent:
            _push(
                state, "div_start" if begin else "div_end", start, start + 1, (begin and begin[2]) or ""
            ).markup = latex[1]
            if begin and begin.end() < len(text):
                state.tShift[start] += begin.end()
                _paragraph(state, start, end, silent)
        return True
    for kind, pattern in _MARKS.items():
        if found := pattern.match(text):
            if not silent:
                _push(state, kind, start, start + 1, found.groupdict().get("info") or "").markup = (
                    text.split()[0] if kind == "notes_follow" else ":::"
                )
            return True
    return False


def _table(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """Markdown's table, in which a | inside a formula parts no cells."""
    if "|" not in _text(state, start):
        return False
    if "masked" not in state.env:
        state.env["masked"] = "\n".join(map(_masked, state.src.split("\n")))
    source, state.src, first = state.src, state.env["masked"], len(state.tokens)
    found = table(state, start, end, silent)
    state.src = source
    for token in state.tokens[first:]:
        token.content = token.content.replace(_HIDDEN_BAR, "|")
    return found


def _masked(line: str) -> str:
    for span in list(spans(line)) if "|" in line else ():
        inside = line[span.start : span.end]
        # Were one of its dollars missing, a formula would take in the next cell.
        if span.closed and span.kind != "code" and not re.search(r"\s\|\s*\$$", inside):
            line = line[: span.start] + inside.replace("|", _HIDDEN_BAR) + line[span.end :]
    return line


def _paragraph(state: StateBlock, start: int, end: int, _silent: bool) -> bool:
    """Markdown's paragraph, or underlined heading. No line inside a display, a note or a definition ends it."""
    end = min(end, state.lineMax)
    parent, state.parentType = state.parentType, "paragraph"
    line, position, tag, finish = start, state.bMarks[start] + state.tShift[start], "p", None
    while True:
        while span := next(spans(state.src, position, state.eMarks[line], state.eMarks[end - 1]), None):
            position = span.end
            if span.kind in ("display", "note", "definition"):
                line = max(line, bisect_left(state.eMarks, position))
        position = max(position, state.eMarks[line])
        finish = _END.search(_text(state, line))
        finish = finish if finish and _is_theorem(state, finish[1]) else None
        line += 1
        if finish or line >= end or state.isEmpty(line):
            break
        if state.sCount[line] - state.blkIndent > 3 and not _mark(state, line, end, True):
            continue
        if (tag := _underlined(state, start, line)) != "p":
            break
        if state.sCount[line] >= 0 and any(
            ends(state, line, end, True) for ends in state.md.block.ruler.getRules("paragraph")
        ):
            break
    state.parentType = parent
    rest = state.getLines(start + 1, line, state.blkIndent, False)
    content = f"{state.src[state.bMarks[start] + state.tShift[start] : state.eMarks[start]]}\n{rest}".strip()
    if finish:
        content = content.removesuffix(finish[0].strip()).rstrip()
    if tag == "p" and _only_defines(content):
        _push(state, "definitions", start, line, content)
    else:
        kind = "paragraph" if tag == "p" else "heading"
        state.push(f"{kind}_open", tag, 1).map = [start, line + (tag != "p")]
        _push(state, "inline", start, line, content)
        state.push(f"{kind}_close", tag, -1)
    if finish:
        _push(state, "div_end", line - 1, line).markup = finish[1]
    state.line = line + (tag != "p")
    return True


def _underlined(state: StateBlock, start: int, line: int) -> str:
    """The tag of the heading that `line` makes of those above it, or "p"."""
    text = _text(state, line)
    if state.sCount[line] < state.blkIndent or not re.fullmatch("=+|-+", text):
        return "p"
    parts_slides = text in ("--", "---") and is_slides(state.tokens)
    parts_slides = parts_slides or bool(_HIDING_MATTER.match(state.src, state.bMarks[line]))
    if parts_slides or not without(state.getLines(start, line, 0, False), "note", "display").strip():
        return "p"
    return "h1" if text[0] == "=" else "h2"


def _only_defines(content: str) -> bool:
    r"""Whether `content` is macros alone, with any comments. Notebooks have them between dollars."""
    inner = re.sub(r"(?m)(?<!\\)%.*", "", content.replace(GAP, "").strip().strip("$"))
    return any(span.kind == "definition" for span in spans(inner)) and not without(inner, "definition", "note").strip()
