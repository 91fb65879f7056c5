"""Every size limit of the library, and the checks that enforce them."""

import math
import numbers

MAX_POINTS = 100_000
MAX_DENSE_POINTS = 20_000  # every method but the sweep holds an n × n complex matrix: 6.4 GB here
SEQUENTIAL_POINTS = 2_000  # by default, larger samples are drawn by the sweep; saved seeds and links rely on this
MAX_SAMPLES = 1_000_000  # in one call
MAX_TOTAL_POINTS = 100_000_000  # in all the samples of one call: 1.6 GB
MAX_MODES = 1_000_000  # R²/β
MAX_FUNCTIONS = 2_000  # in Modes
MIN_RADIUS = 1e-150  # further out, a density N/R² no longer fits a float
MAX_RADIUS = 1e150
MAX_GRID_SIDE = 20_000
MAX_GRID_CELLS = 25_000_000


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
