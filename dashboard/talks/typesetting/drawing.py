"""MathJax's drawing of a formula as SVG for the page, with only known elements and attributes."""

import re
import zlib
from collections.abc import Iterator
from html import escape
from typing import Any

Node = dict[str, Any]

_SIZE = 1.1  # its letters are small beside the page's
_WIDEST_EMS = 200
_ELEMENTS = {"svg", "g", "path", "rect", "line", "polygon", "ellipse", "text"}
_NUMBERS = r"[-+.,\de ]*(px)?"
_ATTRIBUTES = {
    **dict.fromkeys(("x", "y", "x1", "x2", "y1", "y2", "cx", "cy", "rx", "ry", "width", "height", "points"), _NUMBERS),
    **dict.fromkeys(("viewBox", "stroke-width", "stroke-thickness", "stroke-dasharray", "font-size"), _NUMBERS),
    **dict.fromkeys(("font-family", "font-style", "font-weight", "stroke-linecap"), r"[a-z-]+"),
    **dict.fromkeys(("fill", "stroke"), r"#?\w+|rgb\([\d., %]+\)"),  # url(…) would be fetched
    "d": r"[-+.,\w ]*",
    "transform": r"((translate|scale|matrix|rotate)\([-+.,\de ]*\) ?)*",
}
# What MathJax leaves to its style sheet.
_RULED = {"stroke-width": "70", "fill": "none"}
_STROKES = {
    "mjx-solid": _RULED,
    "mjx-dashed": _RULED | {"stroke-dasharray": "140"},
    "mjx-dotted": _RULED | {"stroke-dasharray": "0,140", "stroke-linecap": "round"},
}
_HALVES = ("data-table", "data-labels")
_GLYPH = re.compile(r'<defs><path id="(\w+)"[^>]*/></defs>')


def svg_parts(drawing: Node, *, display: bool) -> list[str]:
    """An <svg> for the formula and, if it is numbered, one for its numbers. Each lacks its class and its name."""
    if "viewBox" in drawing["attributes"]:
        return [_svg(drawing["children"], drawing["attributes"]["viewBox"].split(), display)]
    # A numbered formula is as wide as the page. Taken apart, it can shrink like any other.
    parts = [node for node in _nodes(drawing) if node["name"] == "svg" and {*_HALVES} & {*node["attributes"]}]
    if len(parts) != 2:
        raise ValueError("a numbered environment must be the whole formula")
    svgs = []
    for part, factor in zip(parts, (2, 1), strict=True):  # their boxes start at the middle and at the right end
        x, top, _width, height = part["attributes"]["viewBox"].split()
        svgs.append(_svg(part["children"], [0, top, factor * float(x), height], display))
    return svgs


def without_glyphs(html: str, glyphs: dict[str, str]) -> str:
    """`html` less the outlines of its formulas' letters, which go into `glyphs` so that each is sent once."""
    glyphs.update((found[1], found[0]) for found in _GLYPH.finditer(html))
    return _GLYPH.sub("", html)


def _nodes(node: Node) -> Iterator[Node]:
    yield node
    for child in node["children"]:
        if not isinstance(child, str):
            yield from _nodes(child)


def _svg(children: list[Node], box: list[Any], display: bool) -> str:
    _left, top, width, height = (float(number) / 1000 for number in box)
    if not max(abs(width), abs(height)) <= _WIDEST_EMS:
        raise ValueError(f"it may be at most {_WIDEST_EMS} em wide or high")
    sizes = {"width": width} if display else {"width": width, "height": height, "vertical-align": -top - height}
    style = ";".join(f"{name}:{_SIZE * ems:.3f}em" for name, ems in sizes.items())
    glyphs: dict[str, str] = {}
    body = "".join(_written(child, glyphs) for child in children)
    outlines = "".join(f'<defs><path id="{name}" d="{outline}"/></defs>' for name, outline in glyphs.items())
    return f'<svg viewBox="0 {box[1]} {float(box[2]):g} {box[3]}" style="{style}">{outlines}{body}</svg>'


def _written(node: Node | str, glyphs: dict[str, str]) -> str:
    if isinstance(node, str):
        return escape(node)
    name, given = node["name"], node["attributes"] | _STROKES.get(node["attributes"].get("class"), {})
    if name not in _ELEMENTS:
        raise ValueError(f"it makes an element <{name}>, which is not allowed")
    attributes = {key: value for key, value in given.items() if key in _ATTRIBUTES}
    for key, value in attributes.items():
        if not re.fullmatch(_ATTRIBUTES[key], value, re.ASCII):
            raise ValueError(f"“{value[:40]}” is not {'a colour' if key in ('fill', 'stroke') else 'allowed'}")
    if "data-c" in given and name == "path":
        if not (outline := attributes.pop("d")):  # a space
            return ""
        glyphs[glyph := f"g{zlib.crc32(outline.encode()):x}"] = outline
        name, attributes["href"] = "use", f"#{glyph}"
    written = "".join(f' {key}="{"currentColor" if value == "black" else value}"' for key, value in attributes.items())
    inside = "".join(_written(child, glyphs) for child in node["children"])
    if name == "g" and not (written and inside):
        return inside
    return f"<{name}{written}>{inside}</{name}>" if inside else f"<{name}{written}/>"
