"""A Matplotlib figure laid out in inches, and scaled to the size that was asked for as far as its text allows."""

import io
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.ticker import MaxNLocator, ScalarFormatter

from ..picture import look
from ..words import SOFTWARE, say
from .destination import SET_MARK
from .request import Request
from .style import LEAST_POINTS

TICK_SIZE = 10
_FOOTER_SIZE = 8
_LEADING = 1.25
_SCRIPT = 0.7  # Matplotlib's size for an exponent or a subscript
_DPI = {".png": 300, ".gif": 120, ".mp4": 200, ".svg": 96, ".pdf": 96}  # 96 is a browser's pixel


@contextmanager
def house_style() -> Iterator[None]:
    """Sets a user's own Matplotlib settings aside: one such as `savefig.bbox: tight` would shift the pages."""
    # Journals refuse Type 3 fonts, and a fixed salt makes the same export the same file.
    # Hinting would make small text wider than `text_width` says, and a full line would run off the figure.
    ours = {"pdf.fonttype": 42, "svg.hashsalt": "ginibre", "text.hinting": "no_hinting"}
    with matplotlib.style.context(["default", ours]):
        yield


def text_width(text: str, size: float, *, bold: bool = False) -> float:
    """The inches that the longest line of `text` takes at `size` points."""
    font = FontProperties(size=size, weight="bold" if bold else "normal")
    return max(text_to_path.get_text_width_height_descent(line, font, False)[0] for line in text.split("\n")) / 72


def text_height(text: str, size: float) -> float:
    """The inches that the lines of `text` take at `size` points."""
    return len(text.splitlines()) * _LEADING * size / 72


def wrapped(text: str, width: float, size: float, *, bold: bool = False, lines: int = 12) -> str:
    """`text` in at most so many `lines` of `width` inches. Matplotlib wraps only at the figure's edge."""
    parts = ["".join(letter if letter.isprintable() else " " for letter in part) for part in text.splitlines()]
    letters = max(int(170 * width / size), 2)
    while True:
        broken = [line for part in parts for line in textwrap.wrap(part, letters, max_lines=lines, placeholder="…")]
        excess = text_width(block := "\n".join(broken), size, bold=bold) / max(width, 0.1)
        if excess <= 1 or letters == 2:
            return block
        letters = max(min(letters - 1, int(max(map(len, broken)) / excess) + 1), 2)


def round_ticks(gaps: float) -> MaxNLocator:
    """Ticks at round numbers, with at most about so many `gaps` between them."""
    return MaxNLocator(max(round(gaps), 2), steps=[1, 2, 5, 10])


def write_in_full(axis: Axis) -> None:
    """Give each tick of `axis` its whole value. A common factor or offset would land on the title or the notes."""
    if 1e-3 <= max(map(abs, axis.get_view_interval())) < 1e9:
        axis.set_major_formatter(plain := ScalarFormatter(useOffset=False))
        plain.set_scientific(False)
    else:
        axis.set_major_formatter(lambda value, _: f"{value:.12g}".replace("-", "−"))


def power_of_ten(exponent: int) -> str:
    """Ten to this `exponent`, with no raised digits."""
    return f"{10.0**exponent:g}" if abs(exponent) < 3 else f"1e{exponent}".replace("-", "−")


def metadata(request: Request) -> dict[str, Any]:
    """What a PNG, SVG or PDF of `request` says of itself, in Matplotlib's keys."""
    by_format: dict[str, dict[str, str | None]] = {
        ".png": {"Description": request.provenance, "Software": SOFTWARE},
        ".svg": {"Description": request.provenance, "Creator": SOFTWARE, "Date": None},
        ".pdf": {"Subject": request.provenance, "Creator": SOFTWARE, "CreationDate": None},
    }
    return by_format[request.suffix] | {"Title": request.title} | ({"Source": SET_MARK} if request.numbered else {})


