"""Everything that decides what the page shows, as one immutable value."""

import dataclasses
import math
from dataclasses import dataclass
from typing import NamedTuple

from ginibre_core import Conditioned, Disc, Model, Truncated, TruncatedDisc

from . import limits

MODELS: dict[str, type[Model]] = {
    "truncated": Truncated,
    "disc": Disc,
    "truncated-disc": TruncatedDisc,
    "conditioned": Conditioned,
}

# The settings of the paper's figures, by number.
FIGURES: dict[int, dict[str, object]] = {
    1: {"model": "truncated", "n": 8, "radius": 3.0},
    2: {"model": "truncated", "n": 600},
    3: {"model": "truncated", "n": 200},
    4: {"model": "conditioned", "n": 9, "radius": 2.0},
}


class HandPoint(NamedTuple):
    """A point that the viewer placed when `position` points were already down."""

    position: int
    z: complex


@dataclass(frozen=True)
class Settings:
    model: str = "conditioned"
    n: int = 16
    radius: float = 4.0
    beta: float = 1.0
    seed: int = 0
    step: int = 5
    mode: str = "steps"
    scale: str = "step"
    proposal: str = "mixture"
    placed: tuple[HandPoint, ...] = ()
    view: str = "sampler"
    figure: int = 1
    panel: str = "none"
    algorithm: bool = False
    scene: int = 0
    present: bool = False
    theme: str = "auto"

    @classmethod
    def of(cls, model: Model) -> "Settings":
        """Settings that build `model`. For `Truncated` the reference circle is √N."""
        name = next(name for name, kind in MODELS.items() if isinstance(model, kind))
        return dataclasses.replace(cls(model=name, radius=math.sqrt(model.mode_count)), **vars(model))

    def uses(self, name: str) -> bool:
        """Whether the chosen model takes this argument."""
        return name in {field.name for field in dataclasses.fields(MODELS[self.model])}  # type: ignore[arg-type]

    def build(self) -> Model:
        return MODELS[self.model](**{name: getattr(self, name) for name in ("n", "radius", "beta") if self.uses(name)})

    @property
    def size(self) -> float:
        """About how many points a sample has."""
        model = self.build()
        return min(model.rim**2, model.mode_count) if model.random_count else model.mode_count

    @property
    def steppable(self) -> bool:
        """Whether the sample is small enough for heatmaps."""
        modes = self.radius**2 / self.beta if self.model == "disc" else self.n
        return self.size <= limits.STEP_POINTS and modes <= limits.STEP_MODES

    @property
    def stepping(self) -> bool:
        return self.mode == "steps" and self.steppable

    @property
    def spread(self) -> float:
        """The radius that holds all but the rarest points."""
        model = self.build()
        return min(model.rim, (math.sqrt(model.mode_count) + 2) / model.scale)

    @property
    def rim_in_view(self) -> bool:
        """False for a circle so large that drawing it would shrink the points to a speck."""
        return self.radius <= 3 * self.spread

    @property
    def allows_uniform(self) -> bool:
        return self.model != "truncated" and self.rim_in_view

    @property
    def used_proposal(self) -> str:
        return self.proposal if self.allows_uniform else "mixture"

    @property
    def given(self) -> dict[int, complex]:
        return dict(self.placed)
