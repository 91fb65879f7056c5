"""The formulas of one talk, which share its macros, its count of equations and its labels."""

import re
from collections import Counter
from collections.abc import Container
from functools import partial
from html import escape

from ..findings import Findings, quoted
from ..typesetting import formula
from . import blame
from .blocks import THEOREMS
from .spans import GAP, INLINE_CODE, defined, spans, without

_COMMAND = re.compile(r"\\[a-zA-Z]+")
_REFERENCE = re.compile(r"\\(eqref|ref)\s*\{([^{}]*)\}")
_COMMENT = re.compile(r"(?<!\\)((?:\\\\)*)%.*")
_PLAIN_TEXT = re.compile(r"\\(text\w{0,2}|mbox)\{[^{}$(]*\}")  # in which _, # and & can only mean themselves
_WORDS = re.compile(r"(?<![\\\w])[a-z]{3,},? [a-z]{2,},? [a-z]{2,}")
_STEPS = re.compile(r" *\{(all|[\d,-]+)(\|[\w,-]+)+\}")
_NUMBERED = re.compile(r"\\tag|\\begin\s*\{(equation|align|alignat|flalign|gather|multline|eqnarray)\*?\}")


class Maths:
    """Takes a talk's formulas in order. `known` has the labels from an earlier pass, for references ahead."""

    def __init__(self, findings: Findings, known: dict[str, str]) -> None:
        self.macros: dict[str, str] = {}
        self.hidden: Container[int] = ()
        """The lines that are not shown. A macro defined there serves only where no other has its name."""
        self.theorems = dict(THEOREMS)
        self.labels: dict[str, str] = {}
        self.unknown: list[tuple[int, str]] = []
        """The line and the name of each reference that found no label."""
        self._findings, self._known, self._counted = findings, known, 0
        self._lines: dict[str, int] = {}  # where each macro is defined
        self._shared: dict[
            str, str
        ] = {}  # for the title of a kind of theorem, that of the kind that it is counted with
        self._numbered = Counter[str]()

    def define(self, text: str, line: int) -> None:
        """Take the definitions in `text`, which starts on `line`."""
        text = _COMMENT.sub(r"\1", text).replace("$", " ") if text.startswith("$") else _COMMENT.sub(r"\1", text)
        for span in (one for one in spans(text) if one.kind == "definition"):
            if not span.closed:
                self.refuse_definition(text[span.start : span.end], line + text.count("\n", 0, span.start))
                continue
            name, title, counter = defined(definition := span.content.replace(GAP, ""))
            is_taken = name in self.macros and self._lines[name] not in self.hidden
            if title is not None:
                self.theorems[name] = title
                if counter:
                    other = self.theorems.get(counter, counter)
                    self._shared[title] = self._shared.get(other, other)
            elif not (is_taken and (line in self.hidden or span.content.startswith("\\provide"))):
                self.macros.pop(name, None)  # so that it comes after those that it may use
                self.macros[name] = re.sub(r"^\\(new|renew|provide)command\*?", r"\\newcommand", definition)
                self._lines[name] = line + text.count("\n", 0, span.start)

    def shown_macros(self) -> dict[str, str]:
        """Those that are not defined on a `hidden` line."""
        return {name: text for name, text in self.macros.items() if self._lines[name] not in self.hidden}

    def next_number(self, title: str) -> str:
        """Count a theorem of the kind that has this `title`."""
        if (counter := self._shared.get(title, title)) == "equation":
            self._counted += 1
            return str(self._counted)
        self._numbered[counter] += 1
        return str(self._numbered[counter])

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
        typed, pauses = re.subn(r"\\pause(?![a-zA-Z])", "", typed.replace(GAP, ""))
        if pauses:
            self._findings.warn(line, "a formula is shown whole, so a pause inside one is passed over")
        if code := INLINE_CODE.search(typed):
            self._findings.warn(line, f"the code {quoted(code[0])} is not run, so its formula is shown as typed")
            return f"<code>{escape(_spoken(typed))}</code>"
        if display and (steps := _STEPS.match(typed)):
            self._findings.warn(line, f"a formula is shown whole, so Slidev's steps {quoted(steps[0])} are passed over")
            typed = typed[steps.end() :]
        source = ""
        try:
            source = self._source(typed, line, display)
            if not source.strip():
                return ""
            result = self._typeset(source, display, _spoken(typed))
        except ValueError as error:
            for problem in str(error).split("\n"):
                self._blame(problem, typed, source, line, display)
            self.labels |= dict.fromkeys(re.findall(r"\\label\{(.*?)\}", typed), "")
            return ""
        self._counted = result.counted
        for name, number in result.labels.items():
            self.label(name, number, line)
        return result.html

    def _typeset(self, source: str, display: bool, name: str = "") -> formula.Formula:
        macros = "".join(f"{self.macros[one]} " for one in self._needed(source))
        return formula.typeset(source.strip(), display=display, macros=macros, counted=self._counted, name=name)

    def _fails(self, problem: str, display: bool, source: str) -> bool:
        try:
            self._typeset(source, display)
        except ValueError as error:
            return problem in str(error).split("\n")
        return False

    def _blame(self, problem: str, typed: str, source: str, line: int, display: bool) -> None:
        """Note `problem` on the line that must change, which may be in the definition of a macro."""
        fails = partial(self._fails, problem, display)
        below = blame.unknown_at(source, problem) if source else typed.count("\n", 0, _percent_at(typed))
        # A macro is tried after those that it uses.
        for name in sorted(self._needed(source), key=lambda one: len(self._needed(one))) if below is None else ():
            definition = self.macros[name]
            within = blame.unknown_at(definition, problem)
            arguments = max(map(int, re.findall(r"(?<!\\)#(\d)", definition)), default=0)
            if within is not None or fails(name + "{x}" * arguments):
                self._findings.mistake(self._lines[name] + (within or 0), f"the macro {name} cannot be set: {problem}")
                return
        below = blame.line_at_fault(source, problem, fails) if below is None else below
        self._findings.mistake(line + below, f"the formula {quoted(typed)} cannot be set: {problem}")

    def _source(self, typed: str, line: int, display: bool) -> str:
        """What MathJax is given, line for line."""
        if _percent_at(typed) is not None:
            raise ValueError(r"% would hide the rest of the line; write \% for a percent sign")
        source = _COMMENT.sub(r"\1", typed)
        if not display and _WORDS.search(re.sub(r"(?s)\{.*\}", "", source)):
            self._findings.warn(line, f"{quoted(typed)} is set as a formula; if these are words, a $ is missing")
        self.define(source, line)
        source = _REFERENCE.sub(
            lambda found: rf"\text{{{self.reference(found[1], found[2], line)}}}", without(source, "definition")
        )
        source = _PLAIN_TEXT.sub(lambda found: re.sub(r"(?<!\\)[_#&]", r"\\\g<0>", found[0]), source)
        if display and "\\\\" in _outermost(source):  # LaTeX would pass over the break
            source = rf"\begin{{gather*}}{source}\end{{gather*}}"
        elif display and "\\label" in source and not _NUMBERED.search(source):
            source = rf"\begin{{equation}}{source}\end{{equation}}"
        return source

    def _needed(self, source: str) -> list[str]:
        """Only the macros that `source` uses, so that a change to another does not set it again."""
        needed, waiting = set(), _COMMAND.findall(source)
        while waiting:
            if (name := waiting.pop()) in self.macros and name not in needed:
                needed.add(name)
                waiting += _COMMAND.findall(self.macros[name])
        return [name for name in self.macros if name in needed]


def _spoken(typed: str) -> str:
    """The name that a formula has for a screen reader. Viewers get it, so it holds only what is shown."""
    return re.sub(r"\\label\s*\{[^{}]*\}", "", without(_COMMENT.sub(r"\1", typed), "definition")) or " "


def _percent_at(typed: str) -> int | None:
    """Where `typed` has a % that cannot have been meant as a comment."""
    for found in _COMMENT.finditer(typed):
        if found.end() == len(typed) or typed[: found.start()][-1:].isdigit():
            return found.start()
    return None


def _outermost(source: str) -> list[str]:
    """The commands of `source` that are in no group and no environment."""
    depth, commands = 0, []
    for piece in re.findall(r"\\(?:begin|end|.)|[{}]", source, re.DOTALL):
        depth += (piece in ("{", "\\begin")) - (piece in ("}", "\\end"))
        commands += [piece] * (not depth)
    return [] if depth else commands
