"""The matrix: a Gaussian matrix beside its eigenvalues, stirred round a loop."""

import math
from dataclasses import replace
from typing import ClassVar

import numpy as np

from ginibre_core.arrays import Complexes, Reals
from ginibre_core.sampling.matrices import Stirring

from ..jobs.cache import Report
from ..picture import look, phases
from ..picture.run import Plane
from ..protocol.cards import Action
from ..protocol.content import MatrixContent
from ..protocol.messages import Ask
from ..state import limits
from ..state.settings import SLIDERS, UNEDITED, UNUSED, Settings
from ..text import markdown
from ..text.words import WORDS, say
from . import gaps
from .base import View
from .cards import picture

MOMENTS = 360
MOMENTS_IN_A_PART = 30

_FULLEST = 1.8  # all but 4% of the entries are smaller


def _order(settings: Settings) -> int:
    return 2 if settings.topic == "law" else min(settings.n, limits.MATRIX_ORDER)


def moments(settings: Settings, question: Ask) -> dict[str, object]:
    """Part `index` of the loop. In the topic `law`, each moment is a new matrix, with the gaps up to it."""
    first = question.index * MOMENTS_IN_A_PART
    if settings.topic == "law":
        matrices = gaps.matrices(settings.seed)
        sizes = np.abs(np.diff(np.linalg.eigvals(matrices))).ravel()
        counts = gaps.COUNTS[first : first + MOMENTS_IN_A_PART]
        return {"moments": [_moment(matrices[k - 1]) | _gap(sizes[:k]) for k in counts]}
    stirring = Stirring(_order(settings), np.random.default_rng(settings.seed))
    angles = 2 * math.pi * np.arange(first, first + MOMENTS_IN_A_PART) / MOMENTS
    return {"moments": [_moment(stirring.matrix(t)) for t in angles]}


def _moment(matrix: Complexes) -> dict[str, object]:
    z = np.linalg.eigvals(matrix)
    outside = int((np.abs(z) > math.sqrt(len(z))).sum())
    return {"image": phases.image(matrix, _FULLEST), "x": z.real.round(3), "y": z.imag.round(3), "outside": outside}


def _gap(sizes: Reals) -> dict[str, object]:
    return {"chart": gaps.histogram(sizes), "gap": f"{sizes[-1]:.2f}"}


class MatrixView(View):
    """A matrix and its eigenvalues, which move together."""

    answers: ClassVar = {"moments": moments}
    recorded_questions = tuple(Ask.about("moments", index=part) for part in range(MOMENTS // MOMENTS_IN_A_PART))
    recorded_bytes = 600_000

    @classmethod
    def disabled(cls, settings: Settings) -> dict[str, str]:
        return {name: UNUSED for name in SLIDERS if name != "n" or settings.topic == "law"}

    @classmethod
    def content(cls, settings: Settings, progress: Report | None = None) -> MatrixContent:
        n = _order(settings)
        plane = Plane(1.04 * (math.sqrt(n) + 2), None, math.sqrt(n), look.marker_size(n))
        points = Stirring(n, np.random.default_rng(settings.seed)).eigenvalues(0)
        if settings.topic == "law":
            sizes = np.abs(np.diff(np.linalg.eigvals(gaps.matrices(settings.seed)))).ravel()
            pair = picture(say("law.eigenvalues"), replace(plane, circle=None, marker=2 * plane.marker), points)
            return MatrixContent(
                heading=say("law.heading"),
                cards=[pair, gaps.histogram(sizes)],
                moments=gaps.MOMENTS,
                part=MOMENTS_IN_A_PART,
                cells_title=say("law.cells"),
                passage=markdown.html(WORDS["law"]["passage"]),
            )
        changes = {"view": "sampler", "model": "truncated", "n": n, "radius": round(math.sqrt(n), 3), "step": 0}
        return MatrixContent(
            heading=say("matrix.heading"),
            note=" ".join([say("matrix.note"), say("matrix.capped", n=n) if n < settings.n else ""]).strip(),
            cards=[picture(say("matrix.eigenvalues", n=n), plane, points)],
            action=Action(say("matrix.action"), {**changes, "mode": "steps", **UNEDITED}),
            moments=MOMENTS,
            part=MOMENTS_IN_A_PART,
            cells_title=say("matrix.cells", n=n),
        )

    async def produce(self, settings: Settings) -> None:
        self.subject = settings
        await super().produce(settings)