class Canvas:
    """Places are inches from the bottom left of the layout, and type sizes are points, both before scaling.

    `width` and `height` are what the layout would like; the attributes are what it has. A still picture whose size
    has a unit is never scaled so far that text falls under `LEAST_POINTS`. If it then has less room, it is `cramped`.
    """

    def __init__(self, request: Request, width: float, height: float) -> None:
        self.request, self.colours = request, request.colours
        dpi = _DPI[request.suffix]
        across, up = request.size.inches(dpi) if request.size else (width, height)
        if request.suffix not in (".svg", ".pdf"):
            grain = 2 if request.suffix == ".mp4" else 1  # H.264 needs even sides
            # Matplotlib rounds pixels down, so a hair is added.
            across, up = ((grain * round(side * dpi / grain) + 1e-6) / dpi for side in (across, up))
        printed = request.size and not request.size.in_pixels and request.suffix not in (".gif", ".mp4")
        least = LEAST_POINTS if printed else 0
        self.scale = max(min(across / width, up / height), least / TICK_SIZE)
        self.cramped = self.scale > min(across / width, up / height)
        self._least = least / self.scale
        self.exponents = self._least <= _SCRIPT * TICK_SIZE  # whether those of ticks are large enough; if not, 1e−5
        self.width, self.height = across / self.scale, up / self.scale
        self.figure = Figure((across, up), dpi, facecolor="none" if request.transparent else self.colours.back)

    def box(self, left: float, bottom: float, width: float, height: float) -> tuple[float, float, float, float]:
        """The same rectangle in shares of the figure."""
        return left / self.width, bottom / self.height, width / self.width, height / self.height

    def lettering(self, size: float, *, muted: bool = False, **style: Any) -> dict[str, Any]:
        """Matplotlib's arguments for text of `size` points. It is shown as typed, unless `style` has `parse_math`."""
        colour = self.colours.muted if muted else self.colours.text
        return {"size": size * self.scale, "color": colour, "parse_math": False, "linespacing": _LEADING} | style

    def text(self, x: float, y: float, words: str, size: float, **style: Any) -> Text:
        """`words` at a fixed place. `size` and `style` are those of `lettering`."""
        return self.figure.text(x / self.width, y / self.height, words, **self.lettering(size, **style))

    def beside(
        self, axes: Axes, anchor: tuple[float, float], shift: tuple[float, float], words: str, size: float, **style: Any
    ) -> Text:
        """`words` that stay `shift` inches from an `anchor`, which is in shares of `axes`."""
        points = 72 * self.scale * shift[0], 72 * self.scale * shift[1]
        return axes.annotate(words, anchor, points, "axes fraction", "offset points", **self.lettering(size, **style))

    def formula_size(self, size: float) -> float:
        """`size`, or more if a formula's subscripts would be too small."""
        return max(size, self._least / _SCRIPT)

    def footer(self, credit: str) -> float:
        """Write `credit` and the version at the foot, unless the request is bare. Gives the inches that they take."""
        if self.request.bare:
            return 0
        credit, room = f"{credit}  ·  {SOFTWARE}", self.width - 0.3
        size = max(_FOOTER_SIZE * min(1, room / text_width(credit, _FOOTER_SIZE)), self._least)
        if self._least:  # a link breaks between its settings
            credit = wrapped(credit.replace("&", " &"), room, size, lines=4).replace(" &", "&")
        self.text(self.width / 2, 0.05, credit, size, ha="center", va="bottom", muted=True)
        return 0.08 + text_height(credit, size)

    def too_small(self, subject: str, count: int) -> ValueError:
        """The refusal for a `subject`, such as `strip`, of so many parts."""
        size = " × ".join(f"{2.54 * side:.3g}" for side in self.figure.get_size_inches())
        return ValueError(say(f"figures.{subject}_too_small", size=f"{size} cm", count=count, least=LEAST_POINTS))

    def styled(self, axes: Axes) -> Axes:
        """`axes`, in this canvas's colours and scale."""
        axes.set_facecolor("none")
        scale, muted = self.scale, self.colours.muted
        axes.tick_params(labelsize=TICK_SIZE * scale, length=3.5 * scale, width=0.8 * scale, pad=3.5 * scale)
        axes.tick_params(color=look.GREY, labelcolor=muted)
        axes.ticklabel_format(scilimits=(-3, 4), useMathText=self.exponents)
        for axis in (axes.xaxis, axes.yaxis):
            axis.get_offset_text().set(size=TICK_SIZE * scale, color=muted)
            axis.OFFSETTEXTPAD = 3 * scale  # type: ignore[assignment]
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[:].set(color=look.GREY, linewidth=0.8 * scale)
        return axes

    def save(self, path: Path) -> None:
        """Write the figure to `path`, in the format of the request."""
        file = io.BytesIO()  # Matplotlib's PDF writer hides a full disk behind errors of its own
        self.figure.savefig(file, format=self.request.suffix[1:], metadata=metadata(self.request))
        path.write_bytes(file.getbuffer())
