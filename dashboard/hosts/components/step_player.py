"""The heatmap, its transport and its caption alone, for any model."""

from dataclasses import replace
from typing import Any, ClassVar

import param

from ginibre_core import Conditioned
from ginibre_core.process import Process, checked_process

from ...page import assets, blueprint
from ...state import fields, limits
from ...state.settings import Settings
from ...store import State
from .parameters import Synchronised, current, parameter


def _settings_of(model: object) -> Settings:
    settings = Settings.of(checked_process(model))
    if settings.size > limits.POINTS:
        raise ValueError(f"model must have at most {limits.POINTS:,} points, got {model!r}")
    return settings


class _ModelParameter(param.Parameter):
    def __set__(self, owner: Any, value: object) -> None:
        _settings_of(current(value))  # before it is stored, so that a refusal changes nothing
        super().__set__(owner, value)


class StepPlayer(Synchronised):
    """Steps through one sample of `model`. A model too large to step through is shown whole.

    It is a Panel component. Its read-only parameter `points` holds the points placed so far, as complex numbers.

    Args:
        model: Any `Model` or `Modes` of `ginibre_core`, or a reference to one, such as a bound function.
        **params: `seed`, and `step`, the number of points placed; both are 0 unless given, and may be widgets or other
            references. Panel's own, such as `width`, work too.

    Raises:
        TypeError: If `model` is not a model.
        ValueError: If it has too many points, or the seed or the step is not allowed.

    Example:
        >>> from dashboard import StepPlayer
        >>> from ginibre_core import Truncated
        >>> player = StepPlayer(model=Truncated(20), seed=1, step=5)  # in a notebook, show it
        >>> len(player.points)
        5
    """

    model = _ModelParameter(Conditioned(16, 4.0), allow_refs=True, label="Model", doc="Any `Model` or `Modes`.")
    seed = parameter("seed")
    step = parameter("step")

    _esm = assets.script("stepper/step-player.js")
    _fields: ClassVar = {"model": "own_model", "seed": "seed", "step": "step"}
    _rename: ClassVar = dict.fromkeys([*_fields, "points"])  # messages carry these, not Bokeh

    def __init__(self, model: Process | Any = model.default, **params: Any) -> None:
        params = {"step": 0} | params
        start = {name: fields.read(name, current(params[name])) for name in ("seed", "step") if name in params}
        state = State(None, [])
        state.settings = replace(_settings_of(current(model)), **start)
        super().__init__(state, **params | {"model": model, "blueprint": blueprint.player_text()})

    def _apply(self, changes: dict[str, Any]) -> None:
        if "own_model" in changes:
            changes["radius"] = Settings.of(changes["own_model"]).radius
        self._state.amend(**changes)
