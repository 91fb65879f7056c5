"""The matrix: a Gaussian matrix beside its eigenvalues, stirred round a loop."""

import math
from dataclasses import replace
from typing import ClassVar

import numpy as np

from ginibre_core.arrays import Complexes, Reals
from ginibre_core.ginibre.matrices import Stirring

from ..jobs.cache import Report
from ..jobs.workers import in_thread
from ..picture import look, phases
from ..picture.run import Plane
from ..protocol.cards import Action
from ..protocol.content import MatrixContent, ViewContent
from ..protocol.messages import Ask
from ..state import limits
from ..state.settings import SLIDERS, UNEDITED, UNUSED, Settings
from ..words import say
from . import gaps
from .base import View
from .cards import picture
from .passages import passage

MOMENTS_IN_A_PART = 30

_TRAIL = 14  # earlier moments of the stirring, drawn as small dots
_FULLEST = 1.8  # all but 4% of the entries are smaller


def _order(settings: Settings) -> int:
    return 2 if settings.topic == "law" else min(settings.n, limits.MATRIX_ORDER)


def moments(settings: Settings, question: Ask) -> dict[str, object]:
    """Part `index` of the loop. In the topic `law`, each moment is a new matrix, with the gaps up to it."""
    first = question.index * MOMENTS_IN_A_PART
    if settings.topic == "law":
        matrices = gaps.matrices(settings.seed)
        sizes = gaps.of(matrices)
        counts = gaps.COUNTS[first : first + MOMENTS_IN_A_PART]
        return {"moments": [_moment(matrices[k - 1]) | _gap(sizes[:k]) for k in counts]}
    stirring = _stirring(settings)
    return {"moments": [_moment(stirring.matrix(t)) for t in _angles(first, first + MOMENTS_IN_A_PART)]}


def moment_of(settings: Settings) -> int:
    """The moment that shows. A scene asks what the histogram will become; elsewhere it opens finished."""
    if settings.moment is not None:
        return settings.moment
    return limits.LAW_MOMENTS - 1 if settings.topic == "law" and not settings.scene else 0


def _stirring(settings: Settings) -> Stirring:
    return Stirring(_order(settings), np.random.default_rng(settings.seed))


def _angles(first: int, stop: int) -> Reals:
    return 2 * math.pi * np.arange(first, stop) / limits.MOMENTS


def _moment(matrix: Complexes) -> dict[str, object]:
    z = np.linalg.eigvals(matrix)
    outside = int((np.abs(z) > math.sqrt(len(z))).sum())
    return {"image": phases.image(matrix, _FULLEST), "x": z.real.round(3), "y": z.imag.round(3), "outside": outside}


def _gap(sizes: Reals) -> dict[str, object]:
    return {"chart": gaps.histogram(sizes), "gap": f"{sizes[-1]:.2f}"}


class MatrixView(View):
    """A matrix and its eigenvalues, which move together."""

    answers: ClassVar = {"moments": moments}
    recorded_questions = tuple(Ask.about("moments", index=part) for part in range(limits.MOMENTS // MOMENTS_IN_A_PART))
    recorded_bytes = 600_000

    @classmethod
    def disabled(cls, settings: Settings) -> dict[str, str]:
        return {name: UNUSED for name in SLIDERS if name != "n" or settings.topic == "law"}

    @classmethod
    def pinned(cls, settings: Settings) -> Settings:
        return replace(settings, moment=moment_of(settings))

    @classmethod
    def content(cls, settings: Settings, progress: Report | None = None) -> MatrixContent:
        """Its cards are those of the chosen moment, for a file. The page draws each moment from an answer."""
        n, now = _order(settings), moment_of(settings)
        plane = Plane.centred(1.04 * (math.sqrt(n) + 2), look.marker_size(n), circle=math.sqrt(n))
        if settings.topic == "law":
            drawn = gaps.matrices(settings.seed)[: gaps.COUNTS[now]]
            points = np.linalg.eigvals(drawn[-1]).astype(complex)
            pair = picture(say("law.eigenvalues"), replace(plane, circle=None, marker=2 * plane.marker), points)
            return MatrixContent(
                heading=say("law.heading"),
                cards=[pair, gaps.histogram(gaps.of(drawn))],
                moments=limits.LAW_MOMENTS,
                part=MOMENTS_IN_A_PART,
                cells_title=say("law.cells"),
                passage=passage("law"),
            )
        stirring = _stirring(settings)
        points = np.concatenate([stirring.eigenvalues(t) for t in _angles(now - _TRAIL if now else 0, now + 1)])
        marks = ["trail"] * (len(points) - n) + ["point"] * n
        changes = {"view": "sampler", "model": "truncated", "n": n, "radius": round(math.sqrt(n), 3), "step": 0}
        return MatrixContent(
            heading=say("matrix.heading"),
            note=" ".join([say("matrix.note"), say("matrix.capped", n=n) if n < settings.n else ""]).strip(),
            cards=[picture(say("matrix.eigenvalues", n=n), plane, points, marks)],
            action=Action(say("matrix.action"), {**changes, "mode": "steps", **UNEDITED}),
            moments=limits.MOMENTS,
            trail=_TRAIL,
            part=MOMENTS_IN_A_PART,
            cells_title=say("matrix.cells", n=n),
        )

    async def to_save(self, settings: Settings) -> tuple[Settings, ViewContent | None]:
        return self.pinned(settings), await in_thread(self.content, settings)

    async def produce(self, settings: Settings) -> None:
        self.subject = settings
        await super().produce(settings)
