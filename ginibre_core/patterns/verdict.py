"""What a fit amounts to, in one word and in one sentence."""

import math
from typing import Literal

import numpy as np

from .envelope import LEVEL, Envelope, model_l
from .evenness import Evenness
from .likelihood import Likelihood

Finding = Literal["few", "uneven", "clustered", "regular", "misfit", "repelling", "poisson"]

FEW = 10  # below this many points nothing is claimed

# Stricter than LEVEL: these speak only of what is clear, and add little to the envelope's false alarms.
_TREND_LEVEL = 0.005
_PATCH_LEVEL = 0.001

_SENTENCES: dict[Finding, str] = {
    "few": "With {n:,} points there are too few to tell: β could be anywhere from {low} to {high}.",
    "uneven": "The points are clearly denser in some parts of the window than in others, so the model, "
    "which has the same intensity everywhere, does not fit them.",
    "clustered": "The points cluster, so no β fits them: β-Ginibre points can only repel.",
    "regular": "The points are more regular than even β = 1 allows, so the model does not fit them.",
    "misfit": "The model does not fit: the distances between the points differ from those at the best β, {beta}.",
    "repelling": "The points repel, {how} β = {beta} (95% interval {low} to {high}).",
    "poisson": "The points show no clear repulsion: they could be independent (Poisson), or have any β up to {high}.",
}


def finding(
    n: int,
    likelihood: Likelihood,
    even: Evenness,
    p_poisson: float | None,
    p_fit: float | None,
    envelope: Envelope | None,
) -> Finding:
    """The first that applies. A p-value is None where too few simulations were run for it to reach the level."""
    low, high = likelihood.interval
    if n < FEW:
        return "few"
    if even.p_trend <= _TREND_LEVEL:
        return "uneven"
    if even.p_patches <= _PATCH_LEVEL:
        return "clustered"
    if envelope and p_fit is not None and p_fit <= LEVEL:
        return _misfit(envelope, likelihood)
    if low > 0 if p_poisson is None else p_poisson <= LEVEL:
        return "repelling"
    return "few" if high > 0.6 else "poisson"


def sentence(found: Finding, n: int, likelihood: Likelihood, *, tested: bool) -> str:
    low, high = likelihood.interval
    digits = max(2, 1 - math.floor(math.log10(max(high - low, 1e-9))))
    beta, least, most = (f"{value:.{digits}f}".rstrip("0").rstrip(".") for value in (likelihood.best, low, high))
    how = "and are consistent with a β-Ginibre process with" if tested else "and the best fit, not yet tested, is"
    return _SENTENCES[found].format(n=n, beta=beta, low=least, high=most, how=how)


def _misfit(envelope: Envelope, likelihood: Likelihood) -> Finding:
    """Which way L leaves the envelope, at intensity 1/π. Above r, there are more close pairs than Poisson has."""
    above, below = envelope.observed > envelope.high, envelope.observed < envelope.low
    leaves_below_first = below.any() and not above[: below.argmax()].any()
    low_at_one = envelope.low + model_l(envelope.r, 1) - envelope.model
    if leaves_below_first and (likelihood.interval[1] == 1 or np.any(below & (envelope.observed < low_at_one))):
        return "regular"
    if np.any(above & (envelope.observed > envelope.r)) and not leaves_below_first and likelihood.best < 0.5:
        return "clustered"
    return "misfit"
