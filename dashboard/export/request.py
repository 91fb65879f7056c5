"""What to export."""

from dataclasses import KW_ONLY, dataclass, replace
from importlib.util import find_spec

from ginibre_core.process import Progress

from ..picture import captions
from ..picture.run import Run, checked_run
from ..protocol.cards import Card, Chart, Picture, Remark
from ..protocol.content import Gallery
from ..state import limits, link
from ..state.settings import Settings
from ..state.transitions import without_lapsed
from ..words import SOFTWARE, say
from .lecture.plan import Lecture
from .selection import chosen_cards
from .steps import ALL, Steps, label
from .style import DARK, LIGHT, Colours, Size

MODULES = {
    ".html": "player",
    ".png": "figure",
    ".svg": "figure",
    ".pdf": "figure",
    ".gif": "animation",
    ".mp4": "animation",
    ".csv": "points",
}
CARD_MODULES = {".png": "cards", ".svg": "cards", ".pdf": "cards", ".csv": "table"}
SUFFIXES = tuple(MODULES)
WITH_STEP = (".html", ".png", ".svg", ".pdf")

_FIGURES, _ANIMATIONS = (".png", ".svg", ".pdf"), (".gif", ".mp4")
_FORMATS_BY_OPTION = {
    "pages": _FIGURES,
    "size": _FIGURES + _ANIMATIONS,
    "bare": _FIGURES + _ANIMATIONS,
    "transparent": (*_FIGURES, ".gif"),
    "once": (".gif",),
}


