"""What the view shows at each stage. From the points on, the cards keep their places, so that nothing jumps."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import msgspec
import numpy as np

from ginibre_core import Circle, Fit, Rectangle, simulate
from ginibre_core.arrays import Complexes
from ginibre_core.fitting import verdict
from ginibre_core.fitting.envelope import LEVEL
from ginibre_core.spaces.windows import Window

from ..picture import look
from ..picture.run import Plane
from ..protocol.cards import Action, Card, Notes, Remark
from ..protocol.content import Alert, Choices, FitContent, Stage
from ..state import limits
from ..views.cards import band, chart, picture
from ..words import counted, say
from .alerts import alerts
from .report import json_report, notes, text_report
from .subject import Subject, box_around, corners_of
from .windows import edge_of, shown_window, sides_of

SEED = 0  # so that `ginibre fit --seed 0` gives the same report
MOST_DRAWN = 3_000

_NONE: Complexes = np.empty(0, complex)
_SAMPLER_RADIUS = 4  # steps at every β that the page allows
_NARROW = 0.04  # an interval of β that needs a closer look


def awaited(name: str) -> FitContent:
    """What stands there while the file `name` is on its way."""
    return FitContent(
        heading=say("data.unread"), cards=[Remark(title=name, note=say("data.unread_note"))], stage="file"
    )


def unread(
    problem: str,
    *,
    kind: str = "failed",
    available: Sequence[str] = (),
    kinds: Mapping[str, tuple[str, ...]] | None = None,
    offers: Sequence[Alert] = (),
    retry: bool = False,
) -> FitContent:
    """The `problem` that kept a file from being read, under the words for its `kind`, with what might mend it."""
    return FitContent(
        heading=say(f"data.{kind}"),
        cards=[Remark(title=_sentence(problem), note=say(f"data.{kind}_note"))],
        stage="failed" if kind == "failed" else "asking",
        choices=Choices(tuple(available), (), list((kinds or {}).items()), kind == "unclear"),
        alerts=list(offers),
        retry=retry,
    )


def unfitted(subject: Subject, problem: str = "") -> FitContent:
    """The points alone: before the fit, or with the reason why there is none."""
    count = counted(len(subject.reading.points), "point")
    heading = say("data.unfitted", problem=problem) if problem else say("data.not_yet", points=count)
    return _body(subject, None, heading, say("data.try_window") if problem else "", "failed" if problem else "points")


def fitted(subject: Subject, result: Fit, *, of_middle: bool = False) -> FitContent:
    """The points of `subject` with their `result`, which may be that `of_middle` of the window alone."""
    reading = subject.reading
    if of_middle:
        # Its first note counts the points outside the middle as left out.
        result = replace(result, notes=(say("data.of_middle", used=result.n, count=subject.count), *result.notes[1:]))
    beta, low, high = verdict.printed(result.likelihood)
    figures = say(
        "data.undecided" if result.finding == "undecided" else "data.figures",
        points=counted(result.n, "simulated point" if subject.simulated else "point"),
        where=say("data.in_middle" if of_middle else "data.in_window"),
        intensity=f"{result.intensity:,.0f}" if 100 <= result.intensity < 1e9 else f"{result.intensity:.3g}",
        area=say("data.square", unit=reading.unit) if reading.unit else say("data.unit_area"),
        beta=beta,
        low=low,
        high=high,
    )
    return msgspec.structs.replace(
        _body(subject, result, result.verdict, figures, "done" if result.envelope else "estimate"),
        action=None if result.finding == "undecided" else _to_sampler(result.beta),
        reports={".txt": text_report(reading, result), ".json": json_report(reading, result)},
    )


def _body(subject: Subject, result: Fit | None, heading: str, note: str, stage: Stage) -> FitContent:
    reading, window = subject.reading, shown_window(subject)
    pictures = _pictures(subject, result, draggable=bool(window.corners) or window.shape != "outline")
    lines = notes(reading, result) if result else list(reading.notes)
    lines[len(reading.notes) : len(reading.notes)] = _tests(result)
    listed = Notes(title=say("data.notes", count=len(lines)), lines=lines)
    envelope = _envelope(result, reading.unit)
    pictures[0].span = (2, 2)
    if subject.large:  # a fourth column, since three pictures in one would be too small to compare
        envelope.span = listed.span = (2, 1)
    return FitContent(
        heading=heading,
        note=note,
        cards=[*pictures, _likelihood(result), envelope, listed],
        columns=(1,) * len(pictures),
        rows=(1, 1),
        stage=stage,
        choices=Choices(
            reading.available, reading.columns, list(reading.kinds.items()), reading.may_be_degrees, reading.labels
        ),
        window=window,
        alerts=list(alerts(subject, lines)),
    )


def _tests(result: Fit | None) -> list[str]:
    if not result or result.p_poisson is None or result.p_fit is None:
        return []
    return [
        say(f"data.{name}_{'rejected' if p <= LEVEL else 'passed'}", p=p, level=LEVEL)
        for name, p in (("poisson", result.p_poisson), ("model", result.p_fit))
    ]


def _pictures(subject: Subject, result: Fit | None, *, draggable: bool) -> list[Card]:
    """All the points; a close-up if they are many; and the twin and Poisson, where the close-up is."""
    z, part, box = subject.reading.points, subject.compared, subject.box
    rng = np.random.default_rng([SEED, 1])
    drawn = z if len(z) <= MOST_DRAWN else rng.choice(z, MOST_DRAWN, replace=False)
    marker = _marker(len(drawn), subject.whole or box, box)
    note = say("data.guessed", reason=subject.reason) if subject.reason else say("data.all_drawn")
    if drawn is not z:
        some = say("data.some_drawn", drawn=len(drawn), count=len(z))
        note = f"{some} {note}" if subject.reason else some
    words = {"note": note, "hint": say("data.drag") if draggable else ""}
    cards: list[Card] = [picture(subject.reading.name, _map(box, subject.window, marker), drawn, **words)]

    inside = z[part.contains(z)][:MOST_DRAWN] if part else _NONE
    if part and subject.large:
        box = box_around(corners_of(part))
        marker = _marker(len(inside), part, box)

    def add(name: str, points: Complexes | None, mark: str = "point", note: str = "") -> None:
        empty = "" if points is not None else say("data.no_twin" if result else "data.not_fitted")
        words = {"note": note or say(f"data.{name}_note"), "empty": empty}
        drawn = _NONE if points is None else points
        cards.append(picture(say(f"data.{name}"), _map(box, part, marker), drawn, mark, **words))

    if subject.large:
        add("close_up", inside, note=say("data.close_all" if part == subject.window else "data.close_middle"))
    add("twin", _twin(part, result, rng) if part and result else None)
    add("poisson", _uniform(part, len(inside), rng) if part and result else None, "poisson")
    return cards


def _map(box: Rectangle, window: Window | None, marker: float) -> Plane:
    """It has only the window's edge, since an outline may have too many corners to send."""
    return Plane(sides_of(box), None, None, marker, edge=edge_of(window) if window else (), is_map=True)


