"""The kernel matrix of the placed points, and the determinants whose ratio is the mass left."""

import math
from decimal import Decimal
from typing import Any

import numpy as np

from ginibre_core import Model, Step
from ginibre_core.arrays import Complexes, Integers
from ginibre_core.ginibre.basis import masses_inside
from ginibre_core.special import gammaln
from ginibre_core.special.volume import LogDeterminant

from ..picture import phases
from ..picture.run import Run
from ..protocol.messages import Ask
from ..words import say
from .parts import only_for

_MOST_WITH_NUMBERS = 6
_FAINTEST = 1e-9  # of the starting mass's peak; the sampler's formula subtracts, so a smaller mass is noise


def determinant(run: Run, question: Ask) -> dict[str, Any]:
    """The matrix and the determinant of the placed points, with a row for the question's spot if it has one."""
    step, spot = run.step(question.index), question.spot
    if spot is None or not step.remaining:
        return described(run, step.points)
    return described(run, step.points, rows=np.append(step.points, spot)) | at_spot(run, step, spot)


def described(run: Run, points: Complexes, *, rows: Complexes | None = None) -> dict[str, Any]:
    """The determinant of `points`, and a picture of the matrix of `rows`, which are the same unless given."""
    rows = points if rows is None else rows
    matrix = run.basis.kernel_matrix(rows) if len(rows) else np.zeros((0, 0), complex)
    top = run.top_for(np.sort(np.diagonal(matrix).real)[: len(rows) // 2 + 1])  # a few may be far above the rest
    decimals = max(0, 1 - math.floor(math.log10(top)))
    small = len(rows) <= _MOST_WITH_NUMBERS and decimals <= 3 and top < 1000
    return {
        "count": len(points),
        "size": len(rows),
        "image": phases.image(matrix, top) if len(rows) else None,
        "sizes": [f"{size:.{decimals}f}" for size in np.abs(matrix).ravel()] if small else [],
        "determinant": _shown(run.basis.log_determinant(points)),
        **(_factors(run, points) if len(points) == run.count > 1 else {}),
    }


def _factors(run: Run, points: Complexes) -> dict[str, Any]:
    """Pictures of M and M* for all the `points`. If the modes are 0 to n − 1, also the three factors of |det M|²."""
    modes, values = run.last.modes, run.basis.values(points).T
    top = math.sqrt(run.top_for(np.abs(values) ** 2))
    images = {"m": phases.image(values, top), "adjoint": phases.image(values.conj().T, top)}
    return images | _by_gaps(run.model, modes, points) if modes[-1] == len(modes) - 1 else images


@only_for(Model)
def _by_gaps(model: Model, modes: Integers, points: Complexes) -> dict[str, Any]:
    with np.errstate(divide="ignore"):  # a dragged point may lie on another
        gaps = np.log(np.abs(points - points[:, None])[np.triu_indices(len(points), 1)])
    constants = 2 * (modes + 1) * math.log(model.scale) - np.log(np.pi * masses_inside(modes, model.cut))
    logs = {
        "gaps": 2 * gaps.sum(),
        "gaussians": -np.sum(np.abs(model.scale * points) ** 2),
        "constants": np.sum(constants - gammaln(modes + 1)),
    }
    factors = {name: from_log(log) for name, log in (logs | {"product": sum(logs.values())}).items()}
    return factors | {"rate": "" if math.isclose(model.scale, 1) else from_log(2 * math.log(model.scale))}


def at_spot(run: Run, step: Step, spot: complex) -> dict[str, Any]:
    """The determinant without and with `spot`, their ratio, and the mass left there, as text."""
    without, added = (run.basis.log_determinant(z) for z in (step.points, np.append(step.points, spot)))
    # The mass comes from the sampler's own formula, so that the page shows two ways to one number.
    mass = step.remaining * float(step.density(spot))
    if added.value == -math.inf or not step.remaining:
        left = "0"
    else:
        left = from_log(math.log(mass)) if mass > _FAINTEST * run.ceiling else say("determinant.faint")
    return {
        "spot": {"x": spot.real, "y": spot.imag},
        "determinant": _shown(without),
        "added": _shown(added),
        "ratio": say("determinant.lost") if added.lost or without.lost else from_log(added.value - without.value),
        "mass": left,
    }


def _shown(found: LogDeterminant) -> str:
    return say("determinant.lost") if found.lost else from_log(found.value)


def from_log(log: float) -> str:
    """Three digits of e^log, which may be far too small for a float."""
    if log == -math.inf:
        return "0"
    digits, power = f"{Decimal(log).exp():.2e}".split("e")
    if -4 <= int(power) <= 3:
        return f"{math.exp(log):.{max(0, 2 - int(power))}f}"
    return f"{digits} × 10{str(int(power)).translate(str.maketrans('-0123456789', '⁻⁰¹²³⁴⁵⁶⁷⁸⁹'))}"
