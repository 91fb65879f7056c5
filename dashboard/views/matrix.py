"""The matrix: a Gaussian matrix beside its eigenvalues, stirred round a loop."""

import math
from typing import ClassVar

import numpy as np

from ginibre_core.sampling.matrices import Stirring

from ..jobs.cache import Report
from ..picture import look, phases
from ..picture.run import Plane
from ..protocol.cards import Action
from ..protocol.content import MatrixContent
from ..protocol.messages import Ask
from ..state import limits
from ..state.settings import SLIDERS, UNEDITED, UNUSED, Settings
from ..text.words import say
from .base import View
from .cards import picture

MOMENTS = 360
MOMENTS_IN_A_PART = 30

_FULLEST = 1.8  # all but 4% of the entries are smaller


def _order(settings: Settings) -> int:
    return min(settings.n, limits.MATRIX_ORDER)


def moments(settings: Settings, question: Ask) -> dict[str, object]:
    """Part `index` of the loop."""
    n, first = _order(settings), question.index * MOMENTS_IN_A_PART
    stirring, found = Stirring(n, np.random.default_rng(settings.seed)), []
    for moment in range(first, first + MOMENTS_IN_A_PART):
        t = 2 * math.pi * moment / MOMENTS
        z = stirring.eigenvalues(t)
        image, outside = phases.image(stirring.matrix(t), _FULLEST), int((np.abs(z) > math.sqrt(n)).sum())
        found.append({"image": image, "x": z.real.round(3), "y": z.imag.round(3), "outside": outside})
    return {"moments": found}


class MatrixView(View):
    """A matrix and its eigenvalues, which move together."""

    answers: ClassVar = {"moments": moments}
    recorded_questions = tuple(Ask.about("moments", index=part) for part in range(MOMENTS // MOMENTS_IN_A_PART))
    recorded_bytes = 600_000

    @classmethod
    def disabled(cls, settings: Settings) -> dict[str, str]:
        return {name: UNUSED for name in SLIDERS if name != "n"}

    @classmethod
    def content(cls, settings: Settings, progress: Report | None = None) -> MatrixContent:
        n = _order(settings)
        plane = Plane(1.04 * (math.sqrt(n) + 2), None, math.sqrt(n), look.marker_size(n))
        points = Stirring(n, np.random.default_rng(settings.seed)).eigenvalues(0)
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
