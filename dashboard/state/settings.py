"""Everything that decides what the page shows, as one immutable value.

Each setting is declared here and nowhere else. Links, the commands' flags, the page's sliders and the explorer's
parameters all come from these declarations.
"""

import math
from dataclasses import dataclass, fields, replace
from typing import Any

from ginibre_core import Model
from ginibre_core import limits as library
from ginibre_core.process import Process, required

from . import limits, readers
from .catalogue import (
    ALL_MODELS,
    EXAMPLES,
    FIGURES,
    MODELS,
    OWN_TOUR,
    TABS,
    TOPICS,
    TOURS,
    Tab,
    arguments_of,
    models_taking,
)
from .declaration import Choice, Flag, Listing, Numbers, OrNone, Real, Setting, Whole, declare, stops
from .geometry import Zoom
from .layout import Layout, layout_of
from .points import PointFile
from .readers import HandPoint, Move

MAX_DISC_RADIUS = math.sqrt(limits.POINTS)

_COORDINATE = Real(-1e6, 1e6)
_SPOT = OrNone(Numbers({"x": _COORDINATE, "y": _COORDINATE}, complex))
_ZOOM = Numbers({"times": Real(1 / limits.MOST_ZOOM, limits.MOST_ZOOM), "x": _COORDINATE, "y": _COORDINATE}, Zoom)


