"""The formulas of one talk, which share its macros, its count of equations and its labels."""

import re

from .. import formula
from ..findings import Findings, quoted
from .blocks import THEOREMS
from .spans import defined, spans, without

_COMMAND = re.compile(r"\\[a-zA-Z]+")
_REFERENCE = re.compile(r"\\(eqref|ref)\s*\{([^{}]*)\}")
_COMMENT = re.compile(r"(?<!\\)((?:\\\\)*)%.*")
_PLAIN_TEXT = re.compile(r"\\(text\w{0,2}|mbox)\{[^{}$(]*\}")  # in which _, # and & can only mean themselves
_WORDS = re.compile(r"(?<![\\\w])[a-z]{3,},? [a-z]{2,},? [a-z]{2,}")
_NUMBERED = re.compile(r"\\tag|\\begin\s*\{(equation|align|alignat|flalign|gather|multline|eqnarray)\*?\}")


class Maths:
    """Takes a talk's formulas in order. `known` has the labels from an earlier pass, for references ahead."""

    def __init__(self, findings: Findings, known: dict[str, str]) -> None:
        self.macros: dict[str, str] = {}
        self.theorems = dict(THEOREMS)
        self.labels: dict[str, str] = {}
        self.unknown: list[tuple[int, str]] = []
        """The line and the name of each reference that found no label."""
        self._findings, self._known, self._counted = findings, known, 0

    def define(self, text: str, line: int) -> None:
        """Take the definitions in `text`, which starts on `line`."""
        text = _COMMENT.sub(r"\1", text).replace("$", " ") if text.startswith("$") else _COMMENT.sub(r"\1", text)
        for span in (one for one in spans(text) if one.kind == "definition"):
            if not span.closed:
                self.refuse_definition(text[span.start : span.end], line + text.count("\n", 0, span.start))
                continue
            name, title = defined(span.content)
            if title is not None:
                self.theorems[name] = title
            elif not (span.content.startswith("\\provide") and name in self.macros):
                self.macros.pop(name, None)  # so that it comes after those that it may use
                self.macros[name] = re.sub(r"^\\(new|renew|provide)command\*?", r"\\newcommand", span.content)

    def refuse_definition(self, start: str, line: int) -> None:
        """Say that the definition which begins with `start` has no end."""
        self._findings.mistake(line, f"the braces {{ and }} of {quoted(start)} do not pair up")

    def label(self, name: str, number: str, line: int) -> None:
        """Let `name` stand for `number`."""
        if name in self.labels:
            self._findings.warn(line, f"the label {quoted(name)} is used twice")
        self.labels[name] = number

    def reference(self, command: str, name: str, line: int) -> str:
        r"""What \ref or \eqref gives for the label `name`, as LaTeX's text."""
        if (number := self._known.get(name, self.labels.get(name))) is None:
            self.unknown.append((line, name))
            number = "??"
        return f"({number})" if command == "eqref" else number

    def html(self, typed: str, line: int, *, display: bool) -> str:
        """The formula `typed`, which starts on `line`."""
        typed = re.sub(r"(?s)<!--.*?-->", lambda note: "\n" * note[0].count("\n"), typed)
        typed, pauses = re.subn(r"\\pause(?![a-zA-Z])", "", typed)
        if pauses:
            self._findings.warn(line, "a formula is shown whole, so a pause inside one is passed over")
        try:
            source = self._source(typed, line, display)
            if not source.strip():
                return ""
            result = formula.typeset(
                source,
                display=display,
                macros=self._needed(source),
                counted=self._counted,
                name=_COMMENT.sub(r"\1", typed),
            )
        except ValueError as error:
            for problem in str(error).split("\n"):
                # In a long formula, the line of the command that is at fault.
                at_fault = (command := _COMMAND.match(problem)) and re.search(rf"{re.escape(command[0])}\b", typed)
                below = typed.count("\n", 0, at_fault.start() if at_fault else 0)
                self._findings.mistake(line + below, f"the formula {quoted(typed)} cannot be set: {problem}")
            self.labels |= dict.fromkeys(re.findall(r"\\label\{(.*?)\}", typed), "")
            return ""
        self._counted = result.counted
        for name, number in result.labels.items():
            self.label(name, number, line)
        return result.html

    def _source(self, typed: str, line: int, display: bool) -> str:
        if any(
            found.end() == len(typed) or typed[: found.start()][-1:].isdigit() for found in _COMMENT.finditer(typed)
        ):
            raise ValueError(r"% would hide the rest of the line; write \% for a percent sign")
        source = _COMMENT.sub(r"\1", typed)
        if not display and _WORDS.search(re.sub(r"(?s)\{.*\}", "", source)):
            self._findings.warn(line, f"{quoted(typed)} is set as a formula; if these are words, a $ is missing")
        if display and re.match(r" *\{(all|[\d,-]+)(\|[\w,-]+)+\}", typed):
            self._findings.warn(line, f"the steps at the start of {quoted(typed)} are Slidev's, and are set as typed")
        self.define(source, line)
        source = _REFERENCE.sub(
            lambda found: rf"\text{{{self.reference(found[1], found[2], line)}}}", without(source, "definition")
        ).strip()
        source = _PLAIN_TEXT.sub(lambda found: re.sub(r"(?<!\\)[_#&]", r"\\\g<0>", found[0]), source)
        if display and "\\\\" in _outermost(source):  # LaTeX would pass over the break
            source = rf"\begin{{gather*}}{source}\end{{gather*}}"
        elif display and "\\label" in source and not _NUMBERED.search(source):
            source = rf"\begin{{equation}}{source}\end{{equation}}"
        return source

    def _needed(self, source: str) -> str:
        """Only the macros that `source` uses, so that a change to another does not set it again."""
        needed, waiting = set(), _COMMAND.findall(source)
        while waiting:
            if (name := waiting.pop()) in self.macros and name not in needed:
                needed.add(name)
                waiting += _COMMAND.findall(self.macros[name])
        return "".join(f"{definition} " for name, definition in self.macros.items() if name in needed)


def _outermost(source: str) -> list[str]:
    """The commands of `source` that are in no group and no environment."""
    depth, commands = 0, []
    for piece in re.findall(r"\\(?:begin|end|.)|[{}]", source, re.DOTALL):
        depth += (piece in ("{", "\\begin")) - (piece in ("}", "\\end"))
        commands += [piece] * (not depth)
    return commands
