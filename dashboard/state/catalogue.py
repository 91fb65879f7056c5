"""The models on offer. Each has its words under `[models]` in `text/`; all else is asked of the model."""

import dataclasses

from ginibre_core import Conditioned, Disc, Model, Truncated, TruncatedDisc

MODELS: dict[str, type[Model]] = {
    "truncated": Truncated,
    "disc": Disc,
    "truncated-disc": TruncatedDisc,
    "conditioned": Conditioned,
}

EXAMPLES = ("repelling", "independent", "clustered")  # the simulated patterns under Your points

# The settings of the paper's figures, by number.
FIGURES: dict[int, dict[str, object]] = {
    1: {"model": "truncated", "n": 8, "radius": 3.0},
    2: {"model": "truncated", "n": 600},
    3: {"model": "truncated", "n": 200},
    4: {"model": "conditioned", "n": 9, "radius": 2.0},
}


def arguments_of(model: str) -> list[str]:
    """A model takes the settings that have the names of its fields."""
    return [field.name for field in dataclasses.fields(MODELS[model])]  # type: ignore[arg-type]


def models_taking(argument: str) -> list[str]:
    return [model for model in MODELS if argument in arguments_of(model)]