@dataclass(frozen=True)
class Settings:
    """A value for each setting. The declarations say what each one means."""

    model: str = declare(
        "conditioned",
        Choice(ALL_MODELS),
        "Model",
        "how the process is made finite, or which other modes it has",
        stops=tuple(MODELS),
    )
    n: int = declare(
        16, Whole(1, limits.POINTS), "Number of points", "the number of points, or the most there can be",
        symbol="N", called="N", aliases=("--N", "-n", "-N"), in_commands=Whole(1, library.MAX_POINTS),
        stops=stops((1, 30, 1), (32, 60, 2), (65, 100, 5), (110, 200, 10), (225, 500, 25),
                    (600, 2000, 100), (2500, limits.POINTS, 500)),
    )  # fmt: skip
    radius: float = declare(
        4.0, Real(limits.MIN_RADIUS, limits.MAX_RADIUS), "Radius", "the radius of the disc",
        symbol="R", always_applies=True, in_commands=Real(library.MIN_RADIUS, library.MAX_RADIUS),
        stops=stops((0.1, 1, 0.1), (1.25, 5, 0.25), (5.5, 10, 0.5), (11, int(MAX_DISC_RADIUS), 1)),
    )  # fmt: skip
    beta: float = declare(
        1.0, Real(limits.MIN_BETA, 1), "Repulsion", "how strongly the points of Disc repel",
        symbol="β", in_commands=Real(library.MIN_RADIUS, 1), stops=stops((0.05, 1, 0.05)),
    )  # fmt: skip
    seed: int = declare(
        0, Whole(0, limits.MAX_SEED), "Seed", "fixes the random numbers, and so the points", flag=True, parameter=True
    )
    step: int = declare(
        5, Whole(0, limits.LAST_STEP), "Step", "the number of points placed", decides="place", parameter=True
    )
    mode: str = declare(
        "steps", Choice(("steps", "whole")), "What to show", "step through, or the whole sample at once"
    )
    scale: str = declare(
        "step", Choice(("step", "fixed")), "Colours", "a colour scale for each step, or one for all", decides="look"
    )
    proposal: str = declare("mixture", Choice(("mixture", "uniform")), "Proposal", "where proposals come from")
    placed: tuple[HandPoint, ...] = declare(
        (), Listing("`step:x:y`, with commas between", readers.hand_points), "Placed", "the points that you placed"
    )
    moved: tuple[Move, ...] = declare(
        (), Listing("`step:point:x:y` or `step:reverse`, with commas between", readers.moves), "Moved",
        "the points that you dragged or put in later, in order",
    )  # fmt: skip
    view: str = declare("sampler", Choice(TABS), "View", "the tab", decides="place")
    topic: str = declare("main", Choice(TOPICS), "Topic", "the part of the view `matrix` or `poisson`", decides="place")
    figure: int = declare(1, Whole(1, len(FIGURES)), "Figure", "the figure in the view `paper`", decides="place")
    card: int = declare(
        0, Whole(0, limits.CARDS), "Card", "the one chart or picture that fills the view, from 1", decides="look",
        lapses_with=("view", "topic"),
    )  # fmt: skip
    zoom: Zoom | None = declare(
        None, OrNone(_ZOOM), "Zoom", "how many times a view's pictures are enlarged, and about which spot",
        decides="look", lapses_with=("view", "topic", "figure"),
    )  # fmt: skip
    moment: int | None = declare(
        None, OrNone(Whole(0, limits.MOMENTS - 1)), "Moment",
        f"how far the view `matrix` has played; up to {limits.LAW_MOMENTS - 1} in the topic `law`",
        decides="look", lapses_with=("view", "topic"),
    )  # fmt: skip
    samples: int | None = declare(
        None, OrNone(Whole(0, limits.STUDY_SAMPLES)), "Samples", "the count at which the view `check` stops",
        decides="place", lapses_with=("sample", "view"),
    )  # fmt: skip
    example: str = declare(
        "repelling", Choice(EXAMPLES), "Example",
        "the simulated example in the view `data`", decides="place",
    )  # fmt: skip
    data: int = declare(
        0, Whole(0, limits.SCENES), "Data", "the scene of your own talk whose points the view `data` shows",
        decides="place",
    )  # fmt: skip
    panel: str = declare(
        "none", Choice(("none", "coins", "proposals", "removed", "bound", "place", "determinant", "symbols")),
        "Look closer", "the open Look closer panel", decides="look",
    )  # fmt: skip
    symbol: str = declare(
        "z", Choice(("z", "i", "p", "mode", "v", "norm", "e", "height")), "Symbol", "the symbol in the panel `symbols`",
        decides="look",
    )  # fmt: skip
    ring: int = declare(
        3, Whole(0, limits.LAST_STEP), "Ring", "the mode that shows when `symbol` is `mode`", decides="look"
    )
    spot: complex | None = declare(
        None, _SPOT, "Spot", "the spot that the panel `determinant` or `symbols` speaks of",
        decides="look", lapses_with=("sample", "view", "panel"),
    )  # fmt: skip
    row: bool = declare(
        True, Flag(), "Row",
        "whether `determinant` adds a row for the next point, when presenting or in a lecture file",
        decides="look",
    )  # fmt: skip
    wrong: bool = declare(
        False, Flag(), "Wrong", "whether Gram–Schmidt is switched off, when `symbol` is `e` or `height`",
        decides="look", lapses_with=("view", "panel", "symbol"),
    )  # fmt: skip
    tried: int = declare(
        0, Whole(0, limits.TRIED), "Tried", "how many proposals for the next point show in the panel `proposals`",
        decides="look", lapses_with=("sample", "step", "view", "panel"),
    )  # fmt: skip
    guess: bool = declare(False, Flag(), "Guess first", "whether the colours wait for a guess", decides="look")
    revealed: bool = declare(
        False, Flag(), "Revealed", "whether this step's colours show without a guess",
        decides="look", lapses_with=("sample", "step", "view", "guess"),
    )  # fmt: skip
    guessed: complex | None = declare(
        None, _SPOT, "Guessed", "your guess at this step",
        decides="look", lapses_with=("sample", "step", "view", "guess"),
    )  # fmt: skip
    algorithm: bool = declare(False, Flag(), "Algorithm", "whether the pseudo-code shows", decides="look")
    formula: bool = declare(False, Flag(), "Formula", "whether presenter mode shows the formula", decides="look")
    tour: str = declare(
        "how",
        Choice((*TOURS, OWN_TOUR)),
        "Tour",
        "the tour that `scene` counts in; with your own talk, `how` means it too",
        decides="place",
    )
    scene: int = declare(
        0, Whole(0, limits.SCENES), "Scene", "a scene of the tour, which loads unless the link names a sample",
        decides="place",
    )  # fmt: skip
    stage: str = declare(
        "text", Choice(("text", "question", "answer")), "Stage", "how much of the scene's words shows",
        decides="look", lapses_with=("tour", "scene"),
    )  # fmt: skip
    pause: int = declare(
        0, Whole(0, limits.LAST_STEP), "Pause", "how many pauses in the scene's text presenter mode has passed",
        decides="look", lapses_with=("tour", "scene"),
    )  # fmt: skip
    page: int = declare(
        0, Whole(0, limits.LAST_STEP), "Page", "how many pages presenter mode has turned, in words too long for one",
        decides="look", lapses_with=("tour", "scene", "stage", "pause"),
    )  # fmt: skip
    pick: int = declare(
        0, Whole(0, limits.CHOICES), "Pick", "the choice that you picked for the scene's question, from 1",
        decides="look", lapses_with=("tour", "scene"),
    )  # fmt: skip
    present: bool = declare(False, Flag(), "Present", "presenter mode", decides="look", survives_scenes=True)
    blank: bool = declare(False, Flag(), "Blank", "a black screen", decides="look", survives_scenes=True)
    print: bool = declare(
        False, Flag(), "Print", "the whole tour laid out for printing", decides="look", survives_scenes=True
    )
    theme: str = declare(
        "auto", Choice(("auto", "light", "dark")), "Theme", "light or dark", decides="look", survives_scenes=True
    )

    own_model: Process | None = None
    """A model from Python, which takes the place of `model` and its arguments. No link can name it."""
    points: PointFile | None = None
    """The file that `data` stands for."""

    @classmethod
    def of(cls, model: Process) -> "Settings":
        """Settings that show `model`. One with no rim gets a circle where its points thin out."""
        return cls(own_model=model, radius=layout_of(model, cls.radius).usual_radius or cls.radius)

    def uses(self, name: str) -> bool:
        """Whether the chosen model takes this argument."""
        return name in arguments_of(self.model)

    def applies(self, name: str) -> bool:
        """False for an argument that only other models take."""
        return (DECLARED[name].always_applies and self.model in MODELS) or self.uses(name) or not models_taking(name)

    def build(self) -> Process:
        return self.own_model or ALL_MODELS[self.model](
            **{name: getattr(self, name) for name in arguments_of(self.model)}
        )

    def build_ginibre(self) -> Model:
        """`build`, for what is about Ginibre's modes alone."""
        return required(self.build(), Model, "this view")

    @property
    def layout(self) -> Layout:
        """How the model lies on the page."""
        return layout_of(self.build(), self.radius)

    @property
    def tab(self) -> Tab:
        """What the chosen view needs."""
        return TABS[self.view]

    @property
    def sample(self) -> "Settings":
        """Only what decides the run. It is equal for all who look at the same one."""
        idle = {
            name: setting.default
            for name, setting in DECLARED.items()
            if setting.decides != "sample" or not self.applies(name)
        }
        return replace(
            replace(self, **idle), points=None, proposal=self.used_proposal, mode="steps" if self.stepping else "whole"
        )

    @property
    def size(self) -> float:
        """About how many points a sample has."""
        return self.build().nominal_count

    @property
    def within_step_limits(self) -> bool:
        """Whether the sample is small enough for heatmaps."""
        return self.size <= limits.STEP_POINTS and self.layout.has_few_modes

    @property
    def stepping(self) -> bool:
        """Whether the Sampler would show the run step by step, and not whole."""
        return self.mode == "steps" and self.within_step_limits

    @property
    def shows_heatmap(self) -> bool:
        """Whether the chosen view is the Sampler, and it is stepping."""
        return self.tab.steps and self.stepping

    @property
    def scene_counter(self) -> str:
        """The setting that a scene's steps go through: the points placed, the modes' rings, or a view's cards."""
        if not self.tab.steps:
            return "card"
        return "ring" if self.symbol == "mode" and self.panel in ("symbols", "coins") else "step"

    @property
    def method(self) -> str:
        return self.build().default_method()

    @property
    def allows_uniform(self) -> bool:
        model = self.build()
        fits = "uniform" in model.other_proposers() and model.space.is_bounded and self.layout.circle_in_view
        return fits and self.method == "sequential"

    @property
    def used_proposal(self) -> str:
        return self.proposal if self.allows_uniform else "mixture"

    @property
    def is_edited(self) -> bool:
        """Whether the viewer has placed or moved any point."""
        return bool(self.placed or self.moved)

    @property
    def given(self) -> dict[int, complex]:
        return dict(self.placed)


UNEDITED = {"placed": "", "moved": ""}
"""The change that takes back all that the viewer placed or moved."""

SCENE_START: dict[str, Any] = {name: getattr(Settings, name) for name in ("stage", "pause", "page", "pick")}
"""Where a scene begins, and what holds outside one."""

UNUSED = ""
"""The reason that a view gives for a control that it never uses. The page then leaves the control out."""

DECLARED: dict[str, Setting] = {field.name: field.metadata["setting"] for field in fields(Settings) if field.metadata}
SLIDERS = [name for name, setting in DECLARED.items() if setting.stops]
SURVIVORS = [name for name, setting in DECLARED.items() if setting.survives_scenes]
LAPSES = {
    name: [other for other, one in DECLARED.items() if {other, one.decides} & {*setting.lapses_with}]
    for name, setting in DECLARED.items()
    if setting.lapses_with
}
"""For each setting that lapses, all the settings whose change ends it."""
