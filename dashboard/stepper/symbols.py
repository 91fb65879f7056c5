"""The pictures that go with the symbols of the formula."""

import math
from typing import Any

import numpy as np

from ginibre_core import Model
from ginibre_core.sampling.step import newest_weights, without_gram_schmidt

from ..picture import look, phases
from ..picture.run import Run
from ..protocol.cards import Chart
from ..protocol.messages import Ask
from ..views.cards import band, chart
from ..words import counted, say
from . import determinant
from .parts import only_for

_MOST_LAYERS = 30
_PHASE_SIDE = 96
_ARROWS = 12
_MORE_DECIMALS = 3  # past these, a tiny height stands as a power of ten
_BESIDE, _CLOSE = 0.8, 0.5  # of a hole's radius


def rings(run: Run, _question: Ask) -> Chart:
    """The starting mass along a radius, or else across the middle, as the running sum of the modes' masses."""
    name, r = run.layout.section(run.plane.box)
    piled = np.cumsum(run.masses(run.last.modes, r.astype(complex) + 1j * run.plane.box.at(0).imag), axis=0)
    total = piled[-1] if run.count else np.zeros_like(r)
    layers = piled[: -1 : -(-run.count // _MOST_LAYERS) or 1]
    # One line with gaps draws them all.
    broken = np.tile(np.append(r, r[-1]), len(layers)), np.pad(layers, ((0, 0), (0, 1)), constant_values=np.nan).ravel()
    series = {"layers": broken, "theory": (r, total)}
    modes = counted(run.count, "ring" if name == "rings" else "mode")
    return chart(name, series, x=(r[0], r[-1]), y=(0, 1.08 * total.max() or 1), modes=modes)


def vector(run: Run, question: Ask) -> dict[str, Any]:
    """The sizes and the angles of v(z) at the question's spot, for the kept modes of `run`."""
    spot = run.plane.box.at(look.USUAL_SPOT) if question.spot is None else question.spot
    modes = run.last.modes
    values = run.basis.values([spot])[:, 0] if run.count else np.zeros(0, complex)
    sizes = np.abs(values)
    bars = chart(
        "vector",
        {"bars": (modes, sizes)},
        x=(-0.6, modes.max(initial=0) + 0.6),
        y=(0, 1.02 * run.top_for(sizes**2) ** 0.5),
    )
    return {
        "spot": {"x": spot.real, "y": spot.imag},
        "chart": bars,
        "image": phases.image(values[None], sizes.max()) if run.count else "",
    }


def height(run: Run, question: Ask) -> dict[str, Any]:
    """The right triangle of v(z), its shadow on the placed points' span and its height, in shares of the longest v."""
    step, spot = run.step(question.index), question.spot
    if spot is None:  # beside the newest point, where neither side of the triangle is small
        newest = step.points[-1] if len(step.points) else run.plane.box.at(0)
        around = newest + min(_BESIDE * run.layout.hole_radius(run.steps[0], newest), run.plane.box.half / 2) * np.exp(
            1j * np.arange(12) * np.pi / 6
        )
        spot = complex(around[np.argmax(np.where(run.model.contains(around), step.density(around), -1))])
    whole = float(np.sum(np.abs(run.basis.values([spot])) ** 2)) if run.count else 0.0
    left = min(step.remaining * float(step.density(spot)), whole)
    first = np.sum(np.abs(run.basis.values(step.points)) ** 2) if len(step.points) == 1 else None
    top = run.top_for(np.array([whole, first or 0]))
    lengths = np.sqrt(np.array([whole - left, left, top if first is None else first]) / top)
    numbers = determinant.at_spot(run, step, spot)
    if numbers["mass"] in ("0", say("determinant.faint")):
        squares, density = _squares(whole, 0, top) | {"left": numbers["mass"]}, numbers["mass"]
    else:
        squares, density = _squares(whole, left, top), determinant.from_log(math.log(left / step.remaining))
    sides = dict(zip(("shadow", "height", "base"), lengths, strict=True))
    return numbers | squares | sides | {"i": step.remaining, "density": density}


def wrong_slice(run: Run, question: Ask) -> dict[str, Any]:
    """The density with and without Gram–Schmidt along the horizontal through the dragged or the worst point.

    `beside` is a spot close to the first point, for a second one.
    """
    step, box = run.step(question.index), run.plane.box
    points = step.points if len(step.points) else np.array([box.at(0)])
    worst = np.argmin(without_gram_schmidt(step, points.real, points.imag).diagonal())
    level = float(points[question.point if question.dragged_to else worst].imag)
    x, y = np.linspace(box.left, box.right, min(120 + 4 * run.count, 500)), [level]
    right, wrong = step.density_grid(x, y)[0], without_gram_schmidt(step, x, y)[0]
    top = max(right.max(), wrong.max(), -wrong.min()) or 1
    series = {"band": band(x, np.minimum(wrong, 0), 0 * x), "theory": (x, right), "limit": (x, wrong)}
    quantity = say("browser.bar_density" if step.remaining else "browser.bar_mass")
    low = min(1.1 * wrong.min(), -0.2 * top)
    return {
        "height": level,
        "chart": chart("wrong", series, x=(x[0], x[-1]), y=(low, 1.1 * top), quantity=quantity),
        "beside": _beside_first(run) if run.count > 2 else None,
    }


def _beside_first(run: Run) -> complex | None:
    first, box = complex(run.last.points[0]), run.plane.box
    spot = first + math.copysign(
        min(_CLOSE * run.layout.hole_radius(run.steps[0], first), box.half / 4), box.at(0).real - first.real
    )
    return spot if run.model.contains(spot) else None


def _squares(whole: float, left: float, ceiling: float) -> dict[str, str]:
    """The squares of the triangle's sides, with enough decimals that the height's has two digits."""
    usual = max(0, 2 - math.floor(math.log10(ceiling)))
    needed = max(usual, 1 - math.floor(math.log10(left))) if left else usual
    decimals = min(needed, usual + _MORE_DECIMALS)
    # The shadow is rounded last, so that the three numbers add up as they stand.
    squares = {"whole": round(whole, decimals), "left": round(left, decimals)}
    squares["taken"] = squares["whole"] - squares["left"]
    texts = {name: f"{square:.{decimals}f}" for name, square in squares.items()}
    return texts if needed == decimals else texts | {"left": determinant.from_log(math.log(left))}


def weights(run: Run, question: Ask) -> Chart:
    """The vector e_j of the newest point."""
    modes = run.last.modes
    squares = newest_weights(run.step(question.index))
    return chart(
        "weights",
        {"bars": (modes, squares)},
        x=(-0.6, modes[-1] + 0.6),
        y=(0, 1.1 * squares.max()),
        total=squares.sum(),
    )


def phase(run: Run, question: Ask) -> dict[str, Any]:
    """Mode `index` in the colours of complex numbers, over the heatmap's square. Ginibre's also get `_products`."""
    left, right, bottom, top = run.plane.box
    z = np.linspace(left, right, _PHASE_SIDE) + 1j * np.linspace(top, bottom, _PHASE_SIDE)[:, None]
    values = run.model.basis(np.array([question.index])).values(z.ravel()).reshape(z.shape)
    image = {"image": phases.image(values, np.abs(values).max())}
    return image if run.count < 2 else image | _products(run.model, question.index)


@only_for(Model)
def _products(model: Model, mode: int) -> dict[str, Any]:
    """The mass of `mode` and its cross term with a neighbour, at even turns round a circle, each scaled to size 1."""
    pair = max(mode, 1), max(mode, 1) - 1
    radius = min(math.sqrt(mode + 1) / model.scale, 0.99 * model.rim)
    circle = radius * np.exp(2j * np.pi * np.arange(_ARROWS) / _ARROWS)
    own, outer, inner = (model.basis(np.array([k])).values(circle)[0] for k in (mode, *pair))
    products = [own * own.conj(), outer * inner.conj()]
    return {"pair": pair, "products": [(one / np.abs(one).max()).round(3).tolist() for one in products]}
