"""An image of a talk, as an <img> that names its data by a digest."""

import re
from html import escape

from ..findings import quoted
from ..images import Published

_LENGTH = r"(\d+(?:\.\d+)?|\.\d+|(?=\\))(%|px|em|cm|mm|in|pt|\\(?:text|line|column)width|\\textheight)?"
_MARP_SIZE = re.compile(rf"(?<!\S)(w|h|width|height):{_LENGTH}(?!\S)")
_PANDOC_SIZE = re.compile(rf'(?<![\w-])(width|height)="?{_LENGTH}(?![^\s",])')
_UNSPOKEN = re.compile(r"\\label\s*\{[^{}]*\}")


def caption_of(alt: str) -> str:
    """The words of `alt`, less the settings that Marp has there."""
    return "" if re.match(r"bg\b", alt) else _MARP_SIZE.sub("", alt).strip()


def tag(image: Published, alt: str, attributes: str) -> tuple[str, list[str]]:
    """The <img> and any warnings. `attributes` are Pandoc's, from after it. `tour.css` works out its size."""
    remarks = []
    sizes = dict(_size(*found) for found in [*_MARP_SIZE.findall(alt), *_PANDOC_SIZE.findall(attributes)])
    if rest := _PANDOC_SIZE.sub("", attributes).strip(' ",'):
        remarks.append(f"of an image's attributes only a width or a height such as 50% is used, not {quoted(rest)}")
    if re.match(r"bg\b", alt):
        remarks.append("a background image is shown as an ordinary one")
    style = "".join(f"--{side}:{size};" for side, size in sizes.items())
    extras = ' class="on-light"' * image.is_dark + f' style="{style}--ratio:{image.ratio:.4g}"' * bool(style)
    return f'<img data-image="{image.digest}" alt="{escape(_UNSPOKEN.sub("", caption_of(alt)))}"{extras}>', remarks


def _size(side: str, number: str, unit: str) -> tuple[str, str]:
    """A share of the width is of the column, and one of the height is of the screen or the sheet."""
    if unit.startswith("\\"):
        number, unit = f"{100 * float(number or 1):g}", "%"
    if side.startswith("w"):
        return "width", f"{number}{unit or 'px'}"
    return "height", f"calc({number}*var(--percent))" if unit == "%" else f"{number}{unit or 'px'}"
