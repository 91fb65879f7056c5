"""What the browser draws with. HoloViews is slow to load, so its plots are kept between runs."""

import sys
from functools import cache
from typing import Any

from ..disk_cache import cached_for_this_code
from ..state import limits
from ..words import WORDS
from . import frames, look, phases


@cache
def blueprint() -> dict[str, Any]:
    """All that the browser needs in order to draw: the empty plots and the shared look."""
    # Once HoloViews is loaded, a user's own defaults may shape the plots, and those must not reach later runs.
    built = _built() if "holoviews" in sys.modules else cached_for_this_code("plots", _built)
    return built | {
        "wheel": phases.wheel(),
        "negative": look.NEGATIVE,
        "uncovered": look.UNCOVERED,
        "veil": look.VEIL,
        "marks": look.MARKS,
        "edgeShare": look.EDGE_SHARE,
        "barWidth": look.BAR_WIDTH,
        "usualSpot": [look.USUAL_SPOT.real, look.USUAL_SPOT.imag],
        "series": look.SERIES,
        "rim": look.RIM,
        "circle": look.REFERENCE_CIRCLE,
        "words": WORDS["browser"],
        "lastStep": limits.LAST_STEP,
        "side": frames.SIDE,
        "levels": frames.LEVELS,
        "heldFrames": limits.BROWSER_FRAMES,
    }


def _built() -> dict[str, Any]:
    from . import layers

    return layers.built()
