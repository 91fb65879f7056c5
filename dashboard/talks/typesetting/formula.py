"""Set a LaTeX formula as SVG outlines, which need no font and no script. Bokeh's copy of MathJax does it."""

import hashlib
import json
import re
from functools import cache, lru_cache
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

from ...disk_cache import cached
from . import drawing, mathjax

_HERE = Path(__file__).parent
_BRACES = "its braces { and } do not pair up"
_ENDLESS = "a macro in it never ends"
# MathJax's names for mistakes, where its own words are unclear. {0} is the command or the name in those words.
_PROBLEMS = {
    "UnknownEnv": "the environment “{0}” is unknown",
    "MissingArgFor": "{0} lacks an argument",
    **dict.fromkeys(("MissingCloseBrace", "ExtraCloseMissingOpen", "ExtraOpenMissingClose"), _BRACES),
    **dict.fromkeys(("MaxMacroSub1", "MaxMacroSub2", "MaxBufferSize"), _ENDLESS),
    "RangeError": f"it nests too deep, or {_ENDLESS}",
}


class Formula(NamedTuple):
    """A formula as HTML, the number of the last equation so far, and the number of each of its labels."""

    html: str
    counted: int
    labels: dict[str, str]


def typeset(source: str, *, display: bool, macros: str = "", counted: int = 0, name: str = "") -> Formula:
    """`source` in the colour and size of the text around it, or a ValueError with a line for each mistake.

    `macros` are definitions that it may use, and `counted` equations come before it. `name` is what a screen reader
    says, if not the source.
    """
    whole = macros + source
    numbered = "\\begin" in whole
    result = _result(whole, display, counted * numbered)
    if "problem" in result:
        raise ValueError(result["problem"])
    formula, *numbers = (part.removeprefix("<svg") for part in result["parts"])
    html = f'<svg class="maths" role="img" aria-label="{escape(" ".join((name or source).split()))}"{formula}'
    html += "".join(f'<svg class="maths tag" aria-hidden="true"{part}' for part in numbers)
    if display:
        html = f'<span class="display">{html}</span>'
    return Formula(html, result["counted"] if numbered else counted, dict(result["labels"]))


@lru_cache(maxsize=8192)
def _result(source: str, display: bool, counted: int) -> dict[str, Any]:
    request = {"source": source, "display": display, "counted": counted}
    return cached("formulas", request, lambda: _worked_out(request), _version())


@cache
def _version() -> str:
    paths = (*mathjax.scripts(), _HERE / "macros.json", _HERE / "drawing.py", Path(__file__))
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()


def _worked_out(request: dict[str, Any], tries: int = 5) -> dict[str, Any]:
    macros = json.loads((_HERE / "macros.json").read_text(encoding="utf-8"))
    result = mathjax.typeset(request | {"macros": macros})
    if "problem" in result:
        subject = result["problem"].split()[-1].strip("'")
        if result["kind"] == "UndefinedControlSequence":
            symbol = _symbol(subject)
            again = request | {"source": f"\\def{subject}{{{symbol or '{}'}}}{request['source']}"}
            if symbol:
                return _worked_out(again, tries)
            # With a stand-in for it, the next unknown command shows up too.
            more = _worked_out(again, tries - 1).get("problem", "") if tries else ""
            others = [line for line in more.split("\n") if line.endswith("is unknown")]
            return {"problem": "\n".join(dict.fromkeys([f"{subject} is unknown", *others]))}
        if result["problem"] == "Misplaced &":
            return {"problem": "& belongs inside an environment such as aligned, cases or a matrix"}
        known = _PROBLEMS.get(result["kind"])
        return {"problem": known.replace("{0}", subject) if known else result["problem"][:200]}
    try:
        return result | {"drawing": None, "parts": drawing.svg_parts(result["drawing"], display=request["display"])}
    except RecursionError:
        return {"problem": "it nests too deep"}
    except ValueError as error:
        return {"problem": str(error)}


def _symbol(command: str) -> str:
    r"""The letter for one of the thousands of names, such as \oiint, that other packages of LaTeX add."""
    from latex2mathml.symbols_parser import convert_symbol

    code = re.fullmatch(r"\\[a-zA-Z]+", command) and convert_symbol(command)
    return chr(int(code, 16)) if code and int(code, 16) > 127 else ""
