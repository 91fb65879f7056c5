"""What a fit amounts to, in one word and in one sentence."""

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np

from ..spaces.windows import Window, place_name
from .envelope import LEVEL, Envelope
from .evenness import Evenness
from .likelihood import Likelihood

Finding = Literal["undecided", "few", "uneven", "clustered", "regular", "misfit", "repelling", "poisson"]

FEW = 10  # below this many points nothing is claimed
SMALL = 30  # and below this many, little

# Stricter than LEVEL: these speak only of what is clear, and add little to the envelope's false alarms.
_TREND_LEVEL = 0.005
_PATCH_LEVEL = 0.001

_SENTENCES: dict[Finding, str] = {
    "few": "With {n:,} points there are too few to tell: β could be anywhere from {low} to {high}.",
    "uneven": "The points are clearly denser in some parts of the window than in others, so the model, "
    "which has the same intensity everywhere, does not fit them: choose an even part as the window.",
    "clustered": "The points cluster{though}, so no β fits them: β-Ginibre points can only repel.",
    "regular": "The points are more regular than even β = 1 allows, so the model does not fit them.",
    "misfit": "The model does not fit: the distances between the points differ from those at the best β, {beta}.",
    "repelling": "The points repel, {how} β = {beta} (95% interval {low} to {high}).",
    "poisson": "The points show no clear repulsion: they could be independent (Poisson), or have any β up to {high}.",
}
_GRID = "The points are spaced as evenly as in a grid, so the model does not fit them; β = {beta} only comes nearest."


def finding(
    n: int,
    likelihood: Likelihood,
    even: Evenness,
    p_poisson: float | None,
    p_fit: float | None,
    envelope: Envelope | None,
) -> Finding:
    """The first that applies. A p-value is None where too few simulations were run for it to reach the level.

    "repelling" needs the interval to leave out 0, and "poisson" to hold it. Where the test disagrees, it is "few".
    """
    low, high = likelihood.interval
    if n < FEW:
        return "few"
    if even.is_lattice:
        return "regular"
    if even.p_trend <= _TREND_LEVEL:
        return "uneven"
    if even.p_patches <= _PATCH_LEVEL:
        return "clustered"
    if envelope and p_fit is not None and p_fit <= LEVEL:
        return _misfit(envelope, likelihood)
    repel = low > 0 if p_poisson is None else p_poisson <= LEVEL
    if repel and _excludes_zero(likelihood):
        return "repelling"
    return "few" if repel or low > 0 or high > 0.6 else "poisson"


def decimals(interval: tuple[float, float]) -> int:
    """How many tell the ends of an `interval` of β apart."""
    return max(2, 1 - math.floor(math.log10(max(interval[1] - interval[0], 1e-9))))


def printed(likelihood: Likelihood) -> list[str]:
    """The best β and the ends of its interval, as a sentence gives them."""
    digits = decimals(likelihood.interval)
    return [f"{value:.{digits}f}".rstrip("0").rstrip(".") for value in (likelihood.best, *likelihood.interval)]


def sentence(found: Finding, n: int, likelihood: Likelihood, *, tested: bool) -> str:
    """What was `found` for `n` points, in a sentence with β. `tested` says whether the envelope test was run."""
    beta, low, high = printed(likelihood)
    how = "and are consistent with a β-Ginibre process with" if tested else "and the best fit, not yet tested, is"
    though = ", though the closest keep apart" if _excludes_zero(likelihood) else ""
    # An empty margin or one close pair keeps even a grid's interval from 1.
    words = _GRID if found == "regular" and likelihood.interval[1] < 1 else _SENTENCES[found]
    return words.format(n=n, beta=beta, low=low, high=high, how=how, though=though)


def caveats(found: Finding, n: int, simulations: int, tested: bool) -> Iterator[str]:
    """Notes on how far to trust what was `found` for `n` points, by this many `simulations`."""
    if found == "undecided":
        yield "With no verdict, the figures describe the input as it stands, and are no estimate of the true β."
    if n < SMALL:
        yield f"{n} points are too few to pin β down, or to notice a wrong model unless it is very wrong."
    if found in ("uneven", "clustered", "regular", "misfit"):
        yield "Since the model does not fit, β and its interval only name the nearest member of the family."
    if found in ("uneven", "clustered"):
        yield (
            "Clusters, an uneven intensity and a window that the points do not fill can look alike in one pattern. "
            "Give as the window a part that they fill evenly, and fit again."
        )
    if found == "clustered" and simulations:
        yield "The test against Poisson looks only for repulsion, so clustered points pass it."
    if simulations and not tested:
        yield f"Neither test can reach the 5% level with fewer than 19 simulations, and this fit had {simulations}."
    if tested and found in ("repelling", "poisson"):
        yield "The model was tested on the points that it was fitted to, which makes that test lenient."


def evenness_notes(found: Finding, n: int, window: Window, even: Evenness, tested: bool) -> Iterator[str]:
    """A note on where the `n` points in `window` are uneven, or on the trend that would have been missed."""
    if found == "uneven":
        unit = math.sqrt(window.area / (math.pi * n))
        dense, sparse = (place_name(window.centre + unit * w, window.inradius) for w in (even.densest, even.sparsest))
        yield f"The points are densest towards {dense} and sparsest towards {sparse}."
    if tested and found in ("repelling", "poisson") and even.visible_trend >= 1.5:
        how = f"less than about {even.visible_trend:.2g}-fold" if even.visible_trend < 10 else "even tenfold"
        yield f"With {n:,} points, an intensity that changes {how} across the window would usually go unnoticed."


def _excludes_zero(likelihood: Likelihood) -> bool:
    """Whether the interval does, as it is printed."""
    return round(likelihood.interval[0], decimals(likelihood.interval)) > 0


def _misfit(envelope: Envelope, likelihood: Likelihood) -> Finding:
    """Which way L leaves the envelope, at intensity 1/π. Above r, there are more close pairs than Poisson has."""
    above, below = envelope.observed > envelope.high, envelope.observed < envelope.low
    leaves_below_first = below.any() and not above[: below.argmax()].any()
    if leaves_below_first and likelihood.interval[1] == 1:
        return "regular"
    if np.any(above & (envelope.observed > envelope.r)) and not leaves_below_first and likelihood.best < 0.5:
        return "clustered"
    return "misfit"