@dataclass(frozen=True)
class Request:
    """Checked when built. `steps` count the points placed; without any, a figure shows the finished sample."""

    settings: Settings
    suffix: str
    steps: Steps = ()
    fps: float | None = None
    _: KW_ONLY
    pages: bool = False
    """A PDF page, or a numbered file, for each step. Without `steps`, for all of them."""
    size: Size | None = None
    bare: bool = False
    """Leave out the title and the footer."""
    transparent: bool = False
    once: bool = False
    """A GIF stops on its last frame."""
    content: Gallery | None = None
    """The cards of a view, to export instead of the run. The setting `card` may pick one of them."""
    lecture: Lecture | None = None
    """A tour, to export instead of the run."""

    def __post_init__(self) -> None:
        if self.lecture and (self.suffix != ".html" or self.steps):
            raise ValueError(f"a tour is written whole, with no --step, to a .html file, not to {self.suffix}")
        if self.suffix not in self._modules:
            subject = "the format" if self.content is None else "the format of a view's charts"
            raise ValueError(f"{subject} must be one of {', '.join(self._modules)}, not {self.suffix!r}")
        for option, suffixes in _FORMATS_BY_OPTION.items():
            if getattr(self, option) and self.suffix not in suffixes:
                raise ValueError(f"--{option} applies to {', '.join(suffixes)} only, not to {self.suffix}")
        if self.content is not None:
            self._check_cards(list(self.cards.values()) if self.content.cards else [])
        played = self.suffix in _ANIMATIONS and isinstance(self.steps, range)
        if len(self.steps) > 1 and self.suffix not in _FIGURES and not played:
            hint = "; an animation takes a range, such as 0-9" if self.suffix in _ANIMATIONS else ""
            raise ValueError(f"several steps make a strip, which needs .png, .svg or .pdf, not {self.suffix}{hint}")
        if self.steps != ALL:
            self._check_strip(self.steps)
        if self.suffix == ".mp4":
            self._check_video()

    def _check_cards(self, cards: list[Card]) -> None:
        if self.steps or self.pages:
            raise ValueError("a view's charts have no steps; steps and pages are for the Sampler view")
        if cards and all(isinstance(card, Remark) for card in cards):
            raise ValueError(f"there is no chart to save. {cards[0].title}: {cards[0].note}")
        if cards and self.settings.card and self.suffix == ".csv" and not isinstance(cards[0], Chart | Picture):
            raise ValueError(say("figures.no_values", card=self.settings.card, title=cards[0].title))

    def _check_strip(self, steps: Steps) -> None:
        if self.suffix in _FIGURES and not self.pages and len(steps) > limits.STRIP_FRAMES:
            raise ValueError(
                f"a strip holds at most {limits.STRIP_FRAMES} steps, not {len(steps):,}; "
                "choose fewer, or a page for each (--pages)"
            )

    def _check_video(self) -> None:
        if not find_spec("imageio_ffmpeg"):
            raise ValueError("MP4 needs a video encoder; get it with: pip install imageio-ffmpeg")
        if (size := self.size) and size.in_pixels and (size.width % 2 or size.height % 2):
            raise ValueError(f"MP4 needs an even number of pixels on each side, not {size.width:g}x{size.height:g}")

    def run(self, progress: Progress | None = None) -> tuple[Run, Steps]:
        """The run, and the steps of it to draw. `progress` hears of the sampling."""
        # An animation ignores a lone step, such as the one that the page is at.
        animated = self.suffix in _ANIMATIONS and not isinstance(self.steps, range)
        if self.steps == ALL or animated or (self.pages and not self.steps):
            run = checked_run(self.settings, [0, *(self.steps if animated else ())], progress)
            self._check_strip(every := range(run.count + 1))
            return run, every
        run = checked_run(self.settings, sorted(self.steps, reverse=True), progress)
        return run, self.steps or (run.count,)

    @property
    def cards(self) -> dict[int, Card]:
        """The cards of `content` to save, by their numbers on the page."""
        return {} if self.content is None else chosen_cards(self.content, self.settings.card)

    @property
    def remark(self) -> str:
        """A sentence on what the file leaves out of the page, or on the data that it holds. It may be empty."""
        settings = self.settings
        if self.lecture:
            return say("figures.holds_points") if any(one.settings.points for one in self.lecture.scenes) else ""
        if self.content is not None:
            return ""
        parts = []
        drawn = settings.panel == "removed" and self.suffix in _FIGURES + _ANIMATIONS
        if settings.panel != "none" and not drawn:
            parts.append(say("figures.panel", name=say(f"figure_panels.{settings.panel}")))
        if settings.guess:
            parts.append(say("figures.guess"))
        if settings.algorithm:
            parts.append(say("figures.algorithm"))
        return say("figures.left_out", parts=" and ".join(parts)) if parts else ""

    @property
    def _modules(self) -> dict[str, str]:
        return MODULES if self.content is None else CARD_MODULES

    @property
    def module(self) -> str:
        """The module of this package that writes the format."""
        return "lecture.writer" if self.lecture else self._modules[self.suffix]

    @property
    def numbered(self) -> bool:
        """Whether the export is a set of files."""
        return self.pages and self.suffix != ".pdf"

    @property
    def colours(self) -> Colours:
        """Those of the theme; light, unless it is dark."""
        return DARK if self.settings.theme == "dark" else LIGHT

    @property
    def file_name(self) -> str:
        """The name of a download."""
        if self.lecture:
            return f"ginibre-lecture-{self.lecture.tour}.html"
        subject = self.settings.model if self.content is None else self.settings.view
        steps = f"-step-{label(self.steps)}" if self.steps else ""
        card = f"-card-{self.settings.card}" if self.settings.card and self.content is not None else ""
        return f"ginibre-{subject}-seed-{self.settings.seed}{steps}{card}{self.suffix}"

    @property
    def title(self) -> str:
        """The title in the file's metadata."""
        if self.lecture:
            return f"Ginibre Explorer: {self.lecture.title}"
        if self.content is None:
            return captions.title(self.settings)
        return "".join(letter if letter.isprintable() else " " for letter in self.content.heading)

    @property
    def address(self) -> str:
        """The link that shows the same sample."""
        shown = replace(link.as_shown(self.settings), step=self.steps[0] if self.steps else 0, scene=0)
        return f"/?{link.to_query(without_lapsed(self.settings, shown))}"

    @property
    def provenance(self) -> str:
        """What is shown, the version and the link."""
        if self.lecture:
            return f"A lecture in {len(self.lecture.scenes)} scenes. {SOFTWARE}."
        return f"{self.title.removesuffix('.')}. {SOFTWARE}. Link: {self.address}"
