"""The report on a fitted pattern, as plain text or JSON."""

import json
from typing import Any

from ginibre_core import Circle, Fit, Polygon, Reading
from ginibre_core.fitting.verdict import decimals
from ginibre_core.spaces.windows import Window


def text_report(reading: Reading, result: Fit) -> str:
    """The verdict, the figures and the notes of the `result` of fitting `reading.points`, for a person to read."""
    beta, low, high = (f"{value:.{decimals(result.interval)}f}" for value in (result.beta, *result.interval))
    unit = f", in {reading.unit}" if reading.unit else ""
    per = f"square {reading.unit}" if reading.unit else "unit of area"
    figures = {
        "File": reading.name,
        "Points": f"{result.n:,}",
        "Window": f"{result.window}{unit}",
        "Intensity": f"{result.intensity:.4g} points per {per}",
        "Repulsion β": f"{beta}, with a 95% interval from {low} to {high} (Poisson is 0, Ginibre 1)",
        "Poisson test": _test(result.p_poisson, "the points repel"),
        "Model test": _test(result.p_fit, "the fitted model is wrong"),
    }
    if result.finding == "undecided":
        del figures["Repulsion β"], figures["Poisson test"], figures["Model test"]
    lines = [f"{label:<14}{value}" for label, value in figures.items() if value]
    listed = [f"- {note}" for note in notes(reading, result)]
    return "\n".join([result.verdict, "", *lines, "", *(["Notes", *listed, ""] if listed else [])])


def json_report(reading: Reading, result: Fit) -> str:
    """The same as JSON, in ASCII so that it survives any console. A test that was not run has null for its p-value."""
    report = {
        "n": result.n,
        "beta": result.beta,
        "interval": result.interval,
        "intensity": result.intensity,
        "p_poisson": result.p_poisson,
        "p_fit": result.p_fit,
        "finding": result.finding,
        "verdict": result.verdict,
        "window": _window(result.window),
        "unit": reading.unit,
        "file": reading.name,
        "columns": reading.columns,
        "notes": notes(reading, result),
        "suspects": _suspects(reading, result),
    }
    return json.dumps(report, indent=2, allow_nan=False) + "\n"


def notes(reading: Reading, result: Fit) -> list[str]:
    """The notes of `reading` and then of its `result`, with any suspect points named by their rows in the file."""
    found = result.suspects
    named = {found.note(): found.note(reading.rows, reading.row_noun)} if found else {}
    return [*reading.notes, *(named.get(note, note) for note in result.notes)]


def _window(window: Window) -> dict[str, Any]:
    """The bounding box, which is all there is to a rectangle, and the arguments of any other shape."""
    box = {"x0": window.x0, "x1": window.x1, "y0": window.y0, "y1": window.y1}
    if isinstance(window, Circle):
        return box | {"shape": "circle", "x": window.x, "y": window.y, "radius": window.radius}
    if isinstance(window, Polygon):
        outline, *holes = ([[z.real, z.imag] for z in ring] for ring in (window.vertices, *window.holes))
        return box | {"shape": "polygon", "vertices": outline, "holes": holes}
    return box


def _suspects(reading: Reading, result: Fit) -> dict[str, Any] | None:
    if not (found := result.suspects):
        return None
    rows = reading.rows or range(1, len(reading.points) + 1)
    return {
        "repeats": [[rows[index] for index in pair] for pair in found.repeats],
        "strays": [rows[index] for index in found.strays],
        "beta": found.beta,
        "interval": found.interval,
    }


def _test(p: float | None, meaning: str) -> str:
    return "not run" if p is None else f"p = {p:.3g} (0.05 or less means that {meaning})"
