"""The kernel matrix of the placed points, and the determinants whose ratio is the mass left."""

import math
from decimal import Decimal
from typing import Any

import numpy as np

from ginibre_core import Step
from ginibre_core.arrays import Complexes
from ginibre_core.density.gram import kernel_matrix, log_determinant

from ..picture import phases
from ..picture.run import Run
from ..protocol.messages import Ask

_MOST_WITH_NUMBERS = 6


def determinant(run: Run, question: Ask) -> dict[str, Any]:
    step, spot = run.step(question.index), question.spot
    return described(run, step.points) if spot is None else _with_spot(run, step, spot)


def described(run: Run, points: Complexes, *, rows: Complexes | None = None) -> dict[str, Any]:
    """The determinant of `points`, and a picture of the matrix of `rows`, which are the same unless given."""
    rows = points if rows is None else rows
    matrix = kernel_matrix(run.model, run.last.modes, rows) if len(rows) else np.zeros((0, 0), complex)
    decimals = max(0, 1 - math.floor(math.log10(run.ceiling)))
    small = len(rows) <= _MOST_WITH_NUMBERS and decimals <= 3 and run.ceiling < 1000
    return {
        "count": len(points),
        "size": len(rows),
        "image": phases.image(matrix, run.ceiling) if len(rows) else None,
        "sizes": [f"{size:.{decimals}f}" for size in np.abs(matrix).ravel()] if small else [],
        "determinant": from_log(log_determinant(run.model, run.last.modes, points)),
    }


def _with_spot(run: Run, step: Step, spot: complex) -> dict[str, Any]:
    rows = np.append(step.points, spot)
    without, added = (log_determinant(run.model, step.modes, points) for points in (step.points, rows))
    # The mass comes from the sampler's own formula, so that the page shows two ways to one number.
    mass = step.remaining * float(step.density(spot)) if added > -math.inf else 0
    return described(run, step.points, rows=rows) | {
        "spot": {"x": spot.real, "y": spot.imag},
        "added": from_log(added),
        "ratio": from_log(added - without),
        "mass": from_log(math.log(mass) if mass else -math.inf),
    }


def from_log(log: float) -> str:
    """Three digits of e^log, which may be far too small for a float."""
    if log == -math.inf:
        return "0"
    digits, power = f"{Decimal(log).exp():.2e}".split("e")
    if -4 <= int(power) <= 3:
        return f"{math.exp(log):.{max(0, 2 - int(power))}f}"
    return f"{digits} × 10{str(int(power)).translate(str.maketrans('-0123456789', '⁻⁰¹²³⁴⁵⁶⁷⁸⁹'))}"
