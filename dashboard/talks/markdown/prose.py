"""Warn of what a paragraph shows as it was typed, though its writer meant more."""

import re
import tomllib
from pathlib import Path

from ..findings import Findings, quoted
from .spans import INLINE_CODE, spans, without

_OTHER = {
    re.compile(pattern): what
    for pattern, what in tomllib.loads(Path(__file__).with_name("other.toml").read_text(encoding="utf-8")).items()
}
_NOT_PROSE = re.compile(r"\\[#$%&*<>@\[\]_{}]|\]\([^)\n]*\)(\{.*?\})?|<\w+:[^>\s]*>")  # escapes and addresses


def check(text: str, line: int, findings: Findings) -> None:
    """Warn of each such thing in `text`, which starts on `line`."""
    prose = _NOT_PROSE.sub("…", without(text, "formula", "display", "definition", "code", mark="…"))
    for span in spans(text):
        if span.kind == "code" and (code := INLINE_CODE.fullmatch(text, span.start, span.end)):
            findings.warn(line + text.count("\n", 0, span.start), f"the code {quoted(code[0])} is shown, and not run")
    for number, words in enumerate(prose.split("\n"), line):
        for pattern, what in _OTHER.items():
            if found := pattern.search(words.strip()):
                advice = what.partition(";")
                findings.warn(number, f"{quoted(found[0])} {advice[0]}, so it is shown as typed{advice[1]}{advice[2]}")
