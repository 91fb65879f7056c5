"""The slow steps, which run in a worker process."""

import time
import warnings
from contextlib import suppress
from dataclasses import dataclass, field, replace

from ginibre_core import AmbiguousColumns, PooledPatterns, Reading, fit
from ginibre_core.process import Progress
from ginibre_core.reading.errors import ThirdCoordinate, UnclearDegrees
from ginibre_core.reading.limits import MAX_KINDS

from ..protocol.content import Alert, FitContent
from ..protocol.messages import Examine
from ..state.points import PointFile
from ..words import say
from . import content
from .alerts import may_be_in_degrees
from .content import SEED
from .subject import Subject

FIRST_POINTS = 2_000  # a first estimate of a far larger pattern takes about this many

_REPORT_SECONDS = 0.2


@dataclass(frozen=True)
class Unread:
    """Why a file gave no points, and the choices that might mend it."""

    problem: str
    kind: str = "failed"
    """The key of the words that head it."""
    available: tuple[str, ...] = ()
    kinds: dict[str, tuple[str, ...]] = field(default_factory=dict)
    offers: tuple[Alert, ...] = ()


def read(data: bytes, asked: Examine, progress: Progress | None = None) -> Subject | Unread:
    """The points in `data`, by the choices that were `asked` for, or why there are none."""
    plain = PointFile(asked.name, data)
    file = replace(plain, columns=tuple(asked.columns), where=asked.filters, degrees=asked.degrees)
    outcome = _attempt(file)
    if isinstance(outcome, Reading):
        window, notes = file.window_for(outcome)
        return Subject(outcome, known=window, known_notes=notes)
    if outcome.kind not in ("failed", "unclear") or file == plain:
        return outcome
    # The controls that would undo the bad choice need the file's columns, which only a good reading tells.
    for simpler in dict.fromkeys([replace(file, columns=()), replace(plain, degrees=file.degrees), plain]):
        if (offered := outcome if simpler == file else _attempt(simpler)).available:
            break
    kind = "rechoose" if outcome.kind == "failed" and (offered.available or offered.kinds) else outcome.kind
    return replace(outcome, kind=kind, available=offered.available, kinds=offered.kinds)


def _attempt(file: PointFile) -> Reading | Unread:
    try:
        with warnings.catch_warnings(action="ignore"):  # they would quote the file in the server's log
            return file.reading()
    except AmbiguousColumns as error:
        return Unread(str(error), "asking", available=error.choices)
    except PooledPatterns as error:
        column, first = error.column, error.choices[0]
        keep = Alert(say("data.pooled_first"), say("data.keep", column=column, value=first), {"where": [column, first]})
        return Unread(str(error), "pooled", kinds={column: error.choices[:MAX_KINDS]}, offers=(keep,))
    except ThirdCoordinate as error:
        flatten = Alert(say("data.volume_flat"), say("data.flatten"), {"columns": list(error.columns)})
        return Unread(str(error), "volume", offers=(flatten,))
    except ValueError as error:
        return Unread(str(error), "unclear" if isinstance(error, UnclearDegrees) else "failed")


def estimated(subject: Subject, progress: Progress | None = None) -> FitContent:
    """The estimate alone. The whole fit works it out again, so of a large pattern it takes only the middle."""
    if subject.count > 2 * FIRST_POINTS and not may_be_in_degrees(subject):
        with suppress(ValueError):  # the middle is too thin
            # It is given all the points, so that any suspects keep their rows.
            result = fit(
                subject.reading.points, subject.middle(FIRST_POINTS), 0, progress=progress and _paced(progress)
            )
            return content.fitted(subject, result, of_middle=True)
    return fitted(subject, 0, progress)


def fitted(subject: Subject, simulations: int, progress: Progress | None = None) -> FitContent:
    """The fit of `subject` with tests of so many `simulations`, or its points and why they have no fit."""
    if may_be_in_degrees(subject):
        return content.unfitted(subject, say("data.window_unit"))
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
