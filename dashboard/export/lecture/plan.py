"""Which states a lecture file holds, and whether they will fit."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from typing import Any

from ...state import fields, limits, readers
from ...state.catalogue import MODELS, OWN_TOUR
from ...state.settings import SLIDERS, Settings
from ...state.transitions import revise
from ...talks.scene import Scene

Stops = Mapping[str, tuple[Any, ...]]

USUAL_STOPS: Stops = {"model": tuple(MODELS), "n": (4, 9, 16), "radius": (2.0, 3.0, 4.0), "seed": (0, 1, 2)}

# The layers that a panel shows, besides the density.
_LAYERS = {"removed": {"removed"}, "coins": {"ring"}, "symbols": {"removed", "mode"}}

_FULL_FRAME_BYTES = 75_000


def read_stops(text: str) -> tuple[str, tuple[Any, ...]]:
    """One `--stops` option, such as `n=4,9,16`."""
    label, _, listed = text.partition("=")
    name, allowed = fields.canonical(label), [*SLIDERS, "seed"]
    if name not in allowed:
        raise readers.FieldError(f"stops must be NAME=A,B,… for one of {', '.join(allowed)}, not {readers.shown(text)}")
    values = tuple(dict.fromkeys(fields.read(name, value) for value in listed.split(",")))
    if len(values) > limits.LECTURE_STOPS:
        raise readers.FieldError(f"{name} can have at most {limits.LECTURE_STOPS} stops, not {len(values)}")
    return name, values


@dataclass(frozen=True)
class Lecture:
    """A tour to record. Each scene's own state is kept, and so is every combination of the stops in its view.

    `stops` holds those that were asked for. The usual ones stand in for the rest, except for a costly view or model.
    """

    scenes: tuple[Scene, ...]
    tour: str = OWN_TOUR
    stops: Stops = field(default_factory=dict)
    notes: tuple[tuple[str, ...], ...] | None = None
    """The speaker's, if they have asked for the file to hold them."""

    @property
    def title(self) -> str:
        """That of its first scene that has one."""
        return next((scene.title for scene in self.scenes if scene.title), "a talk")

    @property
    def panels(self) -> set[str]:
        """The closer looks that any scene opens."""
        return {state.panel for scene in self.scenes for state in _staged(scene) if state.tab.steps} - {"none"}

    @property
    def layers(self) -> set[str]:
        """The layers whose frames the file needs."""
        return {"density"}.union(*(_LAYERS.get(panel, ()) for panel in self.panels))

    @cached_property
    def wrong_samples(self) -> set[Settings]:
        """The samples that are also held with no Gram–Schmidt: those of a scene that shows it so."""
        staged = map(_staged, self.scenes)
        return {state.sample for states in staged if any(one.wrong for one in states) for state in states}

    def states(self) -> list[Settings]:
        """Each different state once, or a ValueError that names what makes the file too large."""
        found = {}
        images = {digest: address for scene in self.scenes for digest, address in scene.images.items()}
        costs = {"the talk's images: make them smaller": sum(map(len, images.values())) / 1e6}
        for blame, state in self._wanted():
            if (key := (state.view, _view_of(state).key(state), state.samples)) not in found:
                found[key] = state
                costs[blame] = costs.get(blame, 0) + self._megabytes(state)
            if sum(costs.values()) > 100 * limits.LECTURE_MEGABYTES:
                break
        if sum(costs.values()) > limits.LECTURE_MEGABYTES:
            worst = max(costs, key=costs.__getitem__)
            raise ValueError(
                f"this lecture could take up to {sum(costs.values()):,.0f} MB, and the limit is "
                f"{limits.LECTURE_MEGABYTES} MB; about {costs[worst]:,.0f} MB is for {worst}"
            )
        return list(found.values())

    def _stops_for(self, scene: Scene) -> Stops:
        is_cheap = _view_of(scene.settings).recorded_at_stops and scene.settings.model in MODELS
        return {**USUAL_STOPS, **self.stops} if is_cheap else self.stops

    def _wanted(self) -> Iterator[tuple[str, Settings]]:
        for number, scene in enumerate(self.scenes, 1):
            blame = f"scene {number}, {readers.shown(scene.title)}: lower its N or radius, or give it mode=whole"
            own = replace(scene.settings, placed=(), moved=())
            reseeded = [replace(own, seed=seed) for seed in self._stops_for(scene).get("seed", ())]
            yield from ((blame, state) for state in (*_staged(scene), own, *reseeded))
            for name, choices in _view_of(own).recorded_choices.items():
                yield from ((blame, revise(own, {name: choice})[0]) for choice in choices)
        for scene in self.scenes:
            # Frames are dear, so the Sampler's grid leaves out the scenes' own values. Other views take them in.
            own = Settings() if scene.settings.tab.steps else replace(scene.settings, placed=(), moved=())
            extra, stops = not scene.settings.tab.steps, self._stops_for(scene)
            values = [
                dict.fromkeys([*listed, *([getattr(own, name)] if extra else [])]) for name, listed in stops.items()
            ]
            for chosen in product(*values):
                changes = {name: fields.written(value) for name, value in zip(stops, chosen, strict=True)}
                yield "the sliders' stops: give fewer or smaller ones with --stops", revise(own, changes)[0]

    def _megabytes(self, state: Settings) -> float:
        """A frame's size goes by the area that it covers in the natural coordinate, up to that of a full frame."""
        if not state.shows_heatmap:
            return (_view_of(state).recorded_bytes + 100 * state.size) / 1e6
        frame = min(2_000 + 450 * state.layout.natural_area, _FULL_FRAME_BYTES)
        whole = _FULL_FRAME_BYTES * (state.sample in self.wrong_samples)
        return math.ceil(state.size) * (frame * len(self.layers) + whole + 3_000 * len(self.panels)) / 1e6


def _view_of(settings: Settings) -> Any:
    from ...tabs import VIEWS  # slow to import

    return VIEWS[settings.view]


def _staged(scene: Scene) -> list[Settings]:
    return [scene.settings, *([revise(scene.settings, dict(scene.example))[0]] if scene.example else [])]
