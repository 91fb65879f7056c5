"""Set a LaTeX formula as SVG outlines, which need no font and look the same in every browser."""

import re
from functools import lru_cache
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ziamath import Math
from ziamath.escapes import unescape
from ziamath.operators import get_params
from ziamath.zmath import tex2mml

MOST_CHARACTERS = 600
MOST_DEPTH = 6  # ziamath's time doubles with each level

_EM = 100
_SIZE = 1.1  # its letters are small beside the page's
_WIDEST_EMS = 200
_MATRICES = [f"{kind}matrix" for kind in ("", "p", "b", "B", "v", "V", "small")]
_ENVIRONMENTS = ("aligned", "align*", "array", "cases", *_MATRICES)
_BRACKETS = set("()[]{}|‖⌊⌋⌈⌉")
_REFUSED = re.compile(r"\\(def|(re)?new\w+|DeclareMathOperator|href|tag|style|class)(?![a-zA-Z])")


@lru_cache(maxsize=4096)
def svg(source: str, *, display: bool) -> str:
    """`source` as an <svg> in the colour and size of the text around it, or a ValueError that says what is wrong."""
    _check_source(source)
    try:
        tree = ElementTree.fromstring(unescape(_mathml(source, display)))
    except RecursionError:
        raise ValueError(f"it may nest at most {MOST_DEPTH} deep") from None
    except Exception as error:  # the converter has a class for each mistake, and their names are all that they say
        raise ValueError(_in_words(error)) from error
    _check_tree(tree)
    _stop_stretching(tree)
    try:
        formula = Math(tree, _EM)
        drawing = formula.svgxml()
    except Exception as error:
        raise ValueError("a command in it lacks an argument") from error
    for letter in "".join(tree.itertext()):
        if not letter.isspace() and letter.isprintable() and not formula.font.glyphindex(letter):
            raise ValueError(f"the formulas' font has no “{letter}”; write it outside the formula")
    return _fitted(drawing, source)


def _check_source(source: str) -> None:
    """The converter passes over these mistakes, or shows something else in their place."""
    if len(source) > MOST_CHARACTERS:
        raise ValueError(f"it may have at most {MOST_CHARACTERS} characters, not {len(source):,}")
    if refused := _REFUSED.search(source):
        raise ValueError(f"{refused[0]} is not supported")
    for name in re.findall(r"\\begin\s*\{([^}]*)\}", source):
        if name not in _ENVIRONMENTS:
            raise ValueError(f"the environment “{name}” is unknown; use one of {', '.join(_ENVIRONMENTS)}")
    unescaped = re.sub(r"\\.", "", source)
    if "%" in unescaped:
        raise ValueError(r"% would hide the rest of the line; write \% for a percent sign")
    depth = 0
    for brace in re.findall(r"[{}]", unescaped):
        depth += 1 if brace == "{" else -1
        if depth < 0:
            break
    if depth:
        raise ValueError("its braces { and } do not pair up")


def _mathml(source: str, display: bool) -> str:
    def escaped(text: re.Match[str]) -> str:  # the converter leaves < and & raw in \text
        return text[1] + re.sub(r"&(?!#)", "&#38;", text[2]).replace("<", "&#60;") + text[3]

    mathml = re.sub(r"(<mtext[^>]*>)(.*?)(</mtext>)", escaped, tex2mml(source, inline=not display))
    return mathml.replace(">&<", ">\\&amp;<")  # an & outside a matrix is then reported as unknown


def _in_words(error: Exception) -> str:
    name = type(error).__name__.removesuffix("Error")
    if name in ("NoAvailableTokens", "StopIteration", "Index"):
        return "a command in it lacks an argument"
    return f"it is not valid LaTeX ({re.sub(r'(?<!^)(?=[A-Z])', ' ', name).lower()})"


def _check_tree(element: Element, depth: int = -1) -> None:
    if unknown := re.search(r"\\([a-zA-Z]+|&)", element.text or ""):
        raise ValueError(
            "& belongs inside aligned, cases or a matrix" if unknown[1] == "&" else f"{unknown[0]} is unknown"
        )
    depth += element.tag.endswith(("mrow", "mtable"))
    if depth > MOST_DEPTH:
        raise ValueError(f"it may nest at most {MOST_DEPTH} deep")
    for child in element:
        _check_tree(child, depth)


def _stop_stretching(tree: Element) -> None:
    r"""Only \left, \right and a matrix's brackets grow in TeX. ziamath grows more, and then mismeasures ∑ and ∫."""
    for parent in tree.iter():
        if any(child.tag.endswith("mtable") for child in parent):
            continue
        for child in parent:
            sign = child.text or ""
            if (get_params(sign, "prefix").get("largeop") == "true" or sign in _BRACKETS) and not child.get("minsize"):
                child.attrib.setdefault("stretchy", "false")


def _fitted(drawing: Element, source: str) -> str:
    _left, top, width, height = (float(number) / _EM for number in drawing.attrib["viewBox"].split())
    if max(width, height) > _WIDEST_EMS:
        raise ValueError(f"it may be at most {_WIDEST_EMS} em wide or high")
    for element in drawing.iter():
        for paint in {"fill", "stroke"} & element.attrib.keys():
            if not re.fullmatch(r"#?\w+", colour := element.attrib[paint]):  # url(…) would be fetched
                raise ValueError(f"“{colour}” is not a colour")
            element.set(paint, "currentColor" if colour == "black" else colour)
    sizes = {"width": width, "height": height, "vertical-align": -top - height}
    drawing.attrib = {
        "class": "maths",
        "role": "img",
        "aria-label": " ".join(source.split()),
        "viewBox": drawing.attrib["viewBox"],
        "style": ";".join(f"{name}:{_SIZE * ems:.3f}em" for name, ems in sizes.items()),
    }
    return ElementTree.tostring(drawing, encoding="unicode")
