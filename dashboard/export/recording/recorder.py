"""Keep states, their content and the answers about it, in the form that `static/js/recorded/` plays back."""

import base64
import hashlib
import zlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import msgspec
import numpy as np

from ...page.description import described
from ...page.spellings import spellings
from ...picture import frames, look
from ...picture.run import Run
from ...protocol import wire
from ...protocol.cards import Picture, Series
from ...protocol.content import ViewContent
from ...protocol.messages import Ask
from ...state.link import ESSENTIAL
from ...state.settings import Settings
from ...stepper import sampler
from ...tabs import VIEWS
from ...talks.scene import Scene
from . import coarse

State = dict[str, Any]


class Recorder:
    """`lines` holds each different piece of JSON once, and the states refer to them by number.

    A `compact` one rounds numbers and thins frames as far as no screen shows it. Any other is exact.
    """

    def __init__(self, *, compact: bool = False) -> None:
        self._compact = compact
        self._defaults = described(Settings())["settings"]
        self._states: list[State] = []
        self._numbers: dict[str, int] = {}
        self._frames: dict[bytes, int] = {}
        self._rings: dict[Any, dict[str, Any]] = {}

    @property
    def lines(self) -> str:
        """The pieces of JSON in the order of their numbers. They come from `wire.dumps`, so are safe in a <script>."""
        return "\n".join(map(_deflated, self._numbers) if self._compact else self._numbers)

    def index(self, start: Settings, tours: Mapping[str, Sequence[Scene]]) -> dict[str, Any]:
        """All but the `lines`, for a page that opens on `start`. Settings that are at their default are left out."""
        return {
            "states": self._states,
            "start": self._unusual(start),
            "scenes": {name: [self._unusual(scene.settings) for scene in scenes] for name, scenes in tours.items()},
            "defaults": self._defaults,
            "essential": ESSENTIAL,
            "spellings": spellings(),
        }

    def add_state(self, settings: Settings) -> State:
        """Record `settings` with no content: the page can show their controls and words, and waits for the rest."""
        summary = described(settings) | {"settings": self._unusual(settings)}
        del summary["query"]
        self._states.append(summary)
        return summary

    def add_view(self, settings: Settings, content: ViewContent) -> State:
        """Record `content`, and what its view is always asked about it."""
        view = VIEWS[settings.view]
        answers = {_key(one): self._kept(view.answers[one.topic](settings, one)) for one in view.recorded_questions}
        return self._add(settings, content, answers)

    def add_run(
        self, settings: Settings, run: Run, questions: Iterable[Ask], tick: Callable[[int], object] = lambda _done: None
    ) -> State:
        """Record `run`, and the answers to these `questions`. `tick` is told how many are done."""
        answers = {}
        for done, question in enumerate(questions):
            tick(done)
            if question.topic == "frame":
                answers[_key(question)] = self._frame(run, question.layer, question.index)
            else:
                answers[_key(question)] = self._kept(sampler.SamplerView.answers[question.topic](run, question))
        state = self._add(settings, sampler.described(run), answers)
        state["count"] = run.count
        return state

    def _add(self, settings: Settings, content: ViewContent, answers: dict[str, Any]) -> State:
        state = self.add_state(settings)
        state["line"] = self._line({"content": content, "answers": answers})
        return state

    def _unusual(self, settings: Settings) -> dict[str, Any]:
        return {name: value for name, value in described(settings)["settings"].items() if value != self._defaults[name]}

    def _frame(self, run: Run, layer: str, index: int) -> dict[str, Any]:
        """Many frames differ only in their peak, as when the radius merely scales the picture."""
        ring = (run.model, run.plane.box, layer, index) if layer in ("mode", "ring") else None
        if ring in self._rings:
            return self._rings[ring]
        values = run.grid(layer, index)
        levels = frames.quantised(values)
        digest = hashlib.sha1(levels.tobytes()).digest()
        if digest not in self._frames:
            if self._compact and layer != "wrong":  # the edge of its negative part cannot be filled in
                kept = coarse.encode(levels, run.plane.inside() | (layer == "ring"), run.plane.stretch)
            else:
                kept = {"data": frames.packed(levels)}
            self._frames[digest] = self._line(kept)
        peak = max(float(values.max()), 0)
        frame: dict[str, Any] = {"line": self._frames[digest], "peak": peak}
        if run.plane.stretch:
            frame["ticks"] = look.log_ticks(peak, run.plane.stretch)
        return self._rings.setdefault(ring, frame) if ring else frame

    def _kept(self, answer: object) -> dict[str, Any]:
        return {"line": self._line(answer)}

    def _line(self, value: object) -> int:
        return self._numbers.setdefault(wire.dumps(_shortened(value) if self._compact else value), len(self._numbers))


def frames_of(layer: str, indices: Iterable[int]) -> list[Ask]:
    """The questions for these frames."""
    return [Ask.about("frame", layer=layer, index=index) for index in indices]


def _deflated(line: str) -> str:
    """Unless that would make it longer."""
    return min(line, base64.b64encode(zlib.compress(line.encode(), 9)).decode(), key=len)


def _key(question: Ask) -> str:
    return f"{question.topic}:{question.layer}:{question.index}{'' if question.spot is None else ':spot'}"


def _shortened(value: Any, digits: int = 7) -> Any:
    """Seven digits are more than any screen shows. A chart cannot be zoomed, so four will do for its series."""
    if isinstance(value, Picture) and value.plane.is_map:  # its coordinates differ only in their last digits
        return value
    if isinstance(value, msgspec.Struct):
        return type(value)(**_shortened(msgspec.structs.asdict(value), 4 if isinstance(value, Series) else digits))
    if isinstance(value, dict):
        return {key: _shortened(part, digits) for key, part in value.items()}
    if isinstance(value, list):
        return [_shortened(part) for part in value]
    if isinstance(value, np.ndarray) and value.dtype.kind == "f":
        return np.array([float(f"{number:.{digits}g}") for number in value.ravel()]).reshape(value.shape)
    return value
