"""Rank the causes of a failed check. Each is a key of causes.toml; the thresholds are read off wrong samplers."""

import math

from ..models import Conditioned, Model
from .symptoms import Symptoms

_OF_SHAPE = {"independent", "rigid", "close", "apart"}
_CERTAIN = ("line", "correlated", "real", "model", "scale", "mirror", "root", "fixed_count")


def ranked_causes(model: Model, failed: list[str], seen: Symptoms, fits: list[str]) -> list[str]:
    """The causes that explain `seen`, the likeliest first.

    `failed` has the usual cause of each statistic that failed. `fits` has "model" if the samples pass as another
    model, and "scale" if they pass once they are rescaled.
    """
    causes = _ranked(model, failed, seen, fits)
    if isinstance(model, Conditioned) and not fits and abs(model.scale - 1) > 0.02:
        # Points that are kept within a smaller circle than √N crowd to its rim, and the other way round.
        causes += ["unscaled"] * (("radii_large" if model.scale > 1 else "radii_small") in causes)
    shape_and_size = _OF_SHAPE & {*failed} and any("radii" in one for one in failed)
    return causes + ["chain"] * bool(shape_and_size and causes[0] not in _CERTAIN)


def _ranked(model: Model, failed: list[str], seen: Symptoms, fits: list[str]) -> list[str]:
    if "line" in failed or seen.real_share == 1:
        return ["line"]
    if seen.correlated:
        return ["correlated"]
    if "mirrored" in failed:
        return ["real"]
    counts = [cause for cause in failed if "count" in cause]
    if counts or "model" in fits:
        return fits + counts[:1]
    if seen.avoids_mirror and seen.near_loss.value > 0.9:
        return ["mirror"]
    if "direction" in failed:
        from_lattice = seen.near_loss.errors < -2 or (seen.size.errors < -3 and seen.near_loss.value < 0.1)
        causes = ["chain", "direction"] if from_lattice else ["direction", "chain"]
        return causes + (_too_irregular(seen)[:1] if seen.far_loss.errors > 3 else [])
    if seen.size.value > 1.5 and seen.tail.value > 1.4:
        return ["root", "radii_large"]
    if "outside" in failed:
        return [*fits, "outside"]
    radii = fits or [cause for cause in failed if "radii" in cause][:1]
    # On a disc, wrong modes move the radii far more than the repulsion.
    if radii and math.isfinite(model.rim) and abs(seen.size.value - 1) > 0.08 and abs(seen.far_loss.value) < 0.2:
        return radii if fits else [*radii, "chain"]
    if seen.far_loss.errors < -3 and not fits:
        return _too_regular(seen)
    if _OF_SHAPE & {*failed} and seen.far_loss.errors > 2:
        return _too_irregular(seen)
    if radii and math.isinf(model.rim) and 0.7 < seen.size.value < 1:
        return _slightly_small(seen, radii)
    return radii or failed


def _too_regular(seen: Symptoms) -> list[str]:
    if seen.near_loss.value > seen.far_loss.value / 3:
        return ["rigid", "chain"]
    return ["chain", "strong"] if seen.size.errors < -3.5 else ["strong", "chain"]


def _too_irregular(seen: Symptoms) -> list[str]:
    far, near = seen.far_loss.value, seen.near_loss.value
    # By Kostlan's theorem, wrong angles alone leave the radii their law. Wrong rejection widens it.
    angles_alone = far + near > 1.7 and seen.size_variance.errors < 3 and abs(seen.tail.errors) < 4
    if angles_alone:
        causes = ["angles", "conjugate"]
    elif far + near > 1.1:
        causes = ["conjugate", "angles" if far + near > 1.7 else "square", "chain"]
    elif near > 0.25:
        causes = ["square", "gram_schmidt", "chain"]
    else:
        causes = ["gram_schmidt", "chain", "square"]
    # Mistakes in the rejection step hardly move the radii, and a chain's radii are still those of its start.
    if seen.size.value > 1.5:
        return ["chain", "radii_large"]
    if not angles_alone and (seen.size.errors < -3.5 or (seen.tail.value > 1.05 and seen.tail.errors > 4)):
        return ["chain", causes[0]]
    if abs(seen.size.value - 1) > 0.08 and abs(seen.size.errors) > 4:
        return [causes[0], "radii_large" if seen.size.value > 1 else "radii_small"]
    return causes


def _slightly_small(seen: Symptoms, radii: list[str]) -> list[str]:
    """On the plane, two mistakes besides those of `radii` shrink a sample a little and hardly change its shape."""
    if seen.tail.errors < -2.5:
        return ["square_below", *radii, "chain"]
    if seen.far_loss.errors > 2.5 or seen.tail.errors > 2.5:
        return ["chain", *radii]
    return [*radii, "chain", "square_below"]
