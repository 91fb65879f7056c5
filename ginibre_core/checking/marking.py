"""Run a student's functions for examples/exercise.ipynb, and say in words what is unwritten or wrong."""

import time
import tomllib
import traceback
from collections.abc import Callable
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from .. import theory
from ..arrays import Complexes
from ..ginibre.models import Truncated
from ..sampling.sampler import steps
from . import p_values
from .check import check_samples
from .result import wrapped
from .timeout import time_limit

_PLACED = (0.5j, 1 - 1j, -1.5)
_PLACES = (1 + 1j, 0.6j, 2 + 0j, 1 - 3j)
_CONFIRMED = 1e-4  # a right answer has a smaller p-value once in 10,000 times at most
_SECONDS = 5.0  # for one sample; the solution takes a thousandth of a second


def mark_density(model: Truncated, v: Callable[..., Any], left: Callable[..., Any]) -> None:
    """Print whether `v` gives the modes of `model`, and then whether `left` gives the density of the next point."""
    for name, fault_in, function in (("v", _fault_in_v, v), ("left", _fault_in_left, left)):
        try:
            with time_limit(_SECONDS):
                fault = fault_in(model, function)
        except TimeoutError:
            fault = _sentence("endless", name=name)
        except NotImplementedError as error:
            fault = _unwritten(error)
        _say(fault or _sentence("right", name=name))
        if fault:
            return


def draw_samples(draw: Callable[..., Any], rng: np.random.Generator, count: int) -> list[Any]:
    """Call `draw(rng)` `count` times. If it is unwritten or does not end, print that and return no samples."""
    samples: list[Any] = []
    start, warned = time.monotonic(), False
    try:
        with time_limit(_SECONDS) as still_going:
            while len(samples) < count:
                if not _is_numbers(points := draw(rng)):
                    _say(_sentence("no_points", found=_described(points)))
                    return []
                samples.append(points)
                still_going()
                spent = time.monotonic() - start
                if not warned and spent > _SECONDS and (whole := spent * count / len(samples)) > 60:
                    warned = True
                    _say(_sentence("slow", minutes=whole / 60))
    except NotImplementedError as error:
        _say(_unwritten(error))
    except TimeoutError:
        _say(_sentence("endless_draw", done=len(samples)))
    else:
        return samples
    return []


def mark_law(samples: list[Any], model: Truncated) -> None:
    """Print what `check_samples` finds, and for a clear failure, which function is at fault."""
    print(result := check_samples(samples, model))
    if result.p_value < _CONFIRMED:
        _say(f"{_sentence('wrong_draw')} {'' if result.causes else _on_first_points(samples, model)}")
    elif not result.passed:
        _say(_sentence("chance"))


def _on_first_points(samples: list[Any], model: Truncated) -> str:
    """The first proposal is always accepted, so the first points show the proposals' own law."""
    if any(len(points) != model.n for points in samples):  # the report has said so
        return ""
    first = np.array([np.ravel(points)[0] for points in samples], complex)
    radii = p_values.of_law(np.abs(first), lambda r: theory.count_mean(model, r) / model.n)
    if radii.p < _CONFIRMED:
        return _sentence("first_radius", side="far from" if radii.above else "near")
    return _sentence("first_angle" if p_values.of_directions(first) < _CONFIRMED else "first_passes")


def _is_numbers(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, list | tuple) and not any(isinstance(one, list) for one in value)


def _described(value: object) -> str:
    if value is None:
        return "nothing; is `return` missing?"
    shape = f" of shape {value.shape}" if isinstance(value, np.ndarray) else ""
    return f"a value of type {type(value).__name__}{shape}."


def _fault_in_v(model: Truncated, v: Callable[..., Any]) -> str:
    for z, modes in zip(_PLACES, model.basis(np.arange(model.n)).values(_PLACES).T, strict=True):
        if not isinstance(found := v(z), np.ndarray) or found.shape != (model.n,):
            return _sentence("no_vector", name="v", n=model.n, found=_described(found))
        if len(wrong := np.flatnonzero(~np.isclose(found, modes))):
            return _sentence("wrong_v", z=z, k=wrong[0], found=found[wrong[0]], expected=modes[wrong[0]])
    return ""


def _fault_in_left(model: Truncated, left: Callable[..., Any]) -> str:
    directions: list[Complexes] = []
    placed = _PLACED[: model.n - 1]
    for step, point in zip(steps(model, rng=0, given=placed), [*placed, 0j], strict=False):
        for z in _PLACES:
            if np.shape(rest := left(z, directions)) != (model.n,):
                return _sentence("no_vector", name="left", n=model.n, found=_described(rest))
            found, expected = np.linalg.norm(rest) ** 2 / step.remaining, float(step.density(z))
            if not np.isclose(found, expected):
                return _sentence(
                    "wrong_left" if directions else "wrong_start",
                    placed=len(directions),
                    z=z,
                    found=found,
                    expected=expected,
                )
        rest = left(point, directions)
        directions.append(rest / np.linalg.norm(rest))
    return ""


def _unwritten(error: NotImplementedError) -> str:
    return _sentence("unwritten", name=traceback.extract_tb(error.__traceback__)[-1].name)


def _sentence(key: str, **values: object) -> str:
    return _sentences()[key].format(**values)


@cache
def _sentences() -> dict[str, str]:
    return tomllib.loads(files(__package__).joinpath("marking.toml").read_text("utf-8"))


def _say(text: str) -> None:
    print(wrapped(text))
