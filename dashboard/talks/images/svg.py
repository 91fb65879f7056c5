"""Write an SVG anew, from the elements and attributes that `svg.toml` lists."""

import re
import tomllib
from collections.abc import Callable
from pathlib import Path
from xml.etree.ElementTree import Element, fromstring, tostring

_LISTED = {
    kind: set(names.split())
    for kind, names in tomllib.loads(Path(__file__).with_name("svg.toml").read_text(encoding="utf-8")).items()
}
_ELEMENTS = {
    "http://www.w3.org/2000/svg": _LISTED["elements"],
    "http://www.w3.org/1999/xhtml": _LISTED["foreign"],
    "http://www.w3.org/1998/Math/MathML": _LISTED["foreign"],
}
_PREFIXES = {"{http://www.w3.org/1999/xlink}": "", "{http://www.w3.org/XML/1998/namespace}": "xml:"}
_URL = re.compile(r"""url\(\s*(?:"([^"]*)"|'([^']*)'|([^)]*))\s*\)""", re.IGNORECASE)
_NOT_STYLE = re.compile(r"/\*.*?(\*/|\Z)|<!--.*?-->|@import[^;]*;?|(?<![\w-])-inkscape-[^;}]*;?", re.DOTALL)
_HIDDEN = r"(?<![\w-])(?:display\s*:\s*none|visibility\s*:\s*(?:hidden|collapse)|opacity\s*:\s*0*\.?0+\s*(?![^;}]))"
_HIDING = ("display", "visibility", "opacity")
_FONT = re.compile(r"data:(font/|application/(x-)?font|application/octet-stream)")
_PIXELS = {"": 1, "px": 1, "pt": 4 / 3, "pc": 16, "em": 16, "ex": 8, "mm": 96 / 25.4, "cm": 96 / 2.54, "in": 96}
_BLACK = re.compile(
    rb"(fill|stroke)\W{1,3}(black|currentColor|#[0-3]{3}\b|#([0-3][\da-f]){3}\b|rgb\(0%?, ?0%?, ?0)", re.I
)

Within = Callable[[str], str]
"""Gives the `data:` address that stands for one of an image within the SVG."""


def rewritten(data: bytes, within: Within) -> tuple[bytes, float, bool]:
    """The file, its width over its height, and whether it is dark lines on nothing. A damaged one raises an error."""
    root = _copied(fromstring(data), "", within, worded=False)
    if root is None or root.tag != "svg":
        raise ValueError("it is no SVG")
    _drop_unused(root)
    clean = tostring(root, encoding="unicode").encode()
    return clean, _ratio(root), bool(_BLACK.search(clean) or not re.search(rb"fill|stroke|<image", clean))


def _copied(element: Element, outer: str, within: Within, *, worded: bool) -> Element | None:
    """With plain names, and an `xmlns` where its namespace is not the `outer` one."""
    space, _, name = element.tag.removeprefix("{").rpartition("}")
    if name not in _ELEMENTS.get(space, ()):
        return None
    copy = Element(name, {"xmlns": space} if space != outer else {})
    for key, value in element.attrib.items():
        key = re.sub(r"\{.*\}", lambda found: _PREFIXES.get(found[0], "?"), key)
        if key in ("href", "src"):
            copy.set(key, "" if name == "a" else _address(value.strip(), within))
        elif key in _LISTED["attributes"]:
            copy.set(key, _style(value, within))
    if worded := worded or name in _LISTED["worded"]:
        copy.text = _style(element.text or "", within) if name == "style" else element.text
    for child in element:
        if (kept := _copied(child, space, within, worded=worded)) is not None:
            copy.append(kept)
        if worded and child.tail and len(copy):
            copy[-1].tail = (copy[-1].tail or "") + child.tail
        elif worded and child.tail:
            copy.text = (copy.text or "") + child.tail
    return copy


def _address(address: str, within: Within) -> str:
    """An image fetches nothing, so the name of another file is of no use to it."""
    return within(address) if address.startswith("data:") else address if address.startswith("#") else ""


def _style(text: str, within: Within) -> str:
    def url(found: re.Match[str]) -> str:
        address = "".join(found.groups("")).strip()
        return found[0] if _FONT.match(address) else f"url({_address(address, within)})"

    return _NOT_STYLE.sub("", _URL.sub(url, text))


def _drop_unused(root: Element) -> None:
    """Take out hidden layers, and the ids and classes that nothing refers to: editors keep a layer's name there."""
    sheets = " ".join(one.text or "" for one in root.iter("style"))
    values = [
        value for one in root.iter() for key, value in one.items() if key in ("href", "begin", "end") or "#" in value
    ]
    named = set(re.findall(r"[\w-]+", referring := " ".join([sheets, *values]))) | set(
        re.findall(r"#([^\s)]+)", referring)
    )
    hiding = set(re.findall(rf"(?:^|}})\s*\.([\w-]+)\s*{{[^}}]*{_HIDDEN}", sheets))
    may_appear = re.search("@media|@keyframes", sheets) or any(
        one.get("attributeName") in _HIDING for one in root.iter()
    )

    def is_unseen(element: Element) -> bool:
        if not (re.search(_HIDDEN, _styling(element)) or element.get("class") in hiding):
            return False
        may_show = re.search(r"visibility\s*:\s*(hidden|collapse)", _styling(element))  # a part can undo that one
        return not any(
            one.tag == "style"
            or one.get("id") in named
            or (may_show and re.search(r"visibility\s*:\s*visible", _styling(one)))
            for one in element.iter()
        )

    for element in root.iter():
        element[:] = [child for child in element if may_appear or child.tail or not is_unseen(child)]
        for key in ("id", "class"):
            if used := [name for name in element.attrib.pop(key, "").split() if name in named]:
                element.set(key, " ".join(used))


def _styling(element: Element) -> str:
    return ";".join([*(f"{key}:{element.get(key, '')}" for key in _HIDING), element.get("style", "")])


def _ratio(root: Element) -> float:
    """By its width and height, or else its box, or else the 300 by 150 pixels that a browser assumes."""
    lengths = [re.fullmatch(r"\s*([\d.]+)([a-z]*)\s*", root.get(side, "")) for side in ("width", "height")]
    sides = [float(length[1]) * _PIXELS.get(length[2], 0) for length in lengths if length]
    box = [float(number) for number in re.findall(r"[-+]?[\d.]+(?:[eE][-+]?\d+)?", root.get("viewBox", ""))[2:]]
    return next((pair[0] / pair[1] for pair in (sides, box) if len(pair) == 2 and min(pair) > 0), 2)
