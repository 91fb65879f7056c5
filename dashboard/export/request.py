"""What to export."""

from dataclasses import dataclass, replace
from importlib.util import find_spec

from ginibre_core import __version__

from ..picture import captions
from ..state import link
from ..state.settings import Settings

MODULES = {
    ".html": "player",
    ".png": "figure",
    ".svg": "figure",
    ".pdf": "figure",
    ".gif": "animation",
    ".mp4": "animation",
    ".csv": "points",
}
SUFFIXES = tuple(MODULES)
WITH_STEP = (".html", ".png", ".svg", ".pdf")
SOFTWARE = f"Ginibre Explorer {__version__}"


@dataclass(frozen=True)
class Request:
    """Checked when built. `steps` count the points placed; without any, a figure shows the finished sample."""

    settings: Settings
    suffix: str
    steps: tuple[int, ...] = ()
    fps: float | None = None

    def __post_init__(self) -> None:
        if self.suffix not in MODULES:
            raise ValueError(f"the format must be one of {', '.join(SUFFIXES)}, not {self.suffix!r}")
        if len(self.steps) > 1 and MODULES[self.suffix] != "figure":
            raise ValueError(f"several steps make a strip, which needs .png, .svg or .pdf, not {self.suffix}")
        if self.suffix == ".mp4" and not find_spec("imageio_ffmpeg"):
            raise ValueError("MP4 needs a video encoder; get it with: pip install imageio-ffmpeg")

    @property
    def file_name(self) -> str:
        steps = f"-step-{'-'.join(map(str, self.steps))}" if self.steps else ""
        return f"ginibre-{self.settings.model}-seed-{self.settings.seed}{steps}{self.suffix}"

    @property
    def provenance(self) -> str:
        """The model, seed and version, with the link that shows the same sample."""
        shown = replace(self.settings, step=self.steps[0] if self.steps else 0, scene=0)
        return f"{captions.title(self.settings)}. {SOFTWARE}. Link: /?{link.to_query(shown)}"
