"""Ask each view all that the page could ask it, and keep the answers."""

import base64
import hashlib
import zlib
from collections.abc import Callable, Iterator
from typing import Any

import msgspec
import numpy as np

from ...page.description import described
from ...picture import frames
from ...picture.run import Run
from ...protocol import wire
from ...protocol.cards import Pattern, Series
from ...protocol.content import Gallery, ViewContent
from ...protocol.messages import Ask
from ...state.settings import Settings
from ...text.words import say
from ...views import VIEWS, sampler
from ...views.sampler import SamplerView
from ..lecture.plan import Lecture
from . import coarse


class Recorder:
    """`lines` holds each different piece of JSON once, and a recording refers to them by number."""

    def __init__(self, lecture: Lecture) -> None:
        self._panels, self._layers, self._wrong = lecture.panels, lecture.layers, lecture.wrong_samples
        self._numbers: dict[str, int] = {}
        self._frames: dict[bytes, int] = {}
        self._rings: dict[Any, dict[str, Any]] = {}

    @property
    def lines(self) -> list[str]:
        """The pieces of JSON so far, in the order of their numbers. Each is deflated if that makes it shorter."""
        return [
            min(line, base64.b64encode(zlib.compress(line.encode(), 9)).decode(), key=len) for line in self._numbers
        ]

    def record(self, settings: Settings, tick: Callable[..., None]) -> dict[str, Any]:
        """What the file needs in order to show `settings`. `tick` is called as the work goes on."""
        view = VIEWS[settings.view]
        content: ViewContent
        if settings.shows_heatmap:
            run = Run(settings.sample)
            content, answers = sampler.described(run), dict(self._about_run(run, tick))
        else:
            content = view.content_or_refusal(settings, tick)
            answers = {_key(one): self._kept(view.answers[one.topic](settings, one)) for one in view.recorded_questions}
        if isinstance(content, Gallery) and content.action and content.action.live:
            content = msgspec.structs.replace(content, action=None)
        summary = described(settings)
        del summary["query"]
        if settings.sample not in self._wrong:
            summary["disabled"] |= {"wrong": say("browser.needs_live")}
        return summary | {"line": self._line({"content": content, "answers": answers})}

    def _about_run(self, run: Run, tick: Callable[..., None]) -> Iterator[tuple[str, dict[str, Any]]]:
        steps, panels = range(run.count + 1), self._panels
        questions = [Ask.about(topic) for topic in ("coins", "proposals") if topic in panels]
        modes = {0, *run.last.modes.tolist()} if "symbols" in panels else set()
        if "symbols" in panels:
            questions += [Ask.about("rings"), Ask.about("vector"), *(Ask.about("phase", index=k) for k in modes)]
            questions += [Ask.about("weights", index=step) for step in steps[1:]]
            questions += [Ask.about("height", index=step) for step in steps]
        wrong = steps if run.settings in self._wrong else range(0)
        questions += [Ask.about("wrong", index=step) for step in wrong]
        if "bound" in panels:
            questions += [Ask.about("slice", index=step) for step in steps]
        if "determinant" in panels:  # nobody can point, so the added row is for where the next point lands
            questions += [Ask.about("determinant", index=m, x=z.real, y=z.imag) for m, z in enumerate(run.last.points)]
            questions += [Ask.about("determinant", index=step) for step in steps]
        rings, is_uncut = range(0), False
        for question in questions:
            answer: Any = SamplerView.answers[question.topic](run, question)
            if question.topic == "coins":
                rings, is_uncut = range(len(answer["chances"])), "shares" in answer
            yield _key(question), self._kept(answer)

        if not is_uncut:  # the panel shows the modes as they are
            modes, rings = modes | set(rings), range(0)
        removed = steps[1:] if "removed" in self._layers else ()
        layers = {"density": steps[:-1], "wrong": wrong, "removed": removed, "mode": sorted(modes), "ring": rings}
        for layer, indices in layers.items():
            for index in indices:
                tick()
                yield _key(Ask.about("frame", layer=layer, index=index)), self._frame(run, layer, index)

    def _frame(self, run: Run, layer: str, index: int) -> dict[str, Any]:
        """Many frames differ only in their peak, as when the radius merely scales the picture."""
        ring = (run.model, run.plane.box, layer, index)
        if ring in self._rings:
            return self._rings[ring]
        values = run.grid(layer, index)
        levels = frames.quantised(values)
        digest = hashlib.sha1(levels.tobytes()).digest()
        if digest not in self._frames:
            inside = run.plane.inside() | (layer == "ring")
            exact = layer == "wrong"  # the edge of its negative part cannot be filled in
            kept = {"data": frames.packed(levels)} if exact else coarse.encode(levels, inside, run.plane.stretch)
            self._frames[digest] = self._line(kept)
        frame = {"line": self._frames[digest], "peak": float(values.max())}
        return self._rings.setdefault(ring, frame) if layer in ("mode", "ring") else frame

    def _kept(self, answer: object) -> dict[str, Any]:
        return {"line": self._line(answer)}

    def _line(self, value: object) -> int:
        return self._numbers.setdefault(wire.dumps(_shortened(value)), len(self._numbers))


def _key(question: Ask) -> str:
    return f"{question.topic}:{question.layer}:{question.index}{'' if question.spot is None else ':spot'}"


def _shortened(value: Any, digits: int = 7) -> Any:
    """Seven digits are more than any screen shows. A chart cannot be zoomed, so four will do for its series."""
    if isinstance(value, Pattern):  # map coordinates differ only in their last digits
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
