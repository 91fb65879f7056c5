"""`check_samples`: its time against drawing the samples, and how often it fails right ones."""

from functools import partial

import numpy as np

from ginibre_core import Conditioned, Disc, Truncated, TruncatedDisc, sample
from ginibre_core.checking import check_samples

from .report import HEADER, side_by_side, verdict, within

MODELS = (Truncated(8), Disc(8**0.5), Disc(8**0.5, 0.3), TruncatedDisc(12, 3), Conditioned(8, 2))


def measure():
    yield HEADER
    rng = np.random.default_rng(0)
    for model in MODELS[:3]:
        draw = partial(one_by_one, model, rng)
        times = side_by_side(partial(check_samples, draw(), model), draw, 3)
        yield within(f"`check_samples`, 2,000 samples of {model}, against drawing them", *times, 3)
    for count, trials in ((5, 500), (100, 3000), (2000, 300)):
        models = MODELS * (trials // len(MODELS))
        alarms = sum(not check_samples(right(model, count, rng), model, rng) for model in models)
        share = alarms / len(models)
        what = f"false alarms with {count:,} samples, over five models"
        yield what, f"{alarms} of {len(models)}", "", f"{share:.1%}", "≤ 1%", verdict(share <= 0.01)


def one_by_one(model, rng):
    return [sample(model, rng) for _ in range(2000)]


def right(model, count, rng):
    """Eigenvalues where the model has them, since they share no code with what the check compares them to."""
    if model.from_matrix:
        return [sample(model, rng, "matrix") for _ in range(count)]
    return sample(model, rng, size=count)
