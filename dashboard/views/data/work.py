"""The slow steps, which run in a worker process."""

import time
import warnings
from contextlib import suppress
from dataclasses import dataclass, field

from ginibre_core import AmbiguousColumns, Reading, fit, read_points
from ginibre_core.sampling.sampler import Progress

from ...protocol.content import FitContent
from ...protocol.messages import Examine
from . import content
from .content import SEED
from .subject import Subject

FIRST_POINTS = 2_000  # a first estimate of a far larger pattern takes about this many

_REPORT_SECONDS = 0.2


@dataclass(frozen=True)
class Unread:
    """Why a file gave no points, and the choices that might mend it."""

    problem: str
    ambiguous: bool = False
    available: tuple[str, ...] = ()
    kinds: dict[str, tuple[str, ...]] = field(default_factory=dict)


def read(data: bytes, asked: Examine, progress: Progress | None = None) -> Reading | Unread:
    """The points in `data`, by the columns and kind that were `asked` for, or why there are none."""
    where = (asked.where[0], asked.where[-1]) if asked.where else None
    outcome = _attempt(data, asked.name, asked.columns or None, where)
    if isinstance(outcome, Unread) and not outcome.ambiguous and (asked.columns or where):
        plain = _attempt(data, asked.name, None, None)
        return Unread(outcome.problem, available=plain.available, kinds=plain.kinds)
    return outcome


def _attempt(data: bytes, name: str, columns: list[str] | None, where: tuple[str, str] | None) -> Reading | Unread:
    try:
        with warnings.catch_warnings(action="ignore"):  # they would quote the file in the server's log
            return read_points(data, name=name, columns=columns, where=where)
    except AmbiguousColumns as error:
        return Unread(str(error), ambiguous=True, available=error.choices)
    except ValueError as error:
        return Unread(str(error))


def estimated(subject: Subject, progress: Progress | None = None) -> FitContent:
    """The estimate alone. The whole fit works it out again, so of a large pattern it takes only the middle."""
    if subject.count > 2 * FIRST_POINTS:
        middle, z = subject.middle(FIRST_POINTS), subject.reading.points
        with suppress(ValueError):  # the middle is empty
            result = fit(z[middle.contains(z)], middle, 0, progress=progress and _paced(progress))
            return content.fitted(subject, result, of_middle=True)
    return fitted(subject, 0, progress)


def fitted(subject: Subject, simulations: int, progress: Progress | None = None) -> FitContent:
    """The fit of `subject` with tests of so many `simulations`, or its points and why they have no fit."""
    try:
        result = fit(subject.reading.points, subject.given, simulations, SEED, progress=progress and _paced(progress))
    except ValueError as error:
        return content.unfitted(subject, str(error))
    return content.fitted(subject, result)


def _paced(progress: Progress) -> Progress:
    last = -_REPORT_SECONDS

    def report(done: int, total: int) -> None:
        nonlocal last
        if time.monotonic() - last >= _REPORT_SECONDS:
            last = time.monotonic()
            progress(done, total)

    return report
