"""How good a guess at the likeliest spot was."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..picture.run import Run
from ..protocol.messages import Ask
from ..words import say


def score(run: Run, question: Ask) -> dict[str, Any]:
    """A sentence on the guess at the question's spot, and where the peak of `run`'s density is."""
    spot, places = question.spot or 0j, run.plane.places()
    grid = run.grid("density", question.index)
    here = float(run.step(question.index).density(spot))
    best = spot if here >= grid.max() else places.flat[grid.argmax()]
    inside = grid[run.model.contains(places)]
    verdict = "flat" if inside.min() > (1 - 1e-9) * inside.max() else "score"
    text = say(
        f"guess.{verdict if run.model.contains(spot) else 'outside'}",
        share=here / max(grid.max(), here),
        beaten=np.mean(inside < here),
        region=say(f"guess.{type(run.plane.outline).__name__.lower() if run.plane.outline else 'picture'}"),
    )
    return {"text": text, "best": {"x": best.real, "y": best.imag}}


def score_room(run: Run, placed: int, spots: Sequence[complex]) -> str:
    """A sentence that sets the mean density at `spots` against its mean at a uniform point and at the sampler's."""
    inside = run.grid("density", placed)[run.model.contains(run.plane.places())]
    return say(
        "guess.room",
        guesses="guess" if len(spots) == 1 else f"{len(spots):,} guesses",
        room=np.mean(run.step(placed).density(np.array(spots))),
        uniform=inside.mean(),
        sampler=np.average(inside, weights=inside),
    )
