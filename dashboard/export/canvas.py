"""A Matplotlib figure laid out in inches, then scaled as a whole to the size that was asked for."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

from ..picture import look
from ..text.words import SOFTWARE
from .request import Request

TICK_SIZE = 10
_FOOTER_SIZE = 8
_DPI = {".png": 300, ".gif": 120, ".mp4": 200, ".svg": 96, ".pdf": 96}  # 96 is a browser's pixel


@contextmanager
def house_style() -> Iterator[None]:
    """Sets a user's own Matplotlib settings aside: one such as `savefig.bbox: tight` would shift the pages."""
    # Journals refuse Type 3 fonts, and a fixed salt makes the same export the same file.
    ours = {"pdf.fonttype": 42, "svg.hashsalt": "ginibre"}
    with matplotlib.style.context(["default", ours]):
        yield


def text_width(text: str, size: float, *, bold: bool = False) -> float:
    """In inches."""
    font = FontProperties(size=size, weight="bold" if bold else "normal")
    return text_to_path.get_text_width_height_descent(text, font, ismath=False)[0] / 72


def metadata(request: Request) -> dict[str, Any]:
    by_format: dict[str, dict[str, str | None]] = {
        ".png": {"Description": request.provenance, "Software": SOFTWARE},
        ".svg": {"Description": request.provenance, "Creator": SOFTWARE, "Date": None},
        ".pdf": {"Subject": request.provenance, "Creator": SOFTWARE, "CreationDate": None},
    }
    return by_format[request.suffix] | {"Title": request.title}


class Canvas:
    """Places are inches from the bottom left of the layout, and type sizes are points, both before scaling."""

    def __init__(self, request: Request, width: float, height: float) -> None:
        self.request, self.colours, self.width = request, request.colours, width
        dpi = _DPI[request.suffix]
        across, up = request.size.inches(dpi) if request.size else (width, height)
        if request.suffix not in (".svg", ".pdf"):
            grain = 2 if request.suffix == ".mp4" else 1  # H.264 needs even sides
            # Matplotlib rounds pixels down, so a hair is added.
            across, up = ((grain * round(side * dpi / grain) + 1e-6) / dpi for side in (across, up))
        self.scale = min(across / width, up / height)
        self._span = across / self.scale, up / self.scale
        self._margin = (self._span[0] - width) / 2, (self._span[1] - height) / 2
        self.figure = Figure((across, up), dpi, facecolor="none" if request.transparent else self.colours.back)

    def place(self, x: float, y: float) -> tuple[float, float]:
        """As shares of the figure."""
        return (x + self._margin[0]) / self._span[0], (y + self._margin[1]) / self._span[1]

    def text(self, x: float, y: float, words: str, size: float, **style: Any) -> Text:
        """Shown as typed, unless `parse_math` is given."""
        style.setdefault("color", self.colours.text)
        style.setdefault("parse_math", False)
        return self.figure.text(*self.place(x, y), words, size=size * self.scale, **style)

    def footer(self, credit: str) -> None:
        credit = f"{credit}  ·  {SOFTWARE}"
        size = _FOOTER_SIZE * min(1, (self.width - 0.3) / text_width(credit, _FOOTER_SIZE))
        self.text(self.width / 2, 0.08, credit, size, ha="center", color=self.colours.muted)

    def axes(self, left: float, bottom: float, width: float, height: float) -> Axes:
        box = (*self.place(left, bottom), width / self._span[0], height / self._span[1])
        axes = self.figure.add_axes(box, facecolor="none")
        scale, muted = self.scale, self.colours.muted
        axes.tick_params(labelsize=TICK_SIZE * scale, length=3.5 * scale, width=0.8 * scale, pad=3.5 * scale)
        axes.tick_params(color=look.GREY, labelcolor=muted)
        axes.ticklabel_format(scilimits=(-3, 4), useMathText=True)
        for axis in (axes.xaxis, axes.yaxis):
            axis.get_offset_text().set(size=TICK_SIZE * scale, color=muted)
            axis.OFFSETTEXTPAD = 3 * scale  # type: ignore[assignment]
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[:].set(color=look.GREY, linewidth=0.8 * scale)
        return axes

    def save(self, path: Path) -> None:
        self.figure.savefig(path, format=self.request.suffix[1:], metadata=metadata(self.request))
