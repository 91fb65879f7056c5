"""Settings as Param parameters, kept equal to the state in both directions."""

from __future__ import annotations

import asyncio
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any, ClassVar

import numpy as np
import param
from param.parameterized import resolve_ref, resolve_value, transform_reference

from ginibre_core.arrays import Complexes, frozen

from ...state.declaration import Choice, Whole
from ...state.settings import DECLARED, Settings
from ...stepper.sampler import SamplerView
from ...store import State
from . import internals, notebook
from .live import Live

_SEEDS_ON_A_SLIDER = 9_999


def parameter(name: str) -> param.Parameter:
    """The parameter that a setting's declaration asks for."""
    setting = DECLARED[name]
    kind: Any = setting.kind
    shared = {
        "default": setting.default,
        "label": f"{setting.label} {setting.symbol}".strip(),
        "doc": f"{setting.help[0].upper()}{setting.help[1:]}.",
        "allow_refs": True,
    }
    if isinstance(kind, Choice):
        return param.Selector(objects=list(kind.options), **shared)
    soft = (setting.stops[0], setting.stops[-1]) if setting.stops else (kind.low, min(kind.high, _SEEDS_ON_A_SLIDER))
    number = param.Integer if isinstance(kind, Whole) else param.Number
    return number(bounds=(kind.low, kind.high), softbounds=soft, **shared)


def is_reference(value: object) -> bool:
    """Whether `value` is a widget, a parameter, a bound function or an expression."""
    return bool(resolve_ref(transform_reference(value)))


def current(value: object) -> Any:
    """What a reference now stands for, or else `value` itself."""
    return resolve_value(value, recursive=False) if is_reference(value) else value


@contextmanager
def _writable(read_only: param.Parameter) -> Iterator[None]:
    """Panel's `edit_readonly` would unlock the class's parameter, and so every instance made meanwhile."""
    read_only.readonly = read_only.constant = False
    try:
        yield
    finally:
        read_only.readonly = read_only.constant = True


class Synchronised(Live):
    """A component whose parameters are its state. They change together, so `points` always fits the others."""

    points = param.Array(
        np.empty(0, complex), readonly=True, label="Points", doc="The points placed so far, as complex numbers."
    )

    _fields: ClassVar[Mapping[str, str]] = {}
    """For each synchronised parameter, its field of `Settings`."""

    __abstract = True

    def __init__(self, state: State, **params: Any) -> None:
        self._drawn: tuple[Settings | None, Complexes] = None, np.empty(0, complex)
        self._drawing: tuple[Settings, asyncio.Future[None]] | None = None
        values = {name: getattr(state.settings, field) for name, field in self._fields.items()}
        if not params.keys() & {"width", "sizing_mode", "width_policy"}:
            values["sizing_mode"] = "stretch_width"
        notebook.include_libraries()
        super().__init__(state, **{"margin": 0} | values | params)
        self._synchronise(now=True)
        self.param.watch(self._take, list(self._fields))

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> Any:
        notebook.include_libraries()
        return notebook.with_advice(super()._repr_mimebundle_(include, exclude))

    def _apply(self, changes: dict[str, Any]) -> None:
        """Put values that Param has checked into the state."""
        self._state.change(changes)

    def _take(self, *events: Any) -> None:
        asked = {self._fields[event.name]: event.new for event in events}
        if changes := {field: new for field, new in asked.items() if new != getattr(self._state.settings, field)}:
            self._apply(changes)
            self._synchronise(now=True)

    def _receive(self, model: Any, data: str) -> None:
        before = self._state.settings
        super()._receive(model, data)
        if self._state.settings is not before:
            self._synchronise()

    def _follow(self, *events: object) -> None:
        super()._follow(*events)
        if loop := self._viewers_loop():
            loop.call_soon_threadsafe(self._synchronise)  # for what a view changes, such as a placed point

    def _viewers_loop(self) -> asyncio.AbstractEventLoop | None:
        return next((conversation.loop for conversation in list(self._conversations.values())), None)

    def _synchronise(self, *, now: bool = False) -> None:
        """With `now`, wait for the points, unless that would freeze an open page for seconds."""
        settings = self._state.settings
        if self._drawn[0] != settings.sample:
            if (loop := self._viewers_loop()) and not (now and settings.within_step_limits):
                loop.call_soon_threadsafe(self._start_drawing)
                return
            try:
                self._drawn = settings.sample, SamplerView.points_now(settings)
            except ValueError:  # hand-placed points that do not fit; the view says so and takes them off
                if not settings.is_edited:
                    raise
                self._drawn = settings.sample, np.empty(0, complex)
        self._publish(settings, self._drawn[1])

    def _start_drawing(self) -> None:
        settings = self._state.settings
        if self._drawing and self._drawing[0] == settings.sample and not self._drawing[1].done():
            return
        if self._drawing:
            self._drawing[1].cancel()
        self._drawing = settings.sample, asyncio.ensure_future(self._draw(settings))

    async def _draw(self, settings: Settings) -> None:
        with suppress(ValueError):  # the view meets the same error, and reports it
            self._drawn = settings.sample, await SamplerView.points(settings)
            self._synchronise()

    def _publish(self, settings: Settings, drawn: Complexes) -> None:
        values = {name: getattr(settings, field) for name, field in self._fields.items()}
        if settings.stepping and len(drawn) < settings.step:
            values["step"] = len(drawn)
            self._state.follow_playhead(len(drawn))
        values = {name: value for name, value in values.items() if value != getattr(self, name)}
        points = drawn[: settings.step] if settings.stepping else drawn
        if not np.array_equal(points, self.points):
            values["points"] = frozen(points)
        self.param.step.softbounds = (0, max(len(drawn), 1))
        preserving = internals.preserving_references(self, list(values))
        with param.parameterized.batch_call_watchers(self), _writable(self.param.points), preserving:
            self.param.update(**values)

    def _end(self, address: Any) -> None:
        super()._end(address)
        if self._drawing and not self._conversations:
            self._drawing[1].cancel()