def _uniform(part: Window, count: int, rng: np.random.Generator) -> Complexes | None:
    if isinstance(part, Rectangle | Circle):
        return part.from_square(*rng.random((2, count)))
    z = _NONE
    try:
        while len(z) < count:
            z = np.append(z, simulate(part, count / part.area, 0, rng))
    except ValueError:  # the outline fills next to nothing of its box
        return None
    return z[:count]


def _twin(part: Window, result: Fit, rng: np.random.Generator) -> Complexes | None:
    try:
        return simulate(part, result.intensity, result.beta, rng)
    except ValueError:  # the window is too long and thin
        return None


def _marker(count: int, filled: Window, box: Rectangle) -> float:
    """For `count` points spread over `filled`, as a share of the longer side of `box`."""
    side = max(box.width, box.height)
    room = max(filled.area / side / side, 0.1)
    return 1.4 * look.marker_size(count / room)


def _likelihood(result: Fit | None) -> Card:
    if not result:
        return chart("likelihood", {}, x=(0, 1), y=(0, 1.1), scale="", empty=say("data.not_fitted"))
    beta, height = result.likelihood.beta, np.exp(result.likelihood.relative)
    low, high = result.interval
    kept = (low <= beta) & (beta <= high)
    series = {
        "band": band(beta[kept], 0 * beta[kept], height[kept]),
        "theory": (beta, height),
        "here": (np.array([result.beta]), np.ones(1)),
    }
    reach = max(2 * (high - low), 1e-6) if high - low < _NARROW else 1
    left, right = max(low - reach, 0), min(high + reach, 1)
    pad = 0.03 * (right - left)
    scale = say("data.magnified") if reach < 1 else ""
    return chart("likelihood", series, x=(left - pad, right + pad), y=(0, 1.1), scale=scale)


def _envelope(result: Fit | None, unit: str) -> Card:
    """L less r, since L itself hugs the diagonal."""
    unit = f" ({unit})" if unit else ""
    if not (envelope := result and result.envelope):
        return chart("envelope", {}, x=(0, 1), y=(-1, 1), unit=unit, empty=say("data.not_tested"))
    r = envelope.r
    observed, low, high, model = curves = np.array([envelope.observed, envelope.low, envelope.high, envelope.model]) - r
    series = {"band": band(r, low, high), "poisson": (r, 0 * r), "theory": (r, model), "simulation": (r, observed)}
    bottom, top = float(np.nanmin(curves)), float(np.nanmax(curves))
    pad = 0.08 * (top - bottom or r[-1])
    return chart("envelope", series, x=(0, 1.02 * r[-1]), y=(bottom - pad, top + pad), unit=unit)


def _to_sampler(fitted_beta: float) -> Action:
    beta = max(round(fitted_beta, 2), limits.MIN_BETA)
    label = say("data.to_sampler" if round(fitted_beta, 2) == beta else "data.to_sampler_least", beta=beta)
    changes = {"view": "sampler", "model": "disc", "radius": _SAMPLER_RADIUS, "beta": beta, "mode": "steps"}
    return Action(label, {**changes, "step": 0, "placed": ""}, live=True)


def _sentence(problem: str) -> str:
    return problem if problem.endswith(".") else f"{problem}."
