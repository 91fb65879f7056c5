"""The models and the views on offer. Each has its words under `[models]` or `[views]` in `text/`."""

import dataclasses
from collections.abc import Mapping

from ginibre_core import Conditioned, Disc, Model, Truncated, TruncatedDisc, limits
from ginibre_core.process import Process
from ginibre_core.processes.hyperbolic import MAX_HYPERBOLIC_RADIUS, Hyperbolic
from ginibre_core.processes.legendre import Legendre
from ginibre_core.processes.waves import Waves

MODELS: dict[str, type[Model]] = {
    "truncated": Truncated,
    "disc": Disc,
    "truncated-disc": TruncatedDisc,
    "conditioned": Conditioned,
}
"""Those on Ginibre's modes, which the slider offers."""
OTHER_MODELS: dict[str, type[Process]] = {
    "legendre": Legendre,
    "waves": Waves,
    "hyperbolic": Hyperbolic,
}
ALL_MODELS = MODELS | OTHER_MODELS
LARGEST = {
    "legendre": ("n", limits.MAX_FUNCTIONS),
    "waves": ("n", limits.MAX_FUNCTIONS),
    "hyperbolic": ("radius", float(MAX_HYPERBOLIC_RADIUS)),
}
"""The argument that a model cannot take as far as its slider goes."""

TOURS = ("why", "how", "further")  # in the order to take them; each is a file in `tours/`
OWN_TOUR = "talk"  # a speaker's own
REPLACED_TOUR = "how"  # beside a speaker's talk it is not offered, and a link that names it means the talk
EXAMPLES = ("repelling", "independent", "clustered")  # the simulated patterns under Your points

# The settings of the paper's figures, by number.
FIGURES: dict[int, dict[str, object]] = {
    1: {"model": "truncated", "n": 8, "radius": 3.0},
    2: {"model": "truncated", "n": 600},
    3: {"model": "truncated", "n": 200},
    4: {"model": "conditioned", "n": 9, "radius": 2.0},
}


@dataclasses.dataclass(frozen=True)
class Tab:
    """What links, scenes and exports must know of a view."""

    steps: bool = False
    """Whether it steps through a run."""
    theory: bool = True
    """Whether it is listed in the menu Theory, and not by itself."""
    opening: Mapping[str, object] = dataclasses.field(default_factory=dict)
    """The sliders that make its point, for a viewer who has chosen none."""
    topics: Mapping[str, Mapping[str, object]] = dataclasses.field(default_factory=dict)
    """Its values of `topic` besides `main`, each with the sliders that it opens on."""
    figures: Mapping[int, Mapping[str, object]] = dataclasses.field(default_factory=dict)
    """The settings that each value of `figure` loads."""


# Each is drawn by the subclass of `View` in the module of its name in `views/`.
TABS = {
    "sampler": Tab(steps=True, theory=False),
    "matrix": Tab(topics={"law": {}}),
    "poisson": Tab(opening={"model": "disc", "radius": 12}, topics={"thinning": {"beta": 0.4}, "masts": {}}),
    "check": Tab(opening={"model": "disc"}),
    "compare": Tab(opening={"n": 36, "radius": 6}),
    "paper": Tab(figures=FIGURES),
    "data": Tab(theory=False),
}
TOPICS = ("main", *(topic for tab in TABS.values() for topic in tab.topics))


def arguments_of(model: str) -> list[str]:
    """A model takes the settings that have the names of its fields."""
    return [field.name for field in dataclasses.fields(ALL_MODELS[model])]  # type: ignore[arg-type]


def models_taking(argument: str) -> list[str]:
    """The names of the models that have a field called `argument`."""
    return [model for model in ALL_MODELS if argument in arguments_of(model)]
