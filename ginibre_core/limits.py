"""Every size limit of the library and of the page, and the checks that enforce them."""

import math
import numbers

# The library. The sampler holds one n × n complex matrix: 6.4 GB at MAX_POINTS.
MAX_POINTS = 20_000
MAX_MODES = 1_000_000  # R²/β
MIN_RADIUS = 1e-150  # further out, a density N/R² no longer fits a float
MAX_RADIUS = 1e150
MAX_GRID_SIDE = 20_000
MAX_GRID_CELLS = 25_000_000

# The page, and the exports that show densities.
PAGE_STEP_POINTS = 500
PAGE_STEP_MODES = 2_500
PAGE_POINTS = 2_000
PAGE_MIN_RADIUS = 0.001
PAGE_MAX_RADIUS = 1_000.0
PAGE_MIN_BETA = 0.01
PAGE_STUDY_SAMPLES = 100_000
PAGE_GIVEN_POINTS = 100
PAGE_MAX_SEED = 2**128 - 1
STRIP_FRAMES = 12
BROWSER_FRAMES = 128


def whole_number(name: str, value: object, low: int, high: int) -> int:
    """`value` as an int, or a ValueError that names it. 9.0 counts as whole; True does not."""
    number = _as_float(value)
    if not (low <= number <= high and number.is_integer()):
        raise ValueError(f"{name} must be a whole number from {low:,} to {high:,}, got {value!r}")
    return int(number)


def real_number(name: str, value: object, low: float, high: float) -> float:
    """`value` as a float, or a ValueError that names it."""
    number = _as_float(value)
    if not low <= number <= high:
        raise ValueError(f"{name} must be a positive number from {low:g} to {high:g}, got {value!r}")
    return number


def _as_float(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        return math.nan
    try:
        return float(value)
    except OverflowError:
        return math.inf
