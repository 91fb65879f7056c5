"""The slow steps, which run in a worker process."""

import time
import warnings
from contextlib import suppress
from dataclasses import dataclass, field, replace

from ginibre_core import AmbiguousColumns, Reading, fit
from ginibre_core.patterns.reading.geography import UnclearDegrees
from ginibre_core.sampling.sampler import Progress

from ...protocol.content import FitContent
from ...protocol.messages import Examine
from ...state.points import PointFile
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
    unclear_degrees: bool = False


def read(data: bytes, asked: Examine, progress: Progress | None = None) -> Subject | Unread:
    """The points in `data`, by the choices that were `asked` for, or why there are none."""
    plain = PointFile(asked.name, data)
    file = replace(plain, columns=tuple(asked.columns), where=asked.filters, degrees=asked.degrees)
    outcome = _attempt(file)
    if isinstance(outcome, Reading):
        return _subject(file, outcome)
    if outcome.ambiguous or file == plain:
        return outcome
    offered = _attempt(plain)
    return replace(outcome, available=offered.available, kinds=offered.kinds)


def staged(file: PointFile, progress: Progress | None = None) -> Subject:
    """The points and the window of a talk's `file`, which was checked when the talk was loaded."""
    return _subject(file, file.reading())


def _subject(file: PointFile, reading: Reading) -> Subject:
    window, notes = file.window_for(reading)
    return Subject(reading, known=window, known_by="talk" if file.window else "file", known_notes=notes)


def _attempt(file: PointFile) -> Reading | Unread:
    try:
        with warnings.catch_warnings(action="ignore"):  # they would quote the file in the server's log
            return file.reading()
    except AmbiguousColumns as error:
        return Unread(str(error), ambiguous=True, available=error.choices)
    except ValueError as error:
        return Unread(str(error), unclear_degrees=isinstance(error, UnclearDegrees))


def estimated(subject: Subject, progress: Progress | None = None) -> FitContent:
    """The estimate alone. The whole fit works it out again, so of a large pattern it takes only the middle."""
    if subject.count > 2 * FIRST_POINTS:
        with suppress(ValueError):  # the middle is too thin
            # It is given all the points, so that any suspects keep their rows.
            result = fit(
                subject.reading.points, subject.middle(FIRST_POINTS), 0, progress=progress and _paced(progress)
            )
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
