"""The report on a fitted pattern, as plain text or JSON."""

import json
from dataclasses import asdict

from ginibre_core import Fit, Reading


def text_report(reading: Reading, result: Fit) -> str:
    low, high = result.interval
    unit = f", in {reading.unit}" if reading.unit else ""
    per = f"square {reading.unit}" if reading.unit else "unit of area"
    figures = {
        "File": reading.name,
        "Points": f"{result.n:,}",
        "Window": f"{result.window}{unit}",
        "Intensity": f"{result.intensity:.4g} points per {per}",
        "Repulsion β": f"{result.beta:.2f}, with a 95% interval from {low:.2f} to {high:.2f} (Poisson is 0, Ginibre 1)",
        "Poisson test": _test(result.p_poisson, "the points repel"),
        "Model test": _test(result.p_fit, "the fitted model is wrong"),
    }
    lines = [f"{label:<14}{value}" for label, value in figures.items() if value]
    notes = [f"- {note}" for note in (*reading.notes, *result.notes)]
    return "\n".join([result.verdict, "", *lines, "", *(["Notes", *notes, ""] if notes else [])])


def json_report(reading: Reading, result: Fit) -> str:
    """In ASCII, so that it survives any console. A test that was not run has null for its p-value."""
    report = {
        "n": result.n,
        "beta": result.beta,
        "interval": result.interval,
        "intensity": result.intensity,
        "p_poisson": result.p_poisson,
        "p_fit": result.p_fit,
        "finding": result.finding,
        "verdict": result.verdict,
        "window": asdict(result.window),  # type: ignore[call-overload]
        "unit": reading.unit,
        "file": reading.name,
        "columns": reading.columns,
        "notes": [*reading.notes, *result.notes],
    }
    return json.dumps(report, indent=2, allow_nan=False) + "\n"


def _test(p: float | None, meaning: str) -> str:
    return "not run" if p is None else f"p = {p:.3g} (0.05 or less means that {meaning})"
